// Compiles with TypeScript 7, which has no plugins. The compiler inside ts-morph expands the project, and TypeScript 7
// is shown the results in place of the files: the checked texts to check and declare, the emitted ones for JavaScript.
import type { ts as TS } from "ts-morph";
import { bundledCompiler } from "../bundled-compiler.js";
import { withComposedMap } from "../compose-maps.js";
import type { Config } from "../project/config.js";
import { createDiskHost } from "../project/disk-host.js";
import type { Overlay } from "../project/overlay.js";
import { asTypeScript } from "../project/problems.js";
import type { TouchedFiles } from "../touched-files.js";
import type { Build } from "../tsc/build.js";
import { atUserLines, type Texts } from "../user-lines.js";
import { withPayload } from "../tsc/payloads.js";
import { compileClassic, expandProject } from "./compile-classic.js";
import type { Compiled, ProjectCompiler } from "./compilers.js";
import type { Installed } from "../project/installed.js";
import type { NativeChecker, NativeDiagnostic, NativeOutput, NativeProgram } from "./native-api.js";
import { loadEarlyNative, loadNative, type OpenProject } from "./native-programs.js";

type Stage = "checked" | "emitted";

export async function nativeCompiler(installed: Installed): Promise<ProjectCompiler["compile"]> {
  if (installed.minor > 0) {
    const open = await loadNative(installed);
    return (...args) => compileNative(open, ...args);
  }
  const open = await loadEarlyNative(installed);
  return (...args) => compileEarly(open, ...args);
}

interface Expanded {
  readonly build: Build;
  filesAt(stage: Stage): Overlay;
  atUserLines(diagnostics: readonly NativeDiagnostic[]): TS.Diagnostic[];
  /** TypeScript's errors and the plugin's. */
  errorsOf(checked: NativeChecker): readonly TS.Diagnostic[];
}

function expanded(config: Config, overlay: Overlay): Expanded {
  const ts = bundledCompiler();
  const host = createDiskHost(ts, config.options, true, overlay);
  // The errors in the settings and the types are for TypeScript 7 to find.
  const build = expandProject(ts, { ...config, errors: [], options: { ...config.options, noCheck: true } }, host);
  const { original: program, touched, optionDiagnostics } = build;
  const userFile = (fileName: string): TS.SourceFile =>
    program.getSourceFile(fileName) ??
    ts.createSourceFile(fileName, host.readFile(fileName) ?? "", ts.ScriptTarget.ESNext);
  const texts: Texts = { checkedText: (file) => touched.get(file.fileName)?.checked, userFile };
  const ours = [...optionDiagnostics, ...[...touched.values()].flatMap(({ diagnostics }) => diagnostics)];
  const mapped: Expanded["atUserLines"] = (diagnostics) =>
    atUserLines(
      texts,
      diagnostics.map((each) => fromNative(each, userFile)),
    );
  return {
    build,
    filesAt(stage) {
      const files = new Map(overlay);
      for (const [fileName, file] of touched) if (file[stage]) files.set(fileName, file[stage].text);
      return files;
    },
    atUserLines: mapped,
    errorsOf: (checked) =>
      ts.sortAndDeduplicateDiagnostics([
        ...mapped(diagnosticsOf(checked, config)),
        ...ours.map((each) => asTypeScript(ts, each, userFile)),
      ]),
  };
}

function compileNative(open: OpenProject<NativeProgram>, config: Config, overlay: Overlay, emits: boolean): Compiled {
  const project = expanded(config, overlay);
  const { options, path: tsconfig = "" } = config;
  return open(tsconfig, project.filesAt("checked"), (checked) => {
    const diagnostics = project.errorsOf(checked);
    if (diagnostics.length > 0 || !emits || options.noEmit) return { diagnostics, outputs: new Map() };
    const plain = checked.emitToString();
    const lowered = options.emitDeclarationOnly ? [] : emitLowered(open, config, project);
    const outputs = new Map([...finished(plain, "checked", project.build.touched), ...lowered]);
    return { diagnostics: project.atUserLines(plain.diagnostics), outputs };
  });
}

