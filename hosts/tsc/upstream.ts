// `tsc -b` only rebuilds a project when the declarations of one that it refers to directly have changed. Its code may
// depend on a project further up, so declarations that pass another project's on end in a digest of those.
import { createHash } from "node:crypto";
import type { ts as TS } from "ts-morph";
import type { Compiler } from "../../transformer/api.js";
import { ImportGraph } from "../project/imports.js";

/** For each source file that imports from another project. */
export function upstreamDigests(ts: Compiler, program: TS.Program): ReadonlyMap<string, string> {
  const digests = new Map<string, string>();
  if (!program.getCompilerOptions().composite || !program.getProjectReferences()?.length) return digests;
  const graph = new ImportGraph(ts, program);
  const isUpstream = (name: string): boolean =>
    !name.includes("/node_modules/") && program.getSourceFile(name)?.isDeclarationFile === true;
  const ofFile = cached((name) => hash(program.getSourceFile(name)?.text ?? ""));
  const ofImport = cached((name) => hash([...graph.below([name])].filter(isUpstream).map(ofFile).join()));
  for (const { fileName, isDeclarationFile } of program.getSourceFiles()) {
    const imported = isDeclarationFile ? [] : graph.importsOf(fileName).filter(isUpstream);
    if (imported.length > 0) digests.set(fileName, hash(imported.map(ofImport).join()));
  }
  return digests;
}

/** Nothing for declarations that lead to no other module. */
export function upstreamLine(declarations: string, digest: string | undefined, hasSource: boolean): string | undefined {
  return digest && (hasSource || /\b(import|from)\b/.test(declarations)) ? `//# placing-upstream=${digest}` : undefined;
}

const hash = (text: string): string => createHash("sha256").update(text).digest("hex").slice(0, 16);

function cached(compute: (key: string) => string): (key: string) => string {
  const known = new Map<string, string>();
  return (key) => known.get(key) ?? (known.set(key, compute(key)).get(key) as string);
}
