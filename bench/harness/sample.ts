/** What one process measured. */
export interface Sample {
  readonly nanosecondsPerOp: number;
  readonly p99FrameMilliseconds: number;
  /** These two are measured on V8 only. */
  readonly bytesPerOp?: number;
  readonly collectionsPerMillionOps?: number;
  /** The simulation's state after a fixed number of frames. */
  readonly state: readonly number[];
}

/** A sample as JSON carries it. The state is in base64, since JSON loses `-0` and `NaN`. */
type SampleJson = Omit<Sample, "state"> & { readonly state: string };

export function stringifySample(sample: Sample): string {
  const state = Buffer.from(Float64Array.from(sample.state).buffer).toString("base64");
  return JSON.stringify({ ...sample, state } satisfies SampleJson);
}

export function parseSample(text: string): Sample {
  const json: SampleJson = JSON.parse(text);
  const bytes = Uint8Array.from(Buffer.from(json.state, "base64"));
  return { ...json, state: [...new Float64Array(bytes.buffer)] };
}
