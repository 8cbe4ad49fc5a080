// Makes the checked program report our diagnostics too, and TypeScript's own at the lines that the user wrote.
import type { ts as TS } from "ts-morph";
import type { Diagnostic } from "../../transformer/api.js";
import { internalProgram } from "../internals.js";
import { asTypeScript } from "../project/problems.js";
import { atUserLines, movedToUserLines, type Texts } from "../user-lines.js";
import type { Build } from "./build.js";
import { exposeUserFiles, type UserFiles } from "./user-files.js";

type Diagnostics = readonly TS.Diagnostic[];
export type MapDiagnostics = (diagnostics: Diagnostics) => Diagnostics;

/** Returns the mapping for the diagnostics of an emit. */
export function reportAtUserLines(build: Build): MapDiagnostics {
  const { ts, checked, touched } = build;
  const userFile = exposeUserFiles(build);
  const { mapped, mappedBlockers } = createMappers(build, userFile);

  const withOurs = (theirs: Diagnostics, ours: readonly Diagnostic[]): TS.SortedReadonlyArray<TS.Diagnostic> =>
    ts.sortAndDeduplicateDiagnostics([...mapped(theirs), ...ours.map((one) => asTypeScript(ts, one, userFile))]);
  const oursIn = (file: TS.SourceFile | undefined): readonly Diagnostic[] =>
    file ? (touched.get(file.fileName)?.diagnostics ?? []) : [...touched.values()].flatMap((one) => one.diagnostics);
  // Under `noCheck`, an incremental build never asks for semantic diagnostics.
  const { noCheck } = checked.getCompilerOptions();

  const program = internalProgram(checked);
  const stock = { ...program };
  program.getOptionsDiagnostics = (token) => withOurs(stock.getOptionsDiagnostics(token), build.optionDiagnostics);
  program.getGlobalDiagnostics = (token) => mapped(stock.getGlobalDiagnostics(token));
  program.getProgramDiagnostics = (file) => mapped(stock.getProgramDiagnostics(file));
  program.getSyntacticDiagnostics = (file, token) =>
    located(withOurs(stock.getSyntacticDiagnostics(file, token), noCheck ? oursIn(file) : []));
  program.getSemanticDiagnostics = (file, token) =>
    withOurs(stock.getSemanticDiagnostics(file, token), noCheck ? [] : oursIn(file));
  program.getBindAndCheckDiagnostics = (file, token) =>
    withOurs(stock.getBindAndCheckDiagnostics(file, token), noCheck ? [] : oursIn(file));
  program.getDeclarationDiagnostics = (file, token) =>
    located(mappedBlockers(stock.getDeclarationDiagnostics(file, token)));
  return mappedBlockers;
}

/** Mapping keeps a location where there was one. */
const located = (diagnostics: Diagnostics) => diagnostics as readonly TS.DiagnosticWithLocation[];

function createMappers(
  { checked, touched }: Build,
  userFile: UserFiles,
): { mapped: MapDiagnostics; mappedBlockers: MapDiagnostics } {
  const texts: Texts = {
    // Files are compared by identity, so that a diagnostic that is already mapped stays as it is.
    checkedText: (file) =>
      file === checked.getSourceFile(file.fileName) ? touched.get(file.fileName)?.checked : undefined,
    userFile,
  };
  const mapped: MapDiagnostics = (diagnostics) => atUserLines(texts, diagnostics);
  // These stop a file from being written, so dropping the last of them would lose the file without a word.
  const mappedBlockers: MapDiagnostics = (diagnostics) => {
    const users = mapped(diagnostics);
    return users.length > 0 ? users : diagnostics.map((each) => movedToUserLines(texts, each));
  };
  return { mapped, mappedBlockers };
}
