// One project on disk, expanded a file at a time. After an edit, only what the edit can reach is worked out again.
import type { ts as TS } from "ts-morph";
import type { CheckedText, Compiler, Expansion, SourceMap } from "../../transformer/api.js";
import { expand } from "../../transformer/index.js";
import { configuredOptions } from "../plugin-entry.js";
import { createReprogram } from "../reprogram.js";
import { SetupError } from "../setup-error.js";
import { ChangeTracker } from "./changes.js";
import { type Config, filesIncluded } from "./config.js";
import { createDiskHost, type DiskHost } from "./disk-host.js";
import { ImportGraph } from "./imports.js";
import type { Overlay } from "./overlay.js";
import { isDeclaration, shown } from "./paths.js";
import { type Problem, problemOf } from "./problems.js";
import { type ImportRules, resolving } from "./resolve.js";

/** Plain data, so that keeping it keeps no program alive. */
export interface Output {
  /** The file as it was written, decoded. */
  readonly source: string;
  /** Absent where the plugin changes nothing. It is still in the file's own language. */
  readonly expanded: { readonly code: string; readonly map: SourceMap } | undefined;
  readonly problems: readonly Problem[];
  readonly seesSubclasses: boolean;
}

export interface Dependencies {
  /** The other files whose edits can change a file's output. */
  readonly files: readonly string[];
  /** Those that would change it by coming to be, since an import would then lead to them. */
  readonly missing: readonly string[];
}

interface Surroundings {
  readonly overlay?: Overlay;
  readonly rules?: ImportRules;
  /** The tsconfig by which a file is compiled itself. */
  readonly configOf?: (fileName: string) => Config | undefined;
  /** A tsconfig whose `paths` come before each file's own. */
  readonly pathsBy?: Config;
}

const isChanged = ({ expanded, problems }: Output): boolean => expanded !== undefined || problems.length > 0;

