// `placing build` and `placing check`.
import fs from "node:fs";
import path from "node:path";
import type { ts as TS } from "ts-morph";
import type { Compiler } from "../../transformer/api.js";
import { type Config, configPath, nearestConfigPath, withReferences } from "../project/config.js";
import type { Overlay } from "../project/overlay.js";
import { normalised } from "../project/paths.js";
import { formatHost } from "../project/problems.js";
import { colours, hasColours } from "./colours.js";
import { compilerOf, type ProjectCompiler } from "./compilers.js";
import { writeAll } from "./files.js";

/** Nothing is written until every project has compiled without an error. */
export async function build(project: string | undefined, writes: boolean): Promise<boolean> {
  const location = normalised(project ?? ".");
  const { ts, compile } = await compilerOf(
    fs.statSync(location, { throwIfNoEntry: false })?.isDirectory() ? location : path.dirname(location),
  );
  const configs = withReferences(ts, configPath(ts, project ?? nearestConfigPath(ts, location) ?? location));
  const outputs = compileAll({ ts, compile }, configs, writes);
  if (!outputs || !writes) return outputs !== undefined;
  writeAll(outputs);
  // An incremental build would trust its record of the files that have just been replaced.
  for (const { options } of configs) {
    const record = options.noEmit ? undefined : ts.getTsBuildInfoEmitOutputFilePath(options);
    if (record) fs.rmSync(record, { force: true });
  }
  return true;
}

/** Gives nothing, and has said why, if a project has errors. */
export function compileAll(
  { ts, compile }: ProjectCompiler,
  configs: readonly Config[],
  emitsLast: boolean,
  stream: NodeJS.WritableStream = process.stdout,
): Overlay | undefined {
  const outputs = new Map<string, string>();
  for (const config of configs) {
    if (config.fileNames.length === 0 && config.projectReferences?.length) continue;
    // A project is checked against the declarations of those that it refers to.
    const compiled = compile(config, outputs, emitsLast || config !== configs.at(-1));
    if (compiled.diagnostics.length > 0) return void stream.write(described(ts, compiled.diagnostics));
    // This is no incremental build.
    for (const [fileName, text] of compiled.outputs)
      if (!fileName.endsWith(".tsbuildinfo")) outputs.set(fileName, text);
  }
  return outputs;
}

function described(ts: Compiler, diagnostics: readonly TS.Diagnostic[]): string {
  if (!hasColours) return ts.formatDiagnostics(diagnostics, formatHost);
  const count = `Found ${diagnostics.length} ${diagnostics.length === 1 ? "error" : "errors"}.`;
  return `${ts.formatDiagnosticsWithColorAndContext(diagnostics, formatHost)}\n${colours.red(count)}\n`;
}
