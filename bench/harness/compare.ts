import { assertAgreement, type Agreement } from "./agreement.js";
import { summarise, type Figures } from "./figures.js";
import type { Sample } from "./sample.js";
import type { TakeSamples } from "./spawn.js";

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
export async function compare<Name extends string>(
  takeSamples: TakeSamples,
  contenders: readonly Contender<Name>[],
  { size, rounds }: Effort,
): Promise<Map<Name, Figures>> {
  const modulePaths = contenders.map(({ modulePath }) => modulePath);
  const taken: Sample[][] = [];
  for (let round = 0; round < rounds; round++) taken.push(await takeSamples(modulePaths, size));
  const expected = taken[0]![0]!.state;
  return new Map(
    contenders.map(({ name, modulePath, agreement }, index) => {
      const samples = taken.map((round) => round[index]!);
      for (const { state } of samples) assertAgreement(modulePath, agreement, state, expected);
      return [name, summarise(samples)];
    }),
  );
}
