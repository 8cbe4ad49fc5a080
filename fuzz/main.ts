// `npm run fuzz`
import { Command, Option } from "commander";
import { loadCompiler } from "./compiler.js";
import { wholeNumber } from "./flags.js";
import { type Form, FORMS } from "./forms.js";
import { describeFailure, fuzz } from "./fuzz.js";
import { shrink } from "./shrink.js";
import { THEME_NAMES, type ThemeName } from "./themes/index.js";

const options = new Command("npm run fuzz --")
  .option("--count <programs>", "how many programs to run", wholeNumber, 100_000)
  .option("--seed <seed>", "the seed of the first batch", wholeNumber, Math.floor(Math.random() * 1e9))
  .addOption(
    new Option("--theme <names...>", "the themes to draw from").choices(THEME_NAMES).default(THEME_NAMES, "all"),
  )
  .addOption(new Option("--form <names...>", "how programs see the library").choices(FORMS).default(FORMS, "all"))
  .option("--failures <count>", "stop after this many failures", wholeNumber, 1)
  .option("--shrink <seconds>", "the time to spend on making each failure small", wholeNumber, 30)
  .parse()
  .opts<{ count: number; seed: number; theme: ThemeName[]; form: Form[]; failures: number; shrink: number }>();

const compiler = await loadCompiler();
const start = performance.now();
let [agreed, inlined, failures] = [0, 0, 0];

function progress(): string {
  const seconds = (performance.now() - start) / 1000;
  const share = Math.round((100 * inlined) / Math.max(agreed, 1));
  return `${agreed} programs agree, ${share}% with inlining, ${Math.round(seconds)} s, ${Math.round(agreed / seconds)} a second`;
}

console.log(`Seed ${options.seed}`);
for (const batch of fuzz(compiler, { themes: options.theme, forms: options.form }, options.seed, options.count)) {
  if (batch.failure) {
    console.log(
      `\nFailure. To repeat it: npm run fuzz -- --theme ${batch.theme} --form ${batch.form} --seed ${batch.seed} --count ${batch.count}`,
    );
    console.log(describeFailure(compiler, shrink(compiler, batch.failure, options.shrink * 1000)));
    if (++failures >= options.failures) break;
    continue;
  }
  agreed += batch.count;
  inlined += batch.inlined;
  if (agreed % 1000 === 0) console.log(progress());
}
console.log(`Total: ${progress()}. Failures: ${failures}.`);
process.exitCode = failures > 0 ? 1 : 0;
