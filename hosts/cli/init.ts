// `placing init`. It works out every change first, and then writes them all or none.
import fs from "node:fs";
import path from "node:path";
import { bundledCompiler } from "../bundled-compiler.js";
import { ENTRY } from "../plugin-entry.js";
import { type Config, withReferences } from "../project/config.js";
import { normalised, shown } from "../project/paths.js";
import { colours } from "./colours.js";
import { expectSupported, isSupported } from "./compilers.js";
import { readTextFile, writeAll } from "./files.js";
import { withPlugin } from "./init/bundler-config.js";
import { readJson, withValue } from "./init/json.js";
import { checkerIn, type Emits, runsLoader, runsTsc, withoutTsc } from "./init/scripts.js";
import { newIndexHtml, newTsconfig, newViteConfig } from "./init/templates.js";
import { findToolchain, isBareRoot, type Manifest, type Toolchain } from "./init/toolchain.js";

class Plan {
  readonly files = new Map<string, string | Buffer>();
  readonly done: string[] = [];
  readonly advice: string[] = [];

  create(fileName: string, text: string): void {
    this.files.set(fileName, text);
    this.done.push(`Created ${shown(fileName)}.`);
  }

  edit(fileName: string, what: string, change: (text: string) => string): void {
    const { text, encode } = readTextFile(fileName);
    const changed = change(text);
    if (changed === text) return;
    this.files.set(fileName, encode(changed));
    this.done.push(`Changed ${shown(fileName)}: ${what}.`);
  }
}

export function init(folder: string): void {
  const manifestPath = path.join(folder, "package.json");
  const manifest = fs.existsSync(manifestPath) ? readJson<Manifest>(manifestPath) : undefined;
  const toolchain = findToolchain(folder, manifest ?? {});
  if (toolchain.typescript && toolchain.bundlers.length === 0) expectSupported(toolchain.typescript);
  const plan = new Plan();
  const isBare = isBareRoot(folder, manifest ?? {});
  const configs = isBare ? undefined : planTsconfig(plan, folder, toolchain);
  // Vitest can run every package's tests from the root, but Vite has no page to serve there.
  const bundlers = toolchain.bundlers.filter(({ name, configFile }) => !isBare || name !== "vite" || configFile);
  planBundlers(plan, folder, { ...toolchain, bundlers }, manifest ?? {});
  if (toolchain.needsJestEntry) plan.advice.push('Make "placing/jest" the transform in your Jest configuration.');
  const isBundled = toolchain.bundlers.length > 0 || toolchain.frameworkConfig !== undefined;
  const emits = configs ? emitsOf(configs, folder) : { alone: !isBundled, withReferences: !isBundled };
  if (manifest) planScripts(plan, manifestPath, manifest, toolchain, { emits, needsBuild: !isBundled && !isBare });
  planPackages(plan, folder, configs ?? [], toolchain);
  writeAll(plan.files);

  for (const line of plan.done.length > 0 ? plan.done : ["Nothing to change."]) console.log(line);
  for (const line of plan.advice) console.log(colours.yellow(line));
  const [bundler] = toolchain.bundlers;
  if (isBare) console.log("This is the root of a monorepo. Run `npx placing init` in each package that uses placing.");
  else
    console.log(
      bundler?.name === "vite"
        ? "Start with `npx vite`."
        : `${isBundled ? "Check types with `npx placing check`" : "Build with `npx placing build`"}.`,
    );
}

function emitsOf(configs: readonly Config[], folder: string): Emits {
  const any = configs.some(({ options }) => !options.noEmit);
  const own = configs.find((config) => config.path === normalised(path.join(folder, "tsconfig.json")));
  return { alone: own ? !own.options.noEmit : any, withReferences: any };
}

/** Gives the configurations that have files, unless there was none. */
function planTsconfig(plan: Plan, folder: string, toolchain: Toolchain): Config[] | undefined {
  // TypeScript 7's editor support loads no plugins.
  const wanted = [ENTRY, ...((toolchain.typescript?.major ?? 0) >= 7 ? [] : [{ name: "placing/editor" }])];
  const root = ["tsconfig.json", "jsconfig.json"]
    .map((name) => normalised(path.join(folder, name)))
    .find((name) => fs.existsSync(name));
  if (!root) {
    plan.create(path.join(folder, "tsconfig.json"), newTsconfig(folder, toolchain, wanted));
    return undefined;
  }
  const configs = withReferences(bundledCompiler(), root).filter(
    ({ fileNames, projectReferences }) => fileNames.length > 0 || !projectReferences?.length,
  );
  for (const config of configs.filter((each) => each.path?.startsWith(`${normalised(folder)}/`)))
    addEntries(plan, config, wanted);
  return configs;
}

/** A project that is referred to may be a package of a monorepo, with scripts and a bundler of its own. */
function planPackages(plan: Plan, root: string, configs: readonly Config[], toolchain: Toolchain): void {
  const folderOf = (config: Config): string => path.posix.dirname(config.path ?? "");
  for (const folder of new Set(configs.map(folderOf))) {
    const fileName = path.join(folder, "package.json");
    if (!folder.startsWith(`${normalised(root)}/`) || !fs.existsSync(fileName)) continue;
    const manifest = readJson<Manifest>(fileName);
    const own = findToolchain(folder, manifest);
    const emits = emitsOf(
      configs.filter((config) => folderOf(config) === folder),
      folder,
    );
    planBundlers(plan, folder, own, manifest);
    const hasTsPatch = own.hasTsPatch || toolchain.hasTsPatch;
    planScripts(plan, fileName, manifest, { ...own, hasTsPatch }, { emits, needsBuild: false });
  }
}

