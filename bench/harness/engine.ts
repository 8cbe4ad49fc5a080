import { execFileSync } from "node:child_process";

/** A program that runs JavaScript as Node does. */
export interface Engine {
  readonly path: string;
  /** Such as "Node 20.20.2". */
  readonly name: string;
}

// Bun claims a version of Node too.
const PRINT_NAME = `const { bun, node } = process.versions; console.log(bun ? "Bun " + bun : "Node " + node)`;

export function identifyEngine(path: string): Engine {
  const name = execFileSync(path, ["-e", PRINT_NAME], { encoding: "utf8" }).trim();
  if (!/^(Node|Bun) \d/.test(name)) throw new Error(`${path} is neither Node nor Bun.`);
  return { path, name };
}
