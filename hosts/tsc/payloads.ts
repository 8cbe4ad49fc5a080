// Adds to each declaration file what its users' builds need to inline and place its functions.
import type { ts as TS } from "ts-morph";
import type { Build } from "./build.js";
import { upstreamLine } from "./upstream.js";

export function addingPayloads(
  { touched, checked, upstream }: Build,
  writeFile: TS.WriteFileCallback,
): TS.WriteFileCallback {
  const isBundled = Boolean(checked.getCompilerOptions().outFile);
  return (output, text, byteOrderMark, onError, inputs, data) => {
    const input = /\.d\.[cm]?ts$/.test(output) && !isBundled ? (inputs?.[0]?.fileName ?? "") : "";
    const payload = touched.get(input)?.payload;
    const line = upstreamLine(text, upstream.get(input), payload !== undefined);
    const stamped = line ? withPayload(text, () => line) : text;
    const complete = payload ? withPayload(stamped, payload) : stamped;
    // An incremental build compares the text up to this offset, to see whether dependants must be rebuilt.
    if (data && "sourceMapUrlPos" in data && typeof data.sourceMapUrlPos === "number")
      data.sourceMapUrlPos += complete.length - text.length;
    writeFile(output, complete, byteOrderMark, onError, inputs, data);
  };
}

/** The line goes before the source map's, which must be the last. */
export function withPayload(declarations: string, payload: (declarations: string) => string): string {
  const end = /^\/\/# sourceMappingURL=.*\s*$(?![^])/m.exec(declarations)?.index ?? declarations.length;
  const body = declarations.slice(0, end);
  return `${body}${payload(body)}${body.endsWith("\r\n") ? "\r\n" : "\n"}${declarations.slice(end)}`;
}
