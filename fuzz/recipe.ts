// A recipe is the choices that make one program. Every recipe gives a valid program, so any part can be cut out.
import fc from "fast-check";

/** The choices for one statement. Past its end every choice is the first, which is always the simplest. */
export type Row = readonly number[];
/** The rows of each function, `main` first. */
export type Recipe = readonly (readonly Row[])[];

const row = fc.array(fc.nat(9999), { minLength: 4, maxLength: 14, size: "max" });
const main = fc.array(row, { minLength: 3, maxLength: 8, size: "max" });
const helper = fc.array(row, { minLength: 1, maxLength: 4, size: "max" });
const helpers = fc.oneof(fc.array(helper, { maxLength: 1 }), fc.array(helper, { maxLength: 2 }));
const recipe: fc.Arbitrary<Recipe> = fc.tuple(main, helpers).map(([first, rest]) => [first, ...rest]);

export function sampleRecipes(seed: number, count: number): Recipe[] {
  return fc.sample(recipe, { seed, numRuns: count, unbiased: true });
}

export type Option<T> = readonly [weight: number, make: () => T];

export class Choices {
  #next = 0;

  constructor(readonly row: Row = []) {}

  below(limit: number): number {
    return (this.row[this.#next++] ?? 0) % limit;
  }

  oneIn(count: number): boolean {
    return this.below(count) === count - 1;
  }

  pick<T>(values: readonly T[]): T {
    return values[this.below(values.length)] as T;
  }

  weighted<T>(options: readonly Option<T>[]): T {
    let left = this.below(options.reduce((sum, [weight]) => sum + weight, 0));
    const [, make] = options.find(([weight]) => (left -= weight) < 0) as Option<T>;
    return make();
  }
}