function emitLowered(open: OpenProject<NativeProgram>, config: Config, project: Expanded): Overlay {
  const { fileNames, projectReferences, path: tsconfig = "" } = config;
  const { original: program, touched } = project.build;
  const rewritten = [...touched].filter(([, file]) => file.checked ?? file.emitted).map(([fileName]) => fileName);
  if (rewritten.length === 0) return new Map();
  // The files are listed, since one that only a compiled-away import led to must keep its place in the output.
  const files = program
    .getSourceFiles()
    .filter((file) => !file.isDeclarationFile && !program.isSourceFileFromExternalLibrary(file));
  const settings = {
    extends: tsconfig,
    references: projectReferences?.map((reference) => ({ path: reference.path })),
    files: [...fileNames, ...files.map(({ fileName }) => fileName)],
    include: [],
    compilerOptions: { noCheck: true, noEmitOnError: false },
  };
  const unchecked = `${tsconfig.replace(/\.json$/, "")}.placing.json`;
  const texts = new Map(project.filesAt("emitted")).set(unchecked, JSON.stringify(settings));
  return open(unchecked, texts, (lowered) => finished(lowered.getJavaScriptEmit(rewritten), "emitted", touched));
}

/** The API of 7.0 can't emit, so the compiler inside ts-morph does, once 7.0 has checked the types. */
function compileEarly(open: OpenProject<NativeChecker>, config: Config, overlay: Overlay, emits: boolean): Compiled {
  const project = expanded(config, overlay);
  const { options, path: tsconfig = "" } = config;
  const diagnostics = open(tsconfig, project.filesAt("checked"), project.errorsOf);
  if (diagnostics.length > 0 || !emits || options.noEmit) return { diagnostics, outputs: new Map() };
  return compileClassic(project.build, true);
}

/** As with tsc, type errors wait until the code parses. */
function diagnosticsOf(program: NativeChecker, { options }: Config): readonly NativeDiagnostic[] {
  const early = [...program.getConfigFileParsingDiagnostics(), ...program.getSyntacticDiagnostics()];
  if (early.length > 0) return early;
  const declared = options.declaration || options.composite ? program.getDeclarationDiagnostics() : [];
  return [
    ...program.getProgramDiagnostics(),
    ...program.getGlobalDiagnostics(),
    ...program.getSemanticDiagnostics(),
    ...declared,
  ];
}

/** Leads the maps to the user's lines, and adds what a library's declarations carry. */
function finished({ outputFiles }: NativeOutput, stage: Stage, touched: TouchedFiles): Map<string, string> {
  const outputs = new Map<string, string>();
  for (const [name, { text, sourceFileName }] of outputFiles) {
    const file = touched.get(sourceFileName ?? outputFiles.get(name.replace(/\.map$/, ""))?.sourceFileName ?? "");
    const mapped = file?.[stage] ? withComposedMap(name, text, () => file[stage]?.map()) : text;
    outputs.set(name, file?.payload && /\.d\.[cm]?ts$/.test(name) ? withPayload(mapped, file.payload) : mapped);
  }
  return outputs;
}

function fromNative(diagnostic: NativeDiagnostic, fileOf: Texts["userFile"]): TS.Diagnostic {
  const chainOf = ({ text, code, category, messageChain }: NativeDiagnostic): TS.DiagnosticMessageChain => ({
    messageText: text,
    code,
    category,
    next: messageChain?.map(chainOf),
  });
  const { fileName, pos, end, code, category } = diagnostic;
  const place =
    fileName && pos >= 0
      ? { file: fileOf(fileName), start: pos, length: end - pos }
      : { file: undefined, start: undefined, length: undefined };
  const relatedInformation = diagnostic.relatedInformation?.map((each) => fromNative(each, fileOf));
  return { ...place, code, category, messageText: chainOf(diagnostic), relatedInformation };
}
