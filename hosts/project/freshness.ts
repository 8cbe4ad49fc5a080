// For a host that outlives edits and is never told of them, as under a test runner's watcher.
import type { Workspaces } from "./workspaces.js";

/** Within one run, looking at the disk once is enough. */
const FRESH_FOR_MS = 200;

/** Gives a function that does some work on the workspaces, after a refresh if they have been idle. */
export function keepingFresh(workspaces: Workspaces): <Result>(work: () => Result) => Result {
  let lastUse = 0;
  return (work) => {
    if (Date.now() - lastUse > FRESH_FOR_MS) workspaces.refresh();
    const result = work();
    lastUse = Date.now();
    return result;
  };
}
