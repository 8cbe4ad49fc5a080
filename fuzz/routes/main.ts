// `npm run fuzz:routes`
import { Command, Option } from "commander";
import { wholeNumber } from "../flags.js";
import { ROUTES } from "./routes.js";
import { travel } from "./travel.js";
import { tripFor } from "./trips.js";

const options = new Command("npm run fuzz:routes --")
  .option("--count <types>", "how many types to try by every route", wholeNumber, 300)
  .option("--seed <seed>", "the seed of the first type", wholeNumber, Math.floor(Math.random() * 1e9))
  .addOption(new Option("--route <name>", "try only this one, and list its code").choices(Object.keys(ROUTES)))
  .parse()
  .opts<{ count: number; seed: number; route?: string }>();

let [placements, refusals] = [0, 0];
console.log(`Seed ${options.seed}`);
for (let { seed } = options; seed < options.seed + options.count; seed++) {
  const trip = tripFor(seed);
  const { runs, refused, failures } = await travel(trip, options.route ? [options.route] : undefined);
  [placements, refusals] = [placements + runs, refusals + refused.length];
  const [first] = failures;
  if (!first) continue;
  process.exitCode = 1;
  const repeat = `--seed ${seed} --count 1 --route ${first.route in ROUTES ? first.route : "direct"}`;
  console.log(`\nFailure of ${JSON.stringify(trip)} by ${failures.map(({ route }) => route).join(", ")}`);
  console.log(
    `${first.problems[0]}\n${options.route ? first.listing : `To list it: npm run fuzz:routes -- ${repeat}`}`,
  );
}
console.log(`${placements} placements checked and ${refusals} programs refused, in ${Math.round(process.uptime())} s`);
