// What a library's declaration files carry for its users' builds: one comment line with the module's source.
// docs/libraries.md has the format. Published files are never rebuilt, so every version here stays readable.
import { createHash } from "node:crypto";
import { quoted } from "../text/code.js";

const VERSIONS = [1, 2] as const;
export const CURRENT_VERSION = 2;
const PREFIX = "//# placing=";
const LANGUAGES = ["ts", "tsx", "js", "jsx"] as const;

export interface Payload {
  readonly version: (typeof VERSIONS)[number];
  readonly language: (typeof LANGUAGES)[number];
  readonly hasNativeFields: boolean;
  /** The checked text, so it has the stubs of the halves. */
  readonly source: string;
}

/** A tool that merges or edits declaration files may keep the line, which then describes something else. */
function digestOf(declarations: string): string {
  return createHash("sha256").update(declarations.replace(/\s+/g, "")).digest("hex").slice(0, 16);
}

export function writePayload({ version, language, hasNativeFields, source }: Payload, declarations: string): string {
  // Other tools search comments for tags and for source-map directives.
  const text = quoted(source).replaceAll("@", "\\u0040").replaceAll("#", "\\u0023");
  const head = JSON.stringify({ digest: digestOf(declarations), language, hasNativeFields });
  return `${PREFIX}${version} ${head.slice(0, -1)},"source":${text}}`;
}

/** Nothing for a file with no payload, a damaged one, or one of a version that is not known here. */
export function readPayload(declarations: string): Payload | undefined {
  const start = declarations.lastIndexOf(`\n${PREFIX}`);
  const version = VERSIONS.find((known) => declarations.startsWith(`\n${PREFIX}${known} `, start));
  if (start < 0 || !version) return undefined;
  const [line = "", ...after] = declarations.slice(start + 1).split(/\r?\n/);
  if (after.some((rest) => !/^(\/\/# sourceMappingURL=.*|\s*)$/.test(rest))) return undefined;
  let fields: Partial<Record<keyof Payload | "digest", unknown>> | null;
  try {
    fields = JSON.parse(line.slice(line.indexOf(" ", PREFIX.length)));
  } catch {
    return undefined;
  }
  const { digest, hasNativeFields, source } = fields ?? {};
  const language = LANGUAGES.find((known) => known === fields?.language);
  const isWhole = language && typeof source === "string" && typeof hasNativeFields === "boolean";
  return isWhole && digest === digestOf(declarations.slice(0, start))
    ? { version, language, hasNativeFields, source }
    : undefined;
}
