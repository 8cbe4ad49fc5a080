// Times the rebuilds of `tspc --watch`.
import { spawn } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { median } from "simple-statistics";

/** Each is a change to one function's body. */
const edits = {
  "a file with no marked code": { name: "src/part0/Task0Store.ts", text: "change.by" },
  "a file that uses marked code": { name: "src/part0/World0.ts", text: "(length - rest)" },
  "the class that they all inline": { name: "src/vec3.ts", text: "this.y * k" },
};
export type WatchTimes = ReadonlyMap<string, number>;

/** The first edit to a file makes tsc work out its dependants' declarations, so it is left out. */
const FACTORS = [2, 3, 4, 5];

/** In seconds, for each of `edits`. It leaves the project as it was. */
export async function measureWatch(folder: string, args: readonly string[]): Promise<WatchTimes> {
  const watcher = spawn(process.execPath, [...args, "--watch", "--preserveWatchOutput"], {
    cwd: folder,
    stdio: ["ignore", "pipe", "inherit"],
  });
  const lines = createInterface(watcher.stdout)[Symbol.asyncIterator]();
  const timeOf = async (report: RegExp): Promise<number> => {
    for (let line = await lines.next(); !line.done; line = await lines.next()) {
      if (/error TS/.test(line.value)) throw new Error(`The watcher in ${folder} failed.\n${line.value}`);
      if (report.test(line.value)) return performance.now() / 1000;
    }
    throw new Error(`The watcher in ${folder} stopped.`);
  };
  const rebuild = async (file: string, text: string): Promise<number> => {
    // The watcher tells an edit by the file's time.
    await sleep(100);
    fs.writeFileSync(file, text);
    const start = await timeOf(/File change detected/);
    return (await timeOf(/Found 0 errors/)) - start;
  };

  try {
    await timeOf(/Found 0 errors/);
    const times = new Map<string, number>();
    for (const [title, { name, text }] of Object.entries(edits)) {
      const file = path.join(folder, name);
      const source = fs.readFileSync(file, "utf8");
      const samples: number[] = [];
      for (const factor of FACTORS) samples.push(await rebuild(file, source.replace(text, `${text} * ${factor}`)));
      await rebuild(file, source);
      times.set(title, median(samples.slice(1)));
    }
    return times;
  } finally {
    watcher.kill();
  }
}
