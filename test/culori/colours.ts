import { createRequire } from "node:module";
import fc from "fast-check";

export type Colour = Record<string, string | number | undefined>;

/** The published bundle, which shares no module with the sources that the test builds. */
export const published = createRequire(import.meta.url)("culori");

// `fc.double` spreads its values over the exponents, so nearly all of them would be close to zero.
const STEPS = 1_000_000;
const between = (low: number, high: number) =>
  fc.integer({ min: 0, max: STEPS }).map((step) => low + ((high - low) * step) / STEPS);

const fraction = fc.oneof({ arbitrary: between(0, 1), weight: 9 }, fc.constantFrom(0, 1));

function coloursIn(mode: string): fc.Arbitrary<Colour> {
  const { channels, ranges } = published.getMode(mode);
  const fromRgb = (r: number, g: number, b: number): Colour => published.converter(mode)({ mode: "rgb", r, g, b });
  const channel = (name: string) => {
    const [low, high] = ranges[name];
    const outOfRange = between(2 * low - high, 2 * high - low);
    return fc.oneof({ arbitrary: between(low, high), weight: 6 }, outOfRange, fc.constantFrom(0, -0, NaN, undefined));
  };
  const anyChannels = Object.fromEntries(
    channels.filter((name: string) => name !== "alpha").map((name: string) => [name, channel(name)]),
  );

  const opaque = fc.oneof(
    { arbitrary: fc.tuple(fraction, fraction, fraction).map((rgb) => fromRgb(...rgb)), weight: 2 },
    fraction.map((grey) => fromRgb(grey, grey, grey)),
    fc.record<Colour>(anyChannels),
    fc.record<Colour>(anyChannels, { requiredKeys: [] }),
  );
  const alpha = fc.record({ alpha: fraction }, { requiredKeys: [] });
  return fc.tuple(opaque, alpha).map(([colour, opacity]) => ({ mode, ...colour, ...opacity }));
}

/** The same colours on every run: in and out of gamut, grey, with channels missing, and with and without alpha. */
export function seededColours(mode: string, count: number): Colour[] {
  return fc.sample(coloursIn(mode), { seed: 7, numRuns: count, unbiased: true });
}
