// The standard library's functions that are known not to allocate.
import type { ts as TS } from "ts-morph";
import { isBuiltIn } from "../model/constants.js";
import { intrinsicOf } from "../model/intrinsics.js";
import { takenFromMath } from "../model/math.js";
import type { Project } from "../project.js";

const TYPED_ARRAY = "(Int|Uint|Float)\\d+(Clamped)?Array";

const FRUGAL = new RegExp(
  `^(${[
    "Math\\.\\w+",
    "Pool\\.release",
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

const FOR_EACH = new RegExp(
  `^((Pool|(Readonly)?(Map|Set))\\.forEach|((Readonly)?Array|${TYPED_ARRAY})\\.(forEach|some|every|find(Last)?(Index)?))$`,
);

export function isFrugalBuiltIn(project: Project, symbol: TS.Symbol | undefined): boolean {
  return FRUGAL.test(builtInName(project, symbol)) || takenFromMath(project, symbol?.valueDeclaration) !== undefined;
}

/** Whether a method only calls its first argument. */
export function isForEach(project: Project, symbol: TS.Symbol | undefined): boolean {
  return FOR_EACH.test(builtInName(project, symbol));
}

/** `Owner.member`, or the name of a global function. The runtime's `Pool` counts as built in. */
function builtInName(project: Project, symbol: TS.Symbol | undefined): string {
  const { ts } = project;
  const owner = symbol?.declarations?.[0]?.parent;
  const isPool = owner && ts.isClassDeclaration(owner) && owner.name && intrinsicOf(project, owner.name) === "Pool";
  if (isPool) return `Pool.${symbol.name}`;
  if (!symbol || !owner || !isBuiltIn(project, symbol)) return "";
  return ts.isInterfaceDeclaration(owner) ? `${owner.name.text}.${symbol.name}` : symbol.name;
}
