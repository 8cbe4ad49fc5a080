import type { Diagnostic, PlacingOptions } from "./api.js";
import { diagnostic } from "./diagnostics.js";

const DEFAULTS: Required<PlacingOptions> = { inline: true, checks: false };

export function readOptions(given: object = {}): { options: Required<PlacingOptions>; diagnostics: Diagnostic[] } {
  const options = { ...DEFAULTS };
  const diagnostics: Diagnostic[] = [];
  const names = Object.keys(DEFAULTS) as (keyof PlacingOptions)[];
  for (const [key, value] of Object.entries(given)) {
    const name = names.find((known) => known === key);
    if (!name) {
      const known = names.map((each) => `"${each}"`).join(", ");
      diagnostics.push(diagnostic("unknown-option", undefined, { name: key, known }));
    } else if (typeof value === "boolean") options[name] = value;
    else if (value !== undefined) diagnostics.push(diagnostic("bad-option", undefined, { name }));
  }
  return { options, diagnostics };
}
