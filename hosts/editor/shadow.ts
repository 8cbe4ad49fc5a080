// A second language service, over the checked text. The editor's own keeps the user's text and offsets.
import type { ts as TS } from "ts-morph";
import type { CheckedText, Compiler, Expansion } from "../../transformer/api.js";
import { expand } from "../../transformer/index.js";
import { internalFile, internalProgram } from "../internals.js";
import { configuredOptions } from "../plugin-entry.js";
import { hostOf } from "../program-host.js";
import { ChangeTracker } from "../project/changes.js";
import { ImportGraph } from "../project/imports.js";
import { createReprogram, reusingResolutions } from "../reprogram.js";

export interface View {
  /** The program as the user wrote it. */
  readonly program: TS.Program;
  readonly expansion: Expansion;
  /** Absent where nothing is marked. */
  readonly service: TS.LanguageService | undefined;
  checkedText(fileName: string): CheckedText | undefined;
}

export class Shadow {
  readonly #tracker = new ChangeTracker();
  #memory = new Map<string, CheckedText | undefined>();
  #view: View | undefined;

  constructor(
    readonly ts: Compiler,
    readonly original: TS.LanguageService,
  ) {}

  /** For the project as it is now. */
  view(): View | undefined {
    const program = this.original.getProgram();
    if (program && program !== this.#view?.program) this.#view = this.#create(program);
    return program && this.#view;
  }

  #create(program: TS.Program): View {
    const { ts } = this;
    // An editor reads a referenced project's source, and not its output.
    const host = { ...hostOf(ts, program), useSourceOfProjectReferenceRedirect: (): boolean => true };
    const changes = this.#tracker.advance(new ImportGraph(ts, program), program.getCompilerOptions());
    const memory = (this.#memory = new Map([...this.#memory].filter(([name]) => !changes.reaches(name))));
    const options = configuredOptions(program.getCompilerOptions());
    const expansion = expand({
      ts,
      program,
      reprogram: createReprogram(ts, program, host),
      options,
      memory,
      isLenient: true,
    });
    const { checkedProgram } = expansion;
    const service = checkedProgram === program ? undefined : serviceOver(ts, checkedProgram, host);
    return {
      program,
      expansion,
      service,
      checkedText: (fileName) => memory.get(program.getSourceFile(fileName)?.fileName ?? fileName),
    };
  }
}

/** It takes its files from the program, so nothing is parsed again. */
function serviceOver(ts: Compiler, program: TS.Program, host: TS.CompilerHost): TS.LanguageService {
  const fileOf = (fileName: string): TS.SourceFile => program.getSourceFile(fileName) as TS.SourceFile;
  const registry: TS.DocumentRegistry = {
    ...ts.createDocumentRegistry(),
    acquireDocumentWithKey: fileOf,
    updateDocumentWithKey: fileOf,
    releaseDocumentWithKey: () => undefined,
  };
  const { resolveModuleNameLiterals, resolveTypeReferenceDirectiveReferences } = reusingResolutions(ts, program, host);
  const serviceHost: TS.LanguageServiceHost & { useSourceOfProjectReferenceRedirect(): boolean } = {
    getProjectVersion: () => "only",
    getCompilationSettings: () => program.getCompilerOptions(),
    getScriptFileNames: () => [...program.getRootFileNames()],
    getProjectReferences: () => program.getProjectReferences(),
    getScriptVersion: (fileName) => (program.getSourceFile(fileName) && internalFile(fileOf(fileName)).version) ?? "",
    getScriptSnapshot: (fileName) =>
      program.getSourceFile(fileName) && ts.ScriptSnapshot.fromString(fileOf(fileName).text),
    getCurrentDirectory: () => program.getCurrentDirectory(),
    getDefaultLibFileName: (options) => host.getDefaultLibFileName(options),
    useCaseSensitiveFileNames: () => internalProgram(program).useCaseSensitiveFileNames(),
    useSourceOfProjectReferenceRedirect: () => true,
    getParsedCommandLine: host.getParsedCommandLine,
    readFile: host.readFile,
    fileExists: host.fileExists,
    directoryExists: host.directoryExists,
    realpath: host.realpath,
    resolveModuleNameLiterals,
    resolveTypeReferenceDirectiveReferences,
  };
  return ts.createLanguageService(serviceHost, registry);
}
