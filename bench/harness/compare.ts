import { assertAgreement, type Agreement } from "./agreement.js";
import { summarise, type Figures } from "./figures.js";
import type { Sample } from "./sample.js";
import type { TakeSample } from "./spawn.js";

export interface Contender<Name extends string> {
  readonly name: Name;
  readonly modulePath: string;
  readonly agreement: Agreement;
}

export interface Effort {
  readonly size: number;
  readonly rounds: number;
}

/** Measures each contender, and throws unless every result agrees with the first one's. */
export function compare<Name extends string>(
  takeSample: TakeSample,
  contenders: readonly Contender<Name>[],
  { size, rounds }: Effort,
): Map<Name, Figures> {
  const samples = new Map(contenders.map((contender): [Contender<Name>, Sample[]] => [contender, []]));
  let expected: readonly number[] | undefined;
  // Taking turns spreads a slow spell of the machine over all contenders.
  for (let round = 0; round < rounds; round++) {
    for (const [{ modulePath, agreement }, taken] of samples) {
      const sample = takeSample(modulePath, size);
      expected ??= sample.state;
      assertAgreement(modulePath, agreement, sample.state, expected);
      taken.push(sample);
    }
  }
  return new Map([...samples].map(([{ name }, taken]) => [name, summarise(taken)]));
}
