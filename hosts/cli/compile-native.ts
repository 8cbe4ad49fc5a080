// Compiles with TypeScript 7, which has no plugins. The compiler inside ts-morph expands the project, and TypeScript 7
// is shown the results in place of the files: the checked texts to check and declare, the emitted ones for JavaScript.
import { createRequire } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import type { ts as TS } from "ts-morph";
import { expand } from "../../transformer/index.js";
import { bundledCompiler } from "../bundled-compiler.js";
import { withComposedMap } from "../compose-maps.js";
import { configuredOptions } from "../plugin-entry.js";
import type { Config } from "../project/config.js";
import { createDiskHost } from "../project/disk-host.js";
import type { Overlay } from "../project/overlay.js";
import { shown } from "../project/paths.js";
import { asTypeScript } from "../project/problems.js";
import { createReprogram } from "../reprogram.js";
import { SetupError } from "../setup-error.js";
import { type TouchedFiles, touchedFiles } from "../touched-files.js";
import { atUserLines, type Texts } from "../user-lines.js";
import { withPayload } from "../tsc/payloads.js";
import type { Compiled, ProjectCompiler } from "./compilers.js";
import type { Installed } from "./installed.js";
import type { NativeDiagnostic, NativeModules, NativeOutput, NativeProgram } from "./native-api.js";

type Stage = "checked" | "emitted";

export async function loadNative({ folder }: Installed): Promise<ProjectCompiler["compile"]> {
  const { resolve } = createRequire(path.join(folder, "package.json"));
  const entries = await Promise.all(
    ["typescript/sync", "typescript/fs"].map((name) => import(pathToFileURL(resolve(name)).href)),
  );
  const native = Object.assign({}, ...entries) as NativeModules;
  return (...args) => compileNative(native, ...args);
}

function compileNative(native: NativeModules, config: Config, overlay: Overlay, emits: boolean): Compiled {
  const ts = bundledCompiler();
  const { options, fileNames: rootNames, projectReferences, path: tsconfig = "" } = config;
  const host = createDiskHost(ts, options, true, overlay);
  const program = ts.createProgram({ rootNames, options, projectReferences, host });
  const expansion = expand({
    ts,
    program,
    reprogram: createReprogram(ts, program, host),
    options: configuredOptions(options),
  });
  const touched = touchedFiles(program, expansion);
  const fileOf = (fileName: string): TS.SourceFile | undefined =>
    program.getSourceFile(fileName) ??
    ts.createSourceFile(fileName, host.readFile(fileName) ?? "", ts.ScriptTarget.ESNext);
  const ours = [...expansion.optionDiagnostics, ...[...touched.values()].flatMap(({ diagnostics }) => diagnostics)];

  const api = new native.API({ cwd: path.dirname(tsconfig) });
  const open = (stage: Stage, name: string, extra: Overlay = new Map()): NativeProgram => {
    const texts = [...touched].flatMap(([fileName, file]): [string, string][] =>
      file[stage] ? [[fileName, file[stage].text]] : [],
    );
    const fileSystem = native.createFileSystemLayer([...overlay, ...texts, ...extra]);
    const project = api.createSnapshot({ openProjects: [name], fileSystem }).getConfiguredProject(name);
    if (!project) throw new SetupError(`TypeScript can't open ${shown(tsconfig)}.`);
    return project.program;
  };
  const texts: Texts = { checkedText: (file) => touched.get(file.fileName)?.checked, userFile: fileOf };
  const mapped = (diagnostics: readonly NativeDiagnostic[]): TS.Diagnostic[] =>
    atUserLines(
      texts,
      diagnostics.map((each) => fromNative(each, fileOf)),
    );
  try {
    const checked = open("checked", tsconfig);
    const theirs = mapped(diagnosticsOf(checked, config));
    const diagnostics = ts.sortAndDeduplicateDiagnostics([
      ...theirs,
      ...ours.map((each) => asTypeScript(ts, each, fileOf)),
    ]);
    if (diagnostics.length > 0 || !emits || options.noEmit) return { diagnostics, outputs: new Map() };

    const plain = checked.emitToString();
    const outputs = finished(plain, "checked", touched);
    const rewritten = [...touched].filter(([, file]) => file.checked ?? file.emitted).map(([fileName]) => fileName);
    if (rewritten.length > 0 && !options.emitDeclarationOnly) {
      const unchecked = `${tsconfig.replace(/\.json$/, "")}.placing.json`;
      const references = projectReferences?.map((reference) => ({ path: reference.path }));
      // The files are listed, since one that only a compiled-away import led to must keep its place in the output.
      const files = program
        .getSourceFiles()
        .filter((file) => !file.isDeclarationFile && !program.isSourceFileFromExternalLibrary(file));
      const settings = {
        extends: tsconfig,
        references,
        files: [...rootNames, ...files.map(({ fileName }) => fileName)],
        include: [],
        compilerOptions: { noCheck: true, noEmitOnError: false },
      };
      const code = open("emitted", unchecked, new Map([[unchecked, JSON.stringify(settings)]])).getJavaScriptEmit(
        rewritten,
      );
      for (const [fileName, text] of finished(code, "emitted", touched)) outputs.set(fileName, text);
    }
    return { diagnostics: mapped(plain.diagnostics), outputs };
  } finally {
    api.close();
  }
}

/** As with tsc, type errors wait until the code parses. */
function diagnosticsOf(program: NativeProgram, { options }: Config): readonly NativeDiagnostic[] {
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