function addEntries(plan: Plan, { path: fileName = "", options, raw }: Config, wanted: readonly object[]): void {
  const nameOf = (entry: { transform?: unknown; name?: unknown } | null): unknown => entry?.transform ?? entry?.name;
  const present = Array.isArray(options.plugins) ? (options.plugins as object[]) : [];
  const missing = wanted.filter((entry) => !present.some((other) => nameOf(other) === nameOf(entry)));
  if (missing.length === 0) return;
  const hasOwn = Array.isArray((raw as { compilerOptions?: { plugins?: unknown } }).compilerOptions?.plugins);
  plan.edit(fileName, "added the plugin", (text) =>
    // A list of its own replaces the one that it inherits.
    hasOwn
      ? missing.reduce((edited, entry) => withValue(edited, ["compilerOptions", "plugins", -1], entry), text)
      : withValue(text, ["compilerOptions", "plugins"], [...present, ...missing]),
  );
}

function planBundlers(plan: Plan, folder: string, { bundlers, frameworkConfig }: Toolchain, manifest: Manifest): void {
  const framework = frameworkConfig && path.join(folder, frameworkConfig);
  if (framework && !fs.readFileSync(framework, "utf8").includes("placing/vite"))
    plan.advice.push(`Add \`placing()\` from "placing/vite" to \`vite.plugins\` in ${shown(framework)}.`);
  for (const { name, entry, folder: home, configFile } of bundlers) {
    const key = name === "tsup" ? "esbuildPlugins" : "plugins";
    const byHand = `Add \`placing()\` from "${entry}" to the ${key} of ${configFile ? shown(configFile) : name}.`;
    if (configFile) {
      plan.advice.push(...adviceOn(entry, fs.readFileSync(configFile, "utf8")));
      plan.edit(
        configFile,
        "added the plugin",
        (text) => withPlugin(bundledCompiler(), configFile, text, entry, key) ?? (plan.advice.push(byHand), text),
      );
    } else if (entry === "placing/vite") {
      plan.create(path.join(home, `${name}.config.${manifest.type === "module" ? "ts" : "mts"}`), newViteConfig());
      // A project that already builds has an entry of some other kind.
      const hasEntry = home !== folder || hasOwnEntry(manifest);
      if (name === "vite" && !hasEntry && !fs.readdirSync(folder).some((file) => file.endsWith(".html")))
        plan.create(path.join(folder, "index.html"), newIndexHtml());
    } else if (!isNamedByScript(folder, manifest, entry)) plan.advice.push(byHand);
  }
}

function adviceOn(entry: string, config: string): string[] {
  if (entry === "placing/vite" && /\bprojects\s*:/.test(config))
    return ["Give each of Vitest's `projects` either `extends: true` or `placing()` among its own plugins."];
  return config.includes("ts-loader") && !config.includes("transpileOnly")
    ? ["Give `ts-loader` the option `transpileOnly: true`, since it would check the types of generated code."]
    : [];
}

/** Whether a file that a script runs, such as esbuild's build script, has the entry already. */
function isNamedByScript(folder: string, { scripts = {} }: Manifest, entry: string): boolean {
  return Object.values(scripts)
    .flatMap((script) => script.match(/[\w./-]+\.[cm]?[jt]s\b/g) ?? [])
    .some((name) => bundledCompiler().sys.readFile(path.join(folder, name))?.includes(entry));
}

const hasOwnEntry = ({ scripts }: Manifest): boolean =>
  scripts?.build !== undefined && !/\bvite build\s*$/.test(scripts.build);

function planScripts(
  plan: Plan,
  fileName: string,
  { scripts = {} }: Manifest,
  { hasTsPatch, typescript }: Toolchain,
  { emits, needsBuild }: { emits: Emits; needsBuild: boolean },
): void {
  // A bundler needs no TypeScript of the user's, but a script that worked must not be made to fail.
  if (typescript && !isSupported(typescript)) {
    plan.advice.push(`\`placing check\` needs TypeScript 5.9, 6 or 7, so scripts still use ${typescript.version}.`);
    return;
  }
  const next = Object.entries(scripts).map(([name, script]): [string, string] => [
    name,
    withoutTsc(script, hasTsPatch, emits),
  ]);
  const where = path.dirname(shown(fileName)) === "." ? "" : ` of ${shown(fileName)}`;
  for (const [key, script] of next) {
    const [name, checker] = [`"${key}"${where}`, checkerIn(script)];
    if (runsTsc(script))
      plan.advice.push(`\`tsc\` in the script ${name} skips the plugin. Use \`placing build\`, or ts-patch.`);
    if (runsLoader(script))
      plan.advice.push(
        `The script ${name} runs TypeScript without the plugin. Use \`node --import placing/register\`.`,
      );
    if (checker)
      plan.advice.push(
        `\`${checker}\` in the script ${name} checks types without the plugin. For it, use \`slot\` and \`place\` and not the generated names, and write a class literal's cast and its fields' \`!\`.`,
      );
  }
  if (!scripts.build && needsBuild) next.push(["build", "placing build"]);
  if (needsBuild && !emits.withReferences)
    plan.advice.push('`placing build` writes nothing until the project has `"noEmit": false` and an `outDir`.');
  const changed = next.filter(([name, script]) => scripts[name] !== script);
  plan.edit(fileName, `the scripts ${changed.map(([name]) => `"${name}"`).join(", ")} use the plugin`, (text) =>
    changed.reduce((edited, [name, script]) => withValue(edited, ["scripts", name], script), text),
  );
}
