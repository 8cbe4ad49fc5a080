// Reads fixtures/ and the expectations that are written in its comments. fixtures/README.md has the format.
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { under, type Files } from "./memory-host.js";

/** The optional fixture.json. */
interface Settings {
  readonly pluginOptions?: object;
  readonly skipModes?: readonly string[];
}

export interface Fixture extends Settings {
  /** `group/name`, which also starts the path of each of its files. */
  readonly name: string;
  readonly files: Files;
  readonly snapshotFolder: string;
}

const root = fileURLToPath(new URL("../../fixtures", import.meta.url));

/** The modules that any fixture may import. */
export const library = readSources("lib");

export function readFixtures(): Fixture[] {
  const groups = subfolders("").filter((group) => group !== "lib");
  return groups.flatMap((group) => subfolders(group).map((name) => readFixture(`${group}/${name}`)));
}

/** The text of each `// => text` comment of the main module. */
export function expectedOutput({ name, files }: Fixture): string[] {
  const main = files[`${name}/main.ts`] ?? files[`${name}/main.js`] ?? "";
  return [...main.matchAll(/\/\/ => (.*)$/gm)].map((match) => match[1]!);
}

/** `file:line code` for each code of each `// error code…` comment. One on a line of its own has no position. */
export function expectedDiagnostics({ files }: Fixture): string[] {
  return Object.entries(files).flatMap(([file, text]) =>
    text.split(/\r?\n/).flatMap((line, index) => {
      const match = /\/\/ error (.+)$/.exec(line);
      if (!match) return [];
      return match[1]!.split(" ").map((code) => (match.index === 0 ? code : `${file}:${index + 1} ${code}`));
    }),
  );
}

function readFixture(name: string): Fixture {
  const settingsFile = path.join(root, name, "fixture.json");
  const settings: Settings = fs.existsSync(settingsFile) ? JSON.parse(fs.readFileSync(settingsFile, "utf8")) : {};
  return { ...settings, name, files: readSources(name), snapshotFolder: path.join(root, name, "snapshots") };
}

function readSources(folder: string): Files {
  const names = fs.readdirSync(path.join(root, folder)).filter((name) => /\.[jt]s$/.test(name));
  const read = (name: string) => fs.readFileSync(path.join(root, folder, name), "utf8");
  return under(folder, Object.fromEntries(names.map((name) => [name, read(name)])));
}

function subfolders(folder: string): string[] {
  const entries = fs.readdirSync(path.join(root, folder), { withFileTypes: true });
  return entries.filter((entry) => entry.isDirectory()).map((entry) => entry.name);
}
