// Finds and reads tsconfig files.
import path from "node:path";
import type { ts as TS } from "ts-morph";
import type { Compiler } from "../../transformer/api.js";
import { SetupError } from "../setup-error.js";
import { normalised, shown } from "./paths.js";

export interface Config extends TS.ParsedCommandLine {
  /** Absent where a project has no tsconfig, and these are the defaults. */
  readonly path: string | undefined;
}

const NO_INPUTS = [18002, 18003];
/** The user's own compiler may be newer than the one that reads the file, so it is left to judge options. */
const ABOUT_OPTIONS = [5023, 5024, 5025, 6046];

/** `location` is a file, or a folder that has a tsconfig.json. */
export function configPath(ts: Compiler, location: string): string {
  const given = normalised(location);
  const fileName = ts.sys.directoryExists(given) ? `${given}/tsconfig.json` : given;
  if (!ts.sys.fileExists(fileName))
    throw new SetupError(`${shown(fileName)} does not exist. \`npx placing init\` makes a tsconfig.json.`);
  return fileName;
}

export function nearestConfigPath(ts: Compiler, folder: string): string | undefined {
  const found = ["tsconfig.json", "jsconfig.json"].flatMap(
    (name) => ts.findConfigFile(normalised(folder), ts.sys.fileExists, name) ?? [],
  );
  return found.toSorted((a, b) => path.dirname(b).length - path.dirname(a).length)[0];
}

/** `onSource` hears of each file that it extends, even if that is broken or missing. */
export function readConfig(ts: Compiler, fileName: string, onSource?: (name: string) => void): Config {
  const file = ts.readJsonConfigFile(fileName, ts.sys.readFile);
  const parsed = ts.parseJsonSourceFileConfigFileContent(file, ts.sys, path.dirname(fileName), undefined, fileName);
  for (const name of file.extendedSourceFiles ?? []) onSource?.(name);
  const faults = ts.getConfigFileParsingDiagnostics(parsed);
  const fault = faults.find(({ code }) => !NO_INPUTS.includes(code) && !ABOUT_OPTIONS.includes(code));
  if (fault) {
    const line =
      fault.file && fault.start !== undefined
        ? `:${fault.file.getLineAndCharacterOfPosition(fault.start).line + 1}`
        : "";
    throw new SetupError(
      `${shown(fault.file?.fileName ?? fileName)}${line}: ${ts.flattenDiagnosticMessageText(fault.messageText, " ")}`,
    );
  }
  return { ...parsed, path: fileName };
}

/** The files that a project includes now. */
export function filesIncluded(ts: Compiler, { path: fileName, raw }: Config): readonly string[] {
  if (!fileName) return [];
  return ts.parseJsonConfigFileContent(raw, ts.sys, path.dirname(fileName), undefined, fileName).fileNames;
}

export function defaultConfig(ts: Compiler): Config {
  const options = { target: ts.ScriptTarget.ESNext, module: ts.ModuleKind.Preserve, jsx: ts.JsxEmit.Preserve };
  return { options, fileNames: [], errors: [], path: undefined };
}

/** The projects that one refers to, each after those that it needs, and then the project itself. */
export function withReferences(
  ts: Compiler,
  fileName: string,
  read = (name: string): Config => readConfig(ts, name),
): Config[] {
  const ordered = new Map<string, Config>();
  const visit = (name: string, trail: readonly string[]): void => {
    if (trail.includes(name)) throw new SetupError(`The references of ${shown(name)} lead back to it.`);
    if (ordered.has(name)) return;
    const config = read(name);
    for (const reference of config.projectReferences ?? []) visit(configPath(ts, reference.path), [...trail, name]);
    ordered.set(name, config);
  };
  visit(fileName, []);
  return [...ordered.values()];
}

/** Of a project and those that it refers to, the one that has a file. Failing that it is the first that has any. */
export function configHolding(configs: readonly Config[], fileName: string): Config {
  const root = configs.at(-1) as Config;
  const candidates = [root, ...configs];
  const folder = `${path.posix.dirname(fileName)}/`;
  return (
    candidates.find(({ fileNames }) => fileNames.includes(fileName)) ??
    candidates.find(({ fileNames }) => fileNames.some((other) => other.startsWith(folder))) ??
    candidates.find(({ fileNames }) => fileNames.length > 0) ??
    root
  );
}
