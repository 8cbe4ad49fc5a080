// The templates that programs are made of. A theme adds some to the base ones.

/** As it is written in an annotation. */
export type Type = string;

/** The ways to write one type. */
export interface Words {
  /** `$` and this letter stand for an expression of the type. */
  readonly hole: string;
  /** For a type that can be placed: what `slot` is given, and the object that the plain version has instead. */
  readonly slot?: { readonly maker: string; readonly blank: string };
  /** An expression's own type may be narrower, so variables and `place` name this one. */
  readonly isWide?: boolean;
  /** What a marked function can return. The first has only simpler types in it, so that an empty row ends. */
  readonly constructions: readonly string[];
  /** The same goes for the first of these, if there is no construction. */
  readonly others: readonly string[];
  /** What can be read of a value without letting it escape. */
  readonly readings: readonly string[];
}

/** In the pattern, `N` and `V` declare a number and a `Vec`. */
type Pattern = readonly [pattern: string, source: string];

interface Templates {
  /** Programs import all that it exports. */
  readonly library: string;
  /** The names of the embedded fields, which no other field may have. */
  readonly embedded: readonly string[];
  readonly types: Readonly<Record<Type, Words>>;
  /** Number fields that can be assigned. */
  readonly fields: readonly string[];
  readonly conditions: readonly string[];
  readonly effects: readonly string[];
  readonly patterns: readonly Pattern[];
  /** Its targets change class, which they only do where their types say so. */
  readonly needsTypes?: boolean;
}

export interface Vocabulary extends Templates {
  /** A type is listed as often as it should be drawn. */
  readonly draws: readonly Type[];
  /** The main function starts with a variable of each of these. */
  readonly openings: readonly Type[];
}

export interface Theme extends Templates {
  /** More ways to write the base types. */
  readonly others: Readonly<Record<Type, readonly string[]>>;
}

/** A row has few choices, so the theme gets about half of each draw. */
function mix<T>(base: readonly T[], added: readonly T[] = []): T[] {
  const times = added.length > 0 ? Math.ceil(base.length / added.length) : 0;
  return [...base, ...Array.from({ length: times }, () => added).flat()];
}

export function themed(base: Vocabulary, theme: Theme): Vocabulary {
  const added = Object.keys(theme.types);
  const extended = Object.entries(base.types).map(([type, words]): [Type, Words] => [
    type,
    { ...words, others: mix(words.others, theme.others[type]) },
  ]);
  return {
    library: base.library + theme.library,
    embedded: [...base.embedded, ...theme.embedded],
    types: { ...Object.fromEntries(extended), ...theme.types },
    draws: mix(base.draws, added),
    openings: added.slice(0, 2),
    fields: mix(base.fields, theme.fields),
    conditions: mix(base.conditions, theme.conditions),
    effects: mix(base.effects, theme.effects),
    patterns: mix(base.patterns, theme.patterns),
    needsTypes: theme.needsTypes ?? false,
  };
}
