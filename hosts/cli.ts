#!/usr/bin/env node
// The `placing` command. It exits with 0 on success, 1 if the project has errors, and 2 if it was called wrongly.
import fs from "node:fs";
import path from "node:path";
import { Command, CommanderError } from "commander";
import { TooDeepError } from "../transformer/overflow.js";
import { build } from "./cli/build.js";
import { expandCommand, explainCommand } from "./cli/inspect.js";
import { init } from "./cli/init.js";
import { shown } from "./project/paths.js";
import { SetupError } from "./setup-error.js";

const { version } = JSON.parse(fs.readFileSync(path.join(import.meta.dirname, "../../../package.json"), "utf8")) as {
  version: string;
};

const program = new Command("placing")
  .description("Makes value-style TypeScript allocation-free.")
  .version(version, "-v, --version")
  .showHelpAfterError("Run `placing --help` for the commands.")
  .exitOverride();

const command = (name: string, description: string): Command =>
  program.command(name).description(description).option("-p, --project <path>", "a tsconfig, or a folder that has one");
const finish = (isFine: boolean): void => void (process.exitCode = isFine ? 0 : 1);

program
  .command("init")
  .description("set up the project in this folder for the tools that it uses")
  .action(() => init(process.cwd()));
command("build", "compile the project, and those that it refers to, with its own TypeScript").action(
  async ({ project }: { project?: string }) => finish(await build(project, true)),
);
command("check", "report the same errors as build, and write nothing").action(
  async ({ project }: { project?: string }) => finish(await build(project, false)),
);
command("expand <file>", "print a file as the plugin rewrites it")
  .option("--diff", "show the emitted JavaScript before and after")
  .action(async (file: string, flags: { project?: string; diff?: boolean }) =>
    finish(await expandCommand(file, flags)),
  );
command("explain <file>", "list each marked call as in the frame, placed or allocated, with the reason")
  .option("--json", "print a JSON array")
  .action(async (file: string, flags: { project?: string; json?: boolean }) =>
    finish(await explainCommand(file, flags)),
  );

process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  // As when the output is piped to `head`.
  if (error.code === "EPIPE") return;
  console.error(describe(error));
  process.exit(1);
});

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else {
    console.error(describe(error));
    process.exitCode = 1;
  }
}

function describe(error: unknown): unknown {
  if (error instanceof RangeError && error.message.includes("call stack"))
    return new SetupError("A file is nested too deeply for TypeScript.").message;
  if (error instanceof TooDeepError) return `${shown(error.fileName)}${error.message.slice(error.fileName.length)}`;
  const isFromSystem = error instanceof Error && "syscall" in error;
  return error instanceof SetupError || error instanceof SyntaxError
    ? error.message
    : isFromSystem
      ? new SetupError(error.message).message
      : error;
}
