import { Chart } from "./page/chart";
import { showCode } from "./page/code";
import { find } from "./page/dom";
import { Run, WINDOW } from "./page/run";
// oxlint-disable-next-line import/default -- Vite gives the text of the file.
import source from "./simulation/step.ts?raw";

const PARTICLES = 30_000;

const unmarkedWorker = new Worker(new URL("./workers/unmarked.ts", import.meta.url), { type: "module" });
const markedWorker = new Worker(new URL("./workers/marked.ts", import.meta.url), { type: "module" });
const unmarked = new Run("unmarked", unmarkedWorker, PARTICLES);
const marked = new Run("marked", markedWorker, PARTICLES);
const chart = new Chart(find("#chart"), [unmarked, marked]);

function report(state: "same" | "different" | "failed", message: string): void {
  const verdict = find("#verdict");
  verdict.dataset.state = state;
  verdict.textContent = message;
}

function areSame(a: Float64Array, b: Float64Array): boolean {
  for (let i = 0; i < a.length; i++) if (!Object.is(a[i], b[i])) return false;
  return true;
}

async function animate(): Promise<never> {
  const pause = find<HTMLInputElement>("#pause");
  let firstDifference: number | undefined;
  for (let frame = 1; ; frame++) {
    // One at a time, so that they don't compete for a core, and each goes first in every other frame.
    for (const run of frame % 2 ? [unmarked, marked] : [marked, unmarked]) await run.step();

    if (!areSame(unmarked.positions, marked.positions)) firstDifference ??= frame;
    if (firstDifference) report("different", `✗ The positions first differed in frame ${firstDifference}`);
    else report("same", "✓ Same positions, to the bit, in every frame so far");
    unmarked.show();
    marked.show();
    chart.show(frame);

    do await new Promise(requestAnimationFrame);
    while (pause.checked);
  }
}

find("#particles").textContent = PARTICLES.toLocaleString("en");
find("#window").textContent = String(WINDOW);
showCode(find("#source-code"), source.slice(Math.max(0, source.indexOf("/**"))).trim());
animate().catch((error: unknown) => report("failed", error instanceof Error ? error.message : String(error)));
