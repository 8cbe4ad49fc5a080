import { themed, type Vocabulary } from "../vocabulary.js";
import { base } from "./base.js";
import { generics } from "./generics.js";
import { hierarchies } from "./hierarchies.js";
import { interfaces } from "./interfaces.js";
import { optional } from "./optional.js";
import { parts } from "./parts.js";
import { runtime } from "./runtime.js";
import { subclasses } from "./subclasses.js";
import { unions } from "./unions.js";

export const VOCABULARIES = {
  base,
  generics: themed(base, generics),
  hierarchies: themed(base, hierarchies),
  interfaces: themed(base, interfaces),
  optional: themed(base, optional),
  parts: themed(base, parts),
  runtime: themed(base, runtime),
  subclasses: themed(base, subclasses),
  unions: themed(base, unions),
} satisfies Record<string, Vocabulary>;

export type ThemeName = keyof typeof VOCABULARIES;
export const THEME_NAMES = Object.keys(VOCABULARIES) as ThemeName[];
