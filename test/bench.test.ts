import { execSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { variants, workloads } from "../bench/catalogue.js";
import { assertAgreement } from "../bench/harness/agreement.js";
import { buildSampler } from "../bench/harness/spawn.js";

test("every variant of every workload builds, runs and agrees", { timeout: 300_000 }, () => {
  // `npm test` has built dist/ already, so `prebench` is skipped.
  const output = execSync("npm run bench --ignore-scripts -- --rounds 1 --scale 0.02", {
    cwd: new URL("..", import.meta.url),
    encoding: "utf8",
  });
  for (const { name } of variants) {
    const written = workloads.filter((workload) => workload.variants.includes(name));
    expect(output.split(`\n| ${name} `)).toHaveLength(written.length + 1);
  }
  expect(output).toContain("All results agree.");
});

describe("the sampler", { timeout: 60_000 }, () => {
  const dir = mkdtempSync(join(tmpdir(), "placing-sampler-"));
  const takeSamples = buildSampler(dir);
  afterAll(() => rmSync(dir, { recursive: true }));

  async function sample(operation: string) {
    const path = join(dir, "workload.mjs");
    const step = `() => { for (let i = 0; i < size; i++) ${operation}; }`;
    const create = `(size, kept = [{ x: 0.5 }]) => ({ step: ${step}, state: () => [-0] })`;
    writeFileSync(path, `export const create = ${create};`);
    return (await takeSamples([path], 10_000))[0]!;
  }

  test("reports exactly 0 for code that allocates nothing", async () => {
    expect(await sample("kept[0].x += 0.25")).toMatchObject({
      bytesPerOp: 0,
      collectionsPerMillionOps: 0,
      state: [-0],
    });
  });

  test("counts bytes through collections", async () => {
    const [short, long] = [await sample("kept[0] = new Array(50)"), await sample("kept[0] = new Array(100)")];
    expect(long.collectionsPerMillionOps).toBeGreaterThan(10);
    expect((long.bytesPerOp! - short.bytesPerOp!) / 50).toBeCloseTo(Float64Array.BYTES_PER_ELEMENT, 1);
  });

  test("names a module that fails", async () => {
    await expect(sample("process.exit(1)")).rejects.toThrow("workload.mjs failed to run.");
  });
});

test.each([
  ["identical", [0.1 + 0.2], [0.3]],
  ["identical", [-0], [0]],
  ["identical", [NaN], [NaN]],
  ["close", [1 + 1e-8], [1]],
  ["close", [1, 2], [1]],
] as const)("the check for %s results rejects %o against %o", (agreement, actual, expected) => {
  expect(() => assertAgreement("variant", agreement, actual, expected)).toThrow("variant gave");
});
