// Records of numbers, end to end in one array, for the flat variants.

export function pack<T>(items: readonly T[], numbersOf: (item: T) => number[]): Float64Array {
  const records = items.map(numbersOf);
  const stride = records[0]?.length ?? 0;
  const data = new Float64Array(records.length * stride);
  records.forEach((record, i) => data.set(record, i * stride));
  return data;
}

/** The first `count` numbers of each record. */
export function leading(data: Float64Array, stride: number, count: number): number[] {
  return Array.from(data.filter((_, i) => i % stride < count));
}
