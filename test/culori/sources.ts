// The installed culori's sources, which are untyped JavaScript, with every conversion marked.
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join } from "node:path";

const sourceDir = join(dirname(createRequire(import.meta.url).resolve("culori/package.json")), "src");

export interface Conversion {
  readonly name: string;
  /** The colour space that it takes. */
  readonly from: string;
  /** Relative to culori's sources. */
  readonly path: string;
}

const paths = readdirSync(sourceDir, { recursive: true, encoding: "utf8" }).filter((path) => path.endsWith(".js"));

export const conversions: readonly Conversion[] = paths.toSorted().flatMap((path) => {
  const [, name, from] = /^(convert(\w+)To\w+)\.js$/.exec(basename(path)) ?? [];
  return name && from ? [{ name, from: from.toLowerCase(), path }] : [];
});

/** culori under src/culori/, and src/calls.js, which calls each conversion in every way. */
export function markedSources(): Record<string, string> {
  const files = paths.map((path) => {
    const source = readFileSync(join(sourceDir, path), "utf8");
    const conversion = conversions.find((candidate) => candidate.path === path);
    return [join("src/culori", path), conversion ? mark(source, conversion.name) : source];
  });
  const calls = [
    'import { place, slot } from "placing";',
    `import { ${conversions.map(({ name }) => name).join(", ")} } from "./culori/index.js";`,
    ...conversions.map(callers),
  ];
  return { ...Object.fromEntries(files), "src/calls.js": calls.join("\n") };
}

function mark(source: string, name: string): string {
  const declaration = new RegExp(`^(?=const ${name} =|export default function ${name}\\()`, "m");
  if (!declaration.test(source)) throw new Error(`culori declares ${name} in a way that this test cannot mark.`);
  return source.replace(declaration, "/** @placing */\n");
}

function callers({ name }: Conversion): string {
  return `
export function ${name}_ordinary(colour) { return ${name}(colour); }
export function ${name}_slot() { return slot(${name}); }
export function ${name}_placed(target, colour) { return place(target, ${name}(colour)); }
export function ${name}_aliased(colour) { return place(colour, ${name}(colour)); }`;
}
