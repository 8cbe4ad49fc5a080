// One build of the simulation. It has a worker, and so a heap, of its own: it never pays for the other's garbage.
import { median, quantile } from "simple-statistics";
import type { Frame } from "../workers/serve";
import { showCode } from "./code";
import { cssVariable, find } from "./dom";
import { Sky } from "./sky";

/** How many of the latest frames the chart and the figures cover. */
export const WINDOW = 300;

export class Run {
  readonly times: number[] = [];
  readonly colour: string;
  positions: Frame["positions"];
  readonly #worker: Worker;
  readonly #sky: Sky;
  /** Listens from the start, as a worker can fail to load before its first turn. */
  readonly #failure: AbortController = new AbortController();
  #frames = 0;

  constructor(
    readonly name: "unmarked" | "marked",
    worker: Worker,
    particles: number,
  ) {
    this.colour = cssVariable(name);
    this.positions = new Float64Array(3 * particles);
    this.#worker = worker;
    this.#sky = new Sky(find<HTMLCanvasElement>(`#${name} canvas`), this.colour);
    worker.addEventListener("error", (event) => {
      this.#failure.abort(new Error(`The ${name} build stopped: ${event.message ?? "it did not load."}`));
    });
  }

  get median(): number {
    return median(this.times);
  }

  get p99(): number {
    return quantile(this.times, 0.99);
  }

  async step(): Promise<void> {
    const { positions, milliseconds, code } = await this.#nextFrame();
    this.positions = positions;
    this.#frames++;
    if (this.times.push(milliseconds) > WINDOW) this.times.shift();
    if (code !== undefined) showCode(find(`#${this.name}-code`), code);
  }

  show(): void {
    this.#sky.draw(this.positions);
    find(`#${this.name} .median`).textContent = `${this.median.toFixed(2)} ms`;
    find(`#${this.name} .p99`).textContent = `${this.p99.toFixed(2)} ms`;
    find(`#${this.name} .frames`).textContent = String(this.#frames);
  }

  #nextFrame(): Promise<Frame> {
    const { signal } = this.#failure;
    return new Promise((resolve, reject) => {
      signal.throwIfAborted();
      signal.onabort = () => reject(signal.reason);
      this.#worker.onmessage = ({ data }: MessageEvent<Frame>) => resolve(data);
      this.#worker.postMessage(this.positions, [this.positions.buffer]);
    });
  }
}
