// `npm start`: builds quickstart/ without and with the plugin, shows the code, and measures both.
import { join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { Project } from "ts-morph";
import { buildMarked, buildUnmarked } from "../bench/harness/build.js";
import { compare } from "../bench/harness/compare.js";
import { formatTable } from "../bench/harness/figures.js";
import { buildSampler } from "../bench/harness/spawn.js";

const BODIES = 10_000;

const projectDir = fileURLToPath(new URL("quickstart", import.meta.url));
const distDir = join(projectDir, "dist");
const unmarkedDir = join(distDir, "unmarked");
const markedDir = join(distDir, "marked");

function show(heading: string, path: string, functionName?: string): void {
  const file = new Project().addSourceFileAtPath(path);
  const code = functionName ? file.getFunctionOrThrow(functionName) : file;
  console.log(`${heading} (${relative(process.cwd(), path)}):\n`);
  console.log(
    `${code
      .getText()
      .trimEnd()
      .replaceAll(/^(?=.)/gm, "    ")}\n`,
  );
}

show("Mark a class", join(projectDir, "src/vec3.ts"));
show("Write with values, and say where each result goes", join(projectDir, "src/body.ts"), "step");

buildUnmarked(projectDir, unmarkedDir);
show("Before: the same code without marks", join(unmarkedDir, "body.js"), "step");

buildMarked(projectDir, markedDir);
show("After: what tspc emits with the plugin", join(markedDir, "body.js"), "step");

const results = await compare(
  buildSampler(distDir),
  [
    { name: "before", modulePath: join(unmarkedDir, "fountain.js"), agreement: "identical" },
    { name: "after", modulePath: join(markedDir, "fountain.js"), agreement: "identical" },
  ],
  { size: BODIES, rounds: 3 },
);
console.log(formatTable(`${BODIES} bodies`, results));
console.log("\nOne op moves one body. Both builds gave the same positions, bit for bit.");
