// Users' projects outside the checkout, with the packed package and a real toolchain installed.
import { execFile, spawn } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { inject } from "vitest";

export const checkout = path.join(import.meta.dirname, "../..");
export const plugin = { transform: "placing/transformer", transformProgram: true };
export const toolchains = {
  "5.9": ["typescript@5.9", "ts-patch@3"],
  "6": ["typescript@6", "ts-patch@4"],
};

export type Toolchain = keyof typeof toolchains;
type Files = Record<string, string>;

export interface Outcome {
  ok: boolean;
  /** Standard output, then standard error. */
  output: string;
}

export function run(command: string, args: string[], cwd: string) {
  return new Promise<Outcome>((resolve) => {
    execFile(command, args, { cwd, maxBuffer: 1 << 28 }, (error, stdout, stderr) =>
      resolve({ ok: !error, output: stdout + stderr || (error?.message ?? "") }),
    );
  });
}

export async function mustRun(command: string, args: string[], cwd: string) {
  const { ok, output } = await run(command, args, cwd);
  if (!ok) throw new Error(`${command} ${args.join(" ")} failed:\n${output}`);
  return output;
}

export function writeFiles(folder: string, files: Files) {
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), text);
  }
}

/** A new folder, removed when the run ends. */
export const temporaryFolder = () => fs.mkdtempSync(path.join(inject("scratch"), "folder-"));

/** Fills a folder once a run. Test files run in separate processes, so the first to make the folder does the work. */
export async function once(name: string, fill: (folder: string) => Promise<unknown>) {
  const folder = path.join(inject("scratch"), name);
  const verdict = `${folder}.verdict`;
  if (claim(folder)) {
    fs.writeFileSync(`${verdict}.draft`, await fill(folder).then(() => "", String));
    fs.renameSync(`${verdict}.draft`, verdict);
  }
  while (!fs.existsSync(verdict)) await sleep(100);
  const failure = fs.readFileSync(verdict, "utf8");
  if (failure) throw new Error(failure);
  return folder;
}

function claim(folder: string) {
  try {
    fs.mkdirSync(folder);
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "EEXIST") return false;
    throw error;
  }
}

/** The file that `npm pack` makes. */
export async function tarball() {
  const folder = await once("packed", (into) => mustRun("npm", ["pack", "--pack-destination", into], checkout));
  return path.join(folder, fs.readdirSync(folder)[0]!);
}

export async function installInto(folder: string, packages: string[]) {
  writeFiles(folder, { "package.json": JSON.stringify({ private: true, type: "module" }) });
  await mustRun("npm", ["install", "--prefer-offline", "--no-audit", "--no-fund", ...packages], folder);
}

const tspcIn = (root: string) => path.join(root, "node_modules/ts-patch/bin/tspc.js");

/** A folder with the packed package and a toolchain in its node_modules. */
export function installed(toolchain: Toolchain = "5.9") {
  return once(`typescript-${toolchain}`, async (root) => {
    await installInto(root, [await tarball(), ...toolchains[toolchain]]);
    // The first run patches the compiler and caches it, under a lock that runs side by side would time out on.
    await mustRun(process.execPath, [tspcIn(root), "--version"], root);
  });
}

export interface ProjectOptions {
  toolchain?: Toolchain;
  /** A folder with the package and a toolchain installed, to use in place of the shared one. */
  root?: string;
  compilerOptions?: object;
  type?: "module" | "commonjs";
}

export const defaultCompilerOptions = {
  strict: true,
  target: "es2022",
  module: "nodenext",
  lib: ["es2023"],
  types: [],
  skipLibCheck: true,
  rootDir: "src",
  outDir: "out",
  plugins: [plugin],
};

/** A project with the plugin turned on, which builds src/ to out/. Names in `files` are relative to the project. */
export async function createProject(files: Files, options: ProjectOptions = {}) {
  const root = options.root ?? (await installed(options.toolchain));
  const folder = fs.mkdtempSync(path.join(root, "project-"));
  const compilerOptions = { ...defaultCompilerOptions, ...options.compilerOptions };
  writeFiles(folder, {
    "package.json": JSON.stringify({ type: options.type ?? "module" }),
    "tsconfig.json": JSON.stringify({ compilerOptions, include: ["src"] }),
    // Far quicker to load than the DOM's types.
    "src/console.d.ts": "declare var console: { log(...values: unknown[]): void };\n",
    ...files,
  });

  const tspcArguments = (flags: string[]) => [tspcIn(root), ...flags, ...(flags.includes("--pretty") ? [] : plain)];
  return {
    folder,
    write: (changed: Files) => writeFiles(folder, changed),
    read: (name: string) => fs.readFileSync(path.join(folder, name), "utf8"),
    has: (name: string) => fs.existsSync(path.join(folder, name)),
    node: (...args: string[]) => run(process.execPath, args, folder),
    async tspc(...flags: string[]) {
      // At start-up ts-patch waits two seconds for its cache's lock, which a busy machine can miss.
      for (let tries = 1; ; tries++) {
        const outcome = await run(process.execPath, tspcArguments(flags), folder);
        if (tries === 5 || !outcome.output.includes("Could not acquire lock")) return outcome;
      }
    },
    /** For a watcher, which gets a cache of its own and so never waits for that lock. The caller kills the process. */
    spawnTspc: (...flags: string[]) =>
      spawn(process.execPath, tspcArguments(flags), {
        cwd: folder,
        env: { ...process.env, TSP_CACHE_DIR: temporaryFolder() },
      }),
  };
}

const plain = ["--pretty", "false"];
