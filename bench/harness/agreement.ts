/** Code that does the same arithmetic in the same order is `identical`. A library orders it its own way. */
export type Agreement = "identical" | "close";

const TOLERANCE = 1e-10;

const agrees: Record<Agreement, (actual: number, expected: number) => boolean> = {
  identical: Object.is,
  close: (actual, expected) => Math.abs(actual - expected) <= TOLERANCE * Math.max(1, Math.abs(expected)),
};

export function assertAgreement(
  label: string,
  agreement: Agreement,
  actual: readonly number[],
  expected: readonly number[],
): void {
  if (actual.length !== expected.length) {
    throw new Error(`${label} gave ${actual.length} numbers instead of ${expected.length}.`);
  }
  expected.forEach((wanted, i) => {
    const found = actual[i]!;
    // A simulation that blew up would agree with any other that did.
    if (!Number.isFinite(found) || !agrees[agreement](found, wanted)) {
      throw new Error(`${label} gave ${found} as number ${i}, which must be finite and ${agreement} to ${wanted}.`);
    }
  });
}
