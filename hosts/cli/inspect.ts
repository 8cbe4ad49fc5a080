// `placing expand` and `placing explain`.
import fs from "node:fs";
import path from "node:path";
import { createTwoFilesPatch, FILE_HEADERS_ONLY } from "diff";
import type { Explanation } from "../../transformer/api.js";
import { usesDefine } from "../../transformer/compiler-options.js";
import { bundledCompiler } from "../bundled-compiler.js";
import { type Config, withReferences } from "../project/config.js";
import type { Overlay } from "../project/overlay.js";
import { isSource, normalised, shown } from "../project/paths.js";
import { errorOf } from "../project/problems.js";
import { type Output, Workspace } from "../project/workspace.js";
import { Workspaces } from "../project/workspaces.js";
import { SetupError } from "../setup-error.js";
import { compileAll } from "./build.js";
import { colours } from "./colours.js";
import { compilerOf } from "./compilers.js";

/** Gives nothing, and has said why, if the file has errors. */
async function open(
  file: string,
  tsconfig: string | undefined,
): Promise<{ fileName: string; workspace: Workspace; output: Output } | undefined> {
  const fileName = normalised(file);
  if (!fs.existsSync(fileName)) throw new SetupError(`${shown(fileName)} does not exist.`);
  if (!isSource(fileName)) throw new SetupError(`${shown(fileName)} is no TypeScript or JavaScript source file.`);
  const config = new Workspaces({ tsconfig }).configOf(fileName);
  const built = await referencesBuilt(config);
  if (!built) return undefined;
  const workspace = new Workspace(bundledCompiler(), config, {}, { overlay: built });
  const output = workspace.output(fileName);
  const { ts, program } = workspace;
  const syntax = program
    .getSyntacticDiagnostics(program.getSourceFile(fileName))
    .map(({ messageText, file: source, start }) => {
      const { line, character } = source.getLineAndCharacterOfPosition(start);
      return {
        message: ts.flattenDiagnosticMessageText(messageText, " "),
        loc: { file: fileName, line: line + 1, column: character },
      };
    });
  const problems = [...syntax, ...output.problems];
  if (problems.length > 0) console.error(errorOf(problems).message);
  // A broken `@noalloc` is just when people want to see the result.
  const isUsable = problems.length === 0 || (output.expanded !== undefined && syntax.length === 0);
  return isUsable ? { fileName, workspace, output } : undefined;
}

/** The output of the projects that one refers to, which may be missing from the disk or out of date. */
async function referencesBuilt({ path: tsconfig, projectReferences }: Config): Promise<Overlay | undefined> {
  if (!tsconfig || !projectReferences?.length) return new Map();
  const compiler = await compilerOf(path.dirname(tsconfig));
  const references = withReferences(compiler.ts, tsconfig).slice(0, -1);
  return compileAll(
    compiler,
    references.filter(({ options }) => !options.noEmit),
    true,
    process.stderr,
  );
}

export async function expandCommand(
  file: string,
  { project, diff }: { project?: string; diff?: boolean },
): Promise<boolean> {
  const opened = await open(file, project);
  if (!opened) return false;
  const { fileName, workspace, output } = opened;
  if (!diff) process.stdout.write(output.expanded?.code ?? output.source);
  else if (!output.expanded) console.log(`The plugin leaves ${shown(fileName)} as it is.`);
  else {
    const [before = "", after = ""] = [output.source, output.expanded.code].map((code) =>
      withoutTypes(workspace, fileName, code),
    );
    const patch = createTwoFilesPatch(shown(fileName), shown(fileName), before, after, "before", "after", {
      headerOptions: FILE_HEADERS_ONLY,
    });
    const paint = (line: string): string =>
      (line.startsWith("+") ? colours.green : line.startsWith("-") ? colours.red : colours.cyan)(line);
    process.stdout.write(patch.replace(/^[-+@].*/gm, paint));
  }
  return output.problems.length === 0;
}

/** Nothing is lowered, since the helpers for a decorator would be most of the difference. */
function withoutTypes({ ts, config }: Workspace, fileName: string, code: string): string {
  const compilerOptions = {
    target: ts.ScriptTarget.ESNext,
    module: ts.ModuleKind.Preserve,
    jsx: ts.JsxEmit.Preserve,
    useDefineForClassFields: usesDefine(ts, config.options),
  };
  return ts.transpileModule(code, { fileName, compilerOptions }).outputText;
}

const VERDICTS: Record<Explanation["outcome"], string> = {
  frame: colours.green("in the frame"),
  placed: colours.cyan("placed"),
  allocated: colours.yellow("allocated"),
};

export async function explainCommand(
  file: string,
  { project, json }: { project?: string; json?: boolean },
): Promise<boolean> {
  const opened = await open(file, project);
  if (!opened) return false;
  const { fileName, workspace, output } = opened;
  const source = workspace.program.getSourceFile(fileName);
  const calls = workspace.expansion
    .file(fileName)
    .explain()
    .map(({ location, ...explanation }) => {
      const { line = 0, character = 0 } = source?.getLineAndCharacterOfPosition(location.start) ?? {};
      return { file: shown(fileName), line: line + 1, column: character + 1, ...explanation };
    });
  if (json) console.log(JSON.stringify(calls, undefined, 2));
  else if (calls.length === 0) console.log(`${shown(fileName)} has no marked calls.`);
  else
    for (const call of calls)
      console.log(
        `${colours.dim(`${call.file}:${call.line}:${call.column}`)} ${colours.bold(call.callee)} ${VERDICTS[call.outcome]}: ${call.reason}`,
      );
  return output.problems.length === 0;
}
