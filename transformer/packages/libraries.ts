// Puts libraries' source in the place of their declaration files, for the analysis only.
// From then on a library's function is inlined, placed and seen into just like the project's own.
import type { ts as TS } from "ts-morph";
import type { Replacement, Reprogram } from "../api.js";
import { type Import, importsOf } from "../link/modules.js";
import { hasNativeFields } from "../model/classes.js";
import { hasSyntaxErrors, markersIn } from "../model/marks.js";
import { Project } from "../project.js";
import { isJavaScript } from "../syntax.js";
import { CURRENT_VERSION, type Payload, readPayload, writePayload } from "./payload.js";

export function payloadsIn(program: TS.Program): Map<string, Payload> {
  const payloads = new Map<string, Payload>();
  for (const file of program.getSourceFiles()) {
    const payload =
      file.isDeclarationFile && !program.isSourceFileDefaultLibrary(file) ? readPayload(file.text) : undefined;
    if (payload) payloads.set(file.fileName, payload);
  }
  return payloads;
}

/** `texts` are the project's own changed files. Nothing if no library's source can be used. */
export function withLibraries(
  { ts, options }: Pick<Project, "ts" | "options">,
  reprogram: Reprogram,
  texts: ReadonlyMap<string, Replacement>,
  payloads: ReadonlyMap<string, Payload>,
): Project | undefined {
  const kinds = { ts: ts.ScriptKind.TS, tsx: ts.ScriptKind.TSX, js: ts.ScriptKind.JS, jsx: ts.ScriptKind.JSX };
  for (let usable = payloads; usable.size > 0;) {
    const sources = [...usable].map(([name, { source, language }]): [string, Replacement] => [
      name,
      { text: source, sourceKind: kinds[language] },
    ]);
    const project = new Project(ts, reprogram(new Map([...texts, ...sources])), options, usable);
    const broken = new Set([...usable.keys()].filter((name) => !isUnderstood(project, name)).map(packageOf));
    if (broken.size === 0) return project;
    usable = new Map([...usable].filter(([name]) => !broken.has(packageOf(name))));
  }
  return undefined;
}

const packageOf = (fileName: string): string => /^.*\/node_modules\/(@[^/]+\/)?[^/]+/.exec(fileName)?.[0] ?? "";

/** With newer syntax, or a missing import, the source could be taken to mean something else. */
function isUnderstood(project: Project, fileName: string): boolean {
  const file = project.program.getSourceFile(fileName);
  if (!file) return true;
  const isMissing = ({ specifier, module }: Import): boolean =>
    !module && (specifier === "placing" || specifier.startsWith("."));
  return !hasSyntaxErrors(project, file) && !importsOf(project, file).some(isMissing);
}

export function payloadWriter(project: Project, file: TS.SourceFile): ((declarations: string) => string) | undefined {
  if (!project.ts.isExternalModule(file) || markersIn(project, file).length === 0) return undefined;
  const language = `${isJavaScript(file) ? "js" : "ts"}${file.fileName.endsWith("x") ? "x" : ""}` as const;
  const payload: Payload = {
    version: CURRENT_VERSION,
    language,
    hasNativeFields: hasNativeFields(project),
    source: file.text,
  };
  return (declarations) => writePayload(payload, declarations);
}
