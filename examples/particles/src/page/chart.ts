// Each run's step times, with a level line for its median and one for its 99th percentile.
import uPlot from "uplot";
import "uplot/dist/uPlot.min.css";
import { cssVariable } from "./dom";
import { type Run, WINDOW } from "./run";

function axis(label: string, size: number): uPlot.Axis {
  const line = { stroke: cssVariable("line"), width: 1 };
  const font = "12px system-ui, sans-serif";
  return { label, font, labelFont: font, labelSize: 18, size, stroke: cssVariable("dim"), grid: line, ticks: line };
}

function seriesOf({ colour: stroke }: Run): uPlot.Series[] {
  const points = { show: false };
  return [
    { stroke, points, width: 1.5 },
    { stroke, points, width: 1, dash: [9, 5] },
    { stroke, points, width: 1, dash: [2, 4] },
  ];
}

export class Chart {
  readonly #element: HTMLElement;
  readonly #runs: readonly Run[];
  readonly #plot: uPlot;

  constructor(element: HTMLElement, runs: readonly Run[]) {
    const size = (): { width: number; height: number } => ({
      width: element.clientWidth,
      height: element.clientHeight,
    });
    const options: uPlot.Options = {
      ...size(),
      legend: { show: false },
      cursor: { show: false },
      scales: {
        x: { time: false, range: (_, first) => [first, first + WINDOW - 1] },
        // From zero to the slowest frame, so that heights compare and no pause is cut off.
        y: { range: (_, __, slowest) => [0, 1.05 * slowest] },
      },
      axes: [axis("Frame", 30), axis("Step time (ms)", 44)],
      series: [{}, ...runs.flatMap(seriesOf)],
    };
    this.#element = element;
    this.#runs = runs;
    this.#plot = new uPlot(options, [], element);
    new ResizeObserver(() => this.#plot.setSize(size())).observe(element);
  }

  show(latestFrame: number): void {
    const frames = this.#runs[0].times.map((_, i, { length }) => latestFrame - length + 1 + i);
    const level = (value: number): number[] => frames.map(() => value);
    this.#plot.setData([frames, ...this.#runs.flatMap((run) => [[...run.times], level(run.median), level(run.p99)])]);
    this.#element.ariaLabel = `Step times of both builds over the last ${frames.length} frames`;
  }
}
