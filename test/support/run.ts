// Runs emitted programs in one long-lived child process, which is replaced if a program hangs or kills it.
import { fork, type ChildProcess } from "node:child_process";
import type { Files } from "./memory-host.js";
import type { ModuleFormat } from "./modes.js";
import { runtimeBundle } from "./runtime-package.js";

export interface RunOptions {
  readonly entry?: string;
  readonly format?: ModuleFormat;
  readonly timeoutMs?: number;
}

export interface Outcome {
  /** The lines given to `console.log`. */
  readonly output: string[];
  /** Set if the program threw, hung or crashed. */
  readonly error?: string;
}

const engineFlags = [
  "--experimental-vm-modules",
  "--disable-warning=ExperimentalWarning",
  "--allow-natives-syntax",
  // Without these, `allocates` would depend on a background thread's timing and credit V8's work to the plugin.
  "--no-concurrent-recompilation",
  "--no-turbo-escape",
];

let child: ChildProcess | undefined;
let queue: Promise<unknown> = Promise.resolve();

/** Runs a program in a realm of its own until its promises have settled. It has no timers and no I/O. */
export function run(files: Files, options: RunOptions = {}): Promise<Outcome> {
  const outcome = queue.then(() => runNow(files, options));
  queue = outcome.catch(() => {});
  return outcome;
}

function runNow(files: Files, { entry = "main.js", format = "module", timeoutMs = 10_000 }: RunOptions) {
  const job = { files: { ...files, placing: runtimeBundle(format) }, entry, format };
  const runner = (child ??= start());

  return new Promise<Outcome>((resolve) => {
    const finish = (outcome: Outcome) => {
      clearTimeout(timer);
      runner.off("message", finish).off("exit", crashed);
      resolve(outcome);
    };
    const abandon = (error: string) => {
      child = undefined;
      runner.kill("SIGKILL");
      finish({ output: [], error });
    };
    const crashed = (code: number | null, signal: string | null) => abandon(`The engine died (${signal ?? code}).`);
    const timer = setTimeout(abandon, timeoutMs, `The program was still running after ${timeoutMs} ms.`);
    runner.once("message", finish).once("exit", crashed).send(job);
  });
}

function start(): ChildProcess {
  const started = fork(new URL("realm.mjs", import.meta.url), { execArgv: engineFlags });
  // An idle child must not keep the tests alive. It exits when its channel closes.
  started.unref();
  started.channel?.unref();
  return started;
}
