// Tells which of a bundler's modules are the plugin's to load.
import fs from "node:fs";
import { isBuilt, isSource, normalised } from "../project/paths.js";

/** With one of these queries, an import wants something other than the file's code. */
const NOT_CODE = /[?&](raw|url|worker|sharedworker|inline)(&|=|$)/;

export function fileOf(id: string): string | undefined {
  if (id.startsWith("\0") || NOT_CODE.test(id)) return undefined;
  const fileName = [id, id.replace(/\?.*$/s, "")].find((name) => isSource(name) && fs.existsSync(name));
  return fileName && !isBuilt(fileName) ? normalised(fileName) : undefined;
}

/** Bundlers take every file for UTF-8. */
export function isUtf16(fileName: string): boolean {
  const [first = 0, second = 0] = fs.readFileSync(fileName);
  return first >= 0xfe && second >= 0xfe;
}