const MAY_MARK = /placing|@owned|@noalloc/;
const PASSES_ON = /\bexport\s*(type\s*)?[*{]|\bexport default \w+;?\s*$/m;
const EXTENDS = /\bclass\b[^{]*\bextends\b/;

export class Workspace {
  readonly compilerOptions: TS.CompilerOptions;
  readonly host: DiskHost;
  readonly #options: object;
  readonly #configOf: Surroundings["configOf"];
  readonly #roots: Set<string>;
  readonly #memory = new Map<string, CheckedText | undefined>();
  readonly #outputs = new Map<string, Output>();
  readonly #dropped = new Map<string, Output>();
  readonly #tracker = new ChangeTracker();
  #graph: ImportGraph;
  #expansion: Expansion | undefined;

  constructor(
    readonly ts: Compiler,
    readonly config: Config,
    options: object,
    { overlay, rules = {}, configOf, pathsBy }: Surroundings = {},
  ) {
    this.compilerOptions = {
      ...config.options,
      // These two see all that a bundler may load.
      allowJs: true,
      noResolve: false,
      // It is what compilers before TypeScript 6 assume.
      types: config.options.types ?? ["*"],
      customConditions: [...(config.options.customConditions ?? []), ...(rules.conditions ?? [])],
    };
    this.host = createDiskHost(
      ts,
      this.compilerOptions,
      true,
      overlay,
      resolving(ts, config, rules, pathsBy ? () => pathsBy : configOf),
    );
    this.#options = { ...configuredOptions(config.options), ...options };
    this.#configOf = configOf;
    this.#roots = new Set(config.fileNames);
    this.#tracker.advance((this.#graph = this.#load()));
  }

  get program(): TS.Program {
    return this.#graph.program;
  }

  get expansion(): Expansion {
    const { ts, program, host } = this;
    const reprogram = createReprogram(ts, program, host);
    const compilerOptionsOf = (fileName: string): TS.CompilerOptions | undefined => this.#configOf?.(fileName)?.options;
    return (this.#expansion ??= expand({
      ts,
      program,
      reprogram,
      options: this.#options,
      memory: this.#memory,
      compilerOptionsOf,
    }));
  }

  /** The file need not be one that the tsconfig includes. */
  output(fileName: string): Output {
    let output = this.#outputs.get(fileName);
    if (output) return output;
    if (!this.program.getSourceFile(fileName)) {
      this.#roots.add(fileName);
      this.#reload();
    }
    const file = this.program.getSourceFile(fileName);
    if (!file) throw new SetupError(`${shown(fileName)} can't be read.`);
    const { emitted, diagnostics, seesSubclasses } = this.expansion.file(fileName);
    const problems = [...this.expansion.optionDiagnostics, ...diagnostics].map((each) => problemOf(each, this.program));
    const expanded = emitted && { code: emitted.text, map: emitted.map() };
    output = { source: file.text, expanded, problems, seesSubclasses };
    this.#outputs.set(fileName, output);
    return output;
  }

  dependenciesOf(fileName: string): Dependencies {
    const isRewritten = isChanged(this.output(fileName));
    // A type can also come from a file that nothing imports.
    const seen = this.#graph.below([fileName, ...(isRewritten ? this.#graph.globals : [])]);
    const near = isRewritten ? seen : this.#nearBelow(fileName);
    const followed = [...seen].filter(
      (name) => (near.has(name) && !name.includes("/node_modules/")) || this.#mayMark(name),
    );
    const { manifests, missing } = this.#graph.lookupsOf(isRewritten ? followed : []);
    const sources = followed.filter((name) => name !== fileName && this.program.getSourceFile(name) !== undefined);
    return { files: [...sources, ...manifests], missing };
  }

  /** Takes in files that were edited, made or deleted. It gives the other files whose output is now different. */
  update(changed: readonly string[]): string[] {
    const fileNames = changed.filter((name) => !this.#isCleanedOutput(name));
    const wasKnown = fileNames.map((name) => this.host.forget(name));
    for (const name of fileNames) if (!this.host.fileExists(name)) this.#roots.delete(name);
    if (!wasKnown.includes(true) && !fileNames.some((name) => this.#mayBeImported(name))) return [];
    if (wasKnown.includes(false)) this.#addNewRoots();
    const passesOn = (name: string): boolean => PASSES_ON.test(this.program.getSourceFile(name)?.text ?? "");
    const leadsToMarks = (): boolean =>
      [...fileNames, ...this.#graph.below(fileNames.filter(passesOn))].some((name) => this.#mayMark(name));
    const hadMarks = leadsToMarks();
    const stale = this.#reload();
    const hasMarks = hadMarks || leadsToMarks();
    // A host keeps its copy of a file that nothing imports any more, and uses that again if the import comes back.
    const returning = [...this.#dropped].filter(([name]) => this.program.getSourceFile(name));
    for (const [name] of returning) this.#dropped.delete(name);
    return [...new Map([...returning, ...stale])].flatMap(([name, before]) => {
      if (fileNames.includes(name)) return [];
      if (!this.program.getSourceFile(name)) return (this.#dropped.set(name, before), []);
      // Without a mark on either side, an edit can at most allow a faster form of code that was left alone.
      if (stale.has(name) && !hasMarks && !isChanged(before) && !before.seesSubclasses)
        return (this.#outputs.set(name, before), []);
      return JSON.stringify(this.output(name)) === JSON.stringify(before) ? [] : [name];
    });
  }

  /** The same for a host that isn't told what changed, and asks for each output again by itself. */
  refresh(): void {
    const outdated = this.host.outdated();
    for (const name of outdated) this.host.forget(name);
    const hasProblems = [...this.#outputs.values()].some(({ problems }) => problems.length > 0);
    const hasMoved = this.host.forgetMovedImports();
    if (this.#addNewRoots() || outdated.length > 0 || hasMoved || hasProblems) this.#reload();
  }

  /**
   * The files whose first mark would most likely change one that has been left alone: its imports, and on from those as
   * far as names are passed on or classes extended. To follow all would have webpack load most files again at each edit.
   */
  #nearBelow(fileName: string): Set<string> {
    const leadsOn = (name: string): boolean => {
      const text = name.includes("/node_modules/") ? "" : (this.program.getSourceFile(name)?.text ?? "");
      return PASSES_ON.test(text) || EXTENDS.test(text);
    };
    const near = new Set(this.#graph.importsOf(fileName));
    for (const name of leadsOn(fileName) ? near : [])
      if (leadsOn(name)) for (const imported of this.#graph.importsOf(name)) near.add(imported);
    return near;
  }

  /** Drops the files outside the tsconfig that declare global names, which would be taken for the next such file's. */
  forgetScripts(): void {
    const included = new Set(this.config.fileNames);
    const scripts = [...this.#roots].filter(
      (name) => !included.has(name) && !isDeclaration(name) && this.#graph.isGlobal(name),
    );
    for (const name of scripts) this.#roots.delete(name);
    if (scripts.length > 0) this.#reload();
  }

  #mayBeImported(fileName: string): boolean {
    if (/\.[cm]?[jt]sx?$|\/package\.json$/.test(fileName)) return true;
    const name = /\/[^/]+\.json$/.exec(fileName)?.[0];
    return name !== undefined && this.program.getSourceFiles().some(({ text }) => text.includes(name));
  }

  /** While a library's output is gone, a caller that was loaded again could not even find it. */
  #isCleanedOutput(fileName: string): boolean {
    if (this.#roots.has(fileName) || this.host.fileExists(fileName)) return false;
    const file = this.program.getSourceFile(fileName);
    return !file || (file.isDeclarationFile && !this.#graph.isGlobal(fileName));
  }

  /** A new file can declare global types, though nothing imports it. Says whether there was one. */
  #addNewRoots(): boolean {
    const { size } = this.#roots;
    for (const name of filesIncluded(this.ts, this.config)) this.#roots.add(name);
    return this.#roots.size > size;
  }

  #mayMark(fileName: string): boolean {
    const file = this.program.getSourceFile(fileName);
    if (!file) return false;
    if (!marked.has(file)) marked.set(file, MAY_MARK.test(file.text) && !file.text.includes("@intrinsic placing"));
    return marked.get(file) === true;
  }

  // References are left out, since a bundler loads the other project's source and not its output.
  #load(): ImportGraph {
    const { ts, compilerOptions: options } = this;
    // Without a cache, each file's package.json is looked for and parsed again, which is half of making a program.
    const cache = ts.createModuleResolutionCache(
      this.host.getCurrentDirectory(),
      this.host.getCanonicalFileName,
      options,
    );
    const host = { ...this.host, getModuleResolutionCache: () => cache };
    return new ImportGraph(ts, ts.createProgram({ rootNames: [...this.#roots], options, host }));
  }

  /** Gives the outputs that no longer hold. */
  #reload(): Map<string, Output> {
    const changes = this.#tracker.advance((this.#graph = this.#load()));
    for (const name of this.#memory.keys()) if (changes.reaches(name)) this.#memory.delete(name);
    const stale = new Map([...this.#outputs].filter(([name, output]) => changes.affects(name, output)));
    for (const name of stale.keys()) this.#outputs.delete(name);
    this.#expansion = undefined;
    return stale;
  }
}

const marked = new WeakMap<TS.SourceFile, boolean>();
