// The standard library's functions that are known not to allocate.
import type { ts as TS } from "ts-morph";
import { isBuiltIn } from "../model/constants.js";
import { intrinsicOf } from "../model/intrinsics.js";
import type { Project } from "../project.js";

const TYPED_ARRAY = "(Int|Uint|Float)\\d+(Clamped)?Array";

/** Matched against `Owner.member`, or the name of a global function. */
const FRUGAL = new RegExp(
  `^(${[
    "Math\\.\\w+",
    "isNaN|isFinite|parseFloat|parseInt|Number|Boolean",
    "NumberConstructor\\.(is\\w+|parse\\w+)",
    "ObjectConstructor\\.(is|hasOwn)",
    "ArrayConstructor\\.isArray",
    "(Readonly)?Array\\.(at|indexOf|lastIndexOf|includes|pop|fill|copyWithin|reverse)",
    `${TYPED_ARRAY}\\.(at|indexOf|lastIndexOf|includes|fill|set|copyWithin|reverse)`,
    "DataView\\.(get|set)(Int|Uint|Float)\\d+",
    "(Readonly|Weak)?(Map|Set)\\.(get|has)",
    "String\\.(charCodeAt|codePointAt|indexOf|lastIndexOf|includes|startsWith|endsWith)",
    "Atomics\\.(load|store|add|sub|and|or|xor|exchange|compareExchange|notify)",
  ].join("|")})$`,
);

export function isFrugalBuiltIn(project: Project, symbol: TS.Symbol | undefined): boolean {
  const { ts } = project;
  const owner = symbol?.declarations?.[0]?.parent;
  const isPool = owner && ts.isClassDeclaration(owner) && owner.name && intrinsicOf(project, owner.name) === "Pool";
  if (isPool && symbol.name === "release") return true;
  if (!symbol || !owner || !isBuiltIn(project, symbol)) return false;
  return FRUGAL.test(ts.isInterfaceDeclaration(owner) ? `${owner.name.text}.${symbol.name}` : symbol.name);
}
