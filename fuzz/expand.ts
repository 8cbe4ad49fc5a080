// The fuzzer's host. It shares one type checker between the two modes, and makes no source maps.
import { ts as compiler, type ts as TS } from "ts-morph";
import { createMemoryProgram } from "../hosts/memory-program.js";
import { createReprogram } from "../hosts/reprogram.js";
import { expand } from "../transformer/index.js";
import type { Sources } from "./execute.js";
import { DECLARATIONS } from "./world.js";

// Its members are getters, which are slow to call on every node.
const ts = { ...compiler };
const lib = ["lib.es5.d.ts", "lib.es2015.generator.d.ts", "lib.es2015.symbol.wellknown.d.ts"];
const expandedLibraries = new Map<string, string>();

/** The result throws if there is a diagnostic. */
export function expander({ library, main }: Sources): (inline: boolean) => Sources {
  const files = new Map(Object.entries({ "/world.d.ts": DECLARATIONS, "/library.ts": library, "/main.ts": main }));
  const { program, host } = createMemoryProgram(files, { lib });
  // The plugin leaves such a file as it is, which would show as a fault in some other program of the batch.
  const [syntaxError] = program.getSyntacticDiagnostics();
  if (syntaxError) throw new Error(`The generator wrote a syntax error: ${main.slice(syntaxError.start).slice(0, 80)}`);
  const reprogram = createReprogram(ts, program, host);
  let declared: TS.Program | undefined;

  return (inline) => {
    const expansion = expand({
      ts,
      program,
      reprogram: (texts) => (declared ??= reprogram(texts)),
      options: { inline },
    });
    function textOf(fileName: string): string {
      const source = files.get(fileName) ?? "";
      const { emitted, diagnostics } = expansion.file(fileName);
      const [first] = diagnostics;
      if (!first) return emitted?.text ?? source;
      throw new Error(`${first.message}\nat: ${source.slice(first.location?.start).slice(0, first.location?.length)}`);
    }
    const key = `${inline}${library}`;
    const expandedLibrary = expandedLibraries.get(key) ?? textOf("/library.ts");
    expandedLibraries.set(key, expandedLibrary);
    return { library: expandedLibrary, main: textOf("/main.ts") };
  };
}
