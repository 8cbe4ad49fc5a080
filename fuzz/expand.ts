// The fuzzer's host. It shares one type checker between the two modes, and makes no source maps.
import { ts as compiler, type ts as TS } from "ts-morph";
import { createMemoryProgram } from "../hosts/memory-program.js";
import { createReprogram } from "../hosts/reprogram.js";
import type { Diagnostic, Expansion } from "../transformer/api.js";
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

type Expander = (inline: boolean) => { code: string; expansion: Expansion };

class Rejection extends Error {
  constructor(
    readonly diagnostics: readonly Diagnostic[],
    source: string,
  ) {
    const { message, location } = diagnostics[0] as Diagnostic;
    super(`${message}\nat: ${source.slice(location?.start).slice(0, location?.length)}`);
  }
}

const libraries = new Map<string, Library>();

/** The result throws if there is a diagnostic. */
export function expander({ library, main }: Sources, form: Form): (inline: boolean) => Sources {
  if (form === "merged") {
    const expandMerged = fileExpander("/main.ts", library + main.replace(/^import .*\n/gm, ""));
    return (inline) => ({ library: "", main: expandMerged(inline).code });
  }
  const seen: Record<string, string> =
    form === "declarations" ? { "/library.d.ts": built(library, true).declarations } : { "/library.ts": library };
  const expandMain = form === "javascript" ? javaScriptExpander(main, seen) : fileExpander("/main.ts", main, seen);
  return (inline) => ({ library: built(library, inline).code, main: expandMain(inline).code });
}

/** Without its types a helper may no longer return a construction. It then loses its mark, as its author would do. */
function javaScriptExpander(typed: string, others: Readonly<Record<string, string>>): Expander {
  let source = ts.transpile(typed, { target: ts.ScriptTarget.ESNext, module: ts.ModuleKind.ESNext });
  let expandFile = fileExpander("/main.js", source, others);
  return (inline) => {
    for (;;) {
      try {
        return expandFile(inline);
      } catch (error) {
        const idle = error instanceof Rejection ? error.diagnostics.filter(isIdleMark) : [];
        if (idle.length === 0) throw error;
        for (const { location } of idle) source = withoutMarkBefore(source, location?.start ?? 0);
        expandFile = fileExpander("/main.js", source, others);
      }
    }
  };
}

const isIdleMark = ({ code }: Diagnostic): boolean => code === "placing/no-construction";

/** Keeps every position. */
function withoutMarkBefore(source: string, position: number): string {
  const at = source.lastIndexOf("@placing", position);
  if (at < 0) throw new Error("A mark that isn't there was reported.");
  return `${source.slice(0, at)} ${source.slice(at + 1)}`;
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

function fileExpander(fileName: string, source: string, others: Readonly<Record<string, string>> = {}): Expander {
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
    if (diagnostics.length > 0) throw new Rejection(diagnostics, source);
    return { code: emitted?.text ?? source, expansion };
  };
}
