// The fuzzer's host. It shares one type checker between the two modes, and makes no source maps.
import { ts as compiler, type ts as TS } from "ts-morph";
import { createMemoryProgram } from "../hosts/memory-program.js";
import { createReprogram } from "../hosts/reprogram.js";
import type { Expansion } from "../transformer/api.js";
import { expand } from "../transformer/index.js";
import type { Sources } from "./execute.js";
import type { Form } from "./forms.js";
import { DECLARATIONS } from "./world.js";

// Its members are getters, which are slow to call on every node.
const ts = { ...compiler };
const lib = ["lib.es5.d.ts", "lib.es2015.generator.d.ts", "lib.es2015.symbol.wellknown.d.ts"];

interface Library {
  readonly code: string;
  readonly declarations: string;
}

const libraries = new Map<string, Library>();

/** The result throws if there is a diagnostic. */
export function expander({ library, main }: Sources, form: Form): (inline: boolean) => Sources {
  if (form === "merged") {
    const expandMerged = fileExpander("/main.ts", library + main.replace(/^import .*\n/gm, ""));
    return (inline) => ({ library: "", main: expandMerged(inline).code });
  }
  const seen: Record<string, string> =
    form === "source" ? { "/library.ts": library } : { "/library.d.ts": built(library, true).declarations };
  const expandMain = fileExpander("/main.ts", main, seen);
  return (inline) => ({ library: built(library, inline).code, main: expandMain(inline).code });
}

function built(source: string, inline: boolean): Library {
  const key = `${inline}${source}`;
  let library = libraries.get(key);
  if (!library) {
    const { code, expansion } = fileExpander("/library.ts", source)(inline);
    const { checkedProgram: program } = expansion;
    let declarations = "";
    program.emit(program.getSourceFile("/library.ts"), (_, text) => (declarations = text), undefined, true);
    libraries.set(key, (library = { code, declarations }));
  }
  return library;
}

function fileExpander(
  fileName: string,
  source: string,
  others: Readonly<Record<string, string>> = {},
): (inline: boolean) => { code: string; expansion: Expansion } {
  const files = new Map(Object.entries({ "/world.d.ts": DECLARATIONS, ...others, [fileName]: source }));
  const { program, host } = createMemoryProgram(files, { lib, declaration: true });
  // The plugin leaves such a file as it is, which would show as a fault in some other program of the batch.
  const [syntaxError] = program.getSyntacticDiagnostics();
  if (syntaxError)
    throw new Error(`The generator wrote a syntax error: ${source.slice(syntaxError.start).slice(0, 80)}`);
  const reprogram = createReprogram(ts, program, host);
  let declared: TS.Program | undefined;

  return (inline) => {
    const expansion = expand({
      ts,
      program,
      reprogram: (texts) => (declared ??= reprogram(texts)),
      options: { inline },
    });
    const { emitted, diagnostics } = expansion.file(fileName);
    const [first] = diagnostics;
    if (!first) return { code: emitted?.text ?? source, expansion };
    throw new Error(`${first.message}\nat: ${source.slice(first.location?.start).slice(0, first.location?.length)}`);
  };
}
