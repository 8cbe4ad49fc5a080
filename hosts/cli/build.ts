// `placing build` and `placing check`.
import fs from "node:fs";
import path from "node:path";
import type { ts as TS } from "ts-morph";
import type { Compiler } from "../../transformer/api.js";
import { configPath, nearestConfigPath, withReferences } from "../project/config.js";
import { normalised } from "../project/paths.js";
import { formatHost } from "../project/problems.js";
import { colours, hasColours } from "./colours.js";
import { compilerOf } from "./compilers.js";
import { writeAll } from "./files.js";

/** Nothing is written until every project has compiled without an error. */
export async function build(project: string | undefined, writes: boolean): Promise<boolean> {
  const location = normalised(project ?? ".");
  const { ts, compile } = await compilerOf(
    fs.statSync(location, { throwIfNoEntry: false })?.isDirectory() ? location : path.dirname(location),
  );
  const configs = withReferences(ts, configPath(ts, project ?? nearestConfigPath(ts, location) ?? location));
  const outputs = new Map<string, string>();
  for (const config of configs) {
    if (config.fileNames.length === 0 && config.projectReferences?.length) continue;
    // A project is checked against the declarations of those that it refers to.
    const compiled = compile(config, outputs, writes || config !== configs.at(-1));
    if (compiled.diagnostics.length > 0) return (report(ts, compiled.diagnostics), false);
    // This is no incremental build, and must not replace the record of one.
    for (const [fileName, text] of compiled.outputs)
      if (!fileName.endsWith(".tsbuildinfo")) outputs.set(fileName, text);
  }
  if (writes) writeAll(outputs);
  return true;
}

function report(ts: Compiler, diagnostics: readonly TS.Diagnostic[]): void {
  process.stdout.write(
    (hasColours ? ts.formatDiagnosticsWithColorAndContext : ts.formatDiagnostics)(diagnostics, formatHost),
  );
  if (hasColours)
    console.log(colours.red(`\nFound ${diagnostics.length} ${diagnostics.length === 1 ? "error" : "errors"}.`));
}
