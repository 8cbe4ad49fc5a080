import { availableParallelism, cpus, type } from "node:os";

export function describeMachine(): string {
  return `${cpus()[0]?.model ?? "An unknown processor"}, ${availableParallelism()} cores, ${type()} ${process.arch}`;
}
