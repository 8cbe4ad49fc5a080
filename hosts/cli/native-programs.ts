// Opens a project in TypeScript 7, with some files' text replaced.
import { createRequire } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { type Overlay, overlayView, realpathOf } from "../project/overlay.js";
import { shown } from "../project/paths.js";
import { SetupError } from "../setup-error.js";
import type { Installed } from "../project/installed.js";
import type { EarlyModules, NativeChecker, NativeModules, NativeProgram } from "./native-api.js";

/** The program lasts until `use` returns. */
export type OpenProject<Program> = <Result>(
  tsconfig: string,
  files: Overlay,
  use: (program: Program) => Result,
) => Result;

async function load({ folder }: Installed, entries: readonly string[]): Promise<unknown> {
  const { resolve } = createRequire(path.join(folder, "package.json"));
  return Object.assign({}, ...(await Promise.all(entries.map((name) => import(pathToFileURL(resolve(name)).href)))));
}

function programOf<Program>(tsconfig: string, project: { readonly program: Program } | undefined): Program {
  if (!project) throw new SetupError(`TypeScript can't open ${shown(tsconfig)}.`);
  return project.program;
}

export async function loadNative(installed: Installed): Promise<OpenProject<NativeProgram>> {
  const native = (await load(installed, ["typescript/sync", "typescript/fs"])) as NativeModules;
  return (tsconfig, files, use) => {
    const api = new native.API({ cwd: path.dirname(tsconfig) });
    try {
      const fileSystem = native.createFileSystemLayer([...files]);
      const snapshot = api.createSnapshot({ openProjects: [tsconfig], fileSystem });
      return use(programOf(tsconfig, snapshot.getConfiguredProject(tsconfig)));
    } finally {
      api.close();
    }
  };
}

/** For 7.0, whose API has another shape. */
export async function loadEarlyNative(installed: Installed): Promise<OpenProject<NativeChecker>> {
  const native = (await load(installed, ["typescript/unstable/sync"])) as EarlyModules;
  return (tsconfig, files, use) => {
    const { readFile, directoryExists } = overlayView(files);
    // `undefined` leaves the answer to the disk.
    const fs = {
      readFile,
      fileExists: (fileName: string): true | undefined => readFile(fileName) !== undefined || undefined,
      directoryExists: (folder: string): true | undefined => directoryExists(folder) || undefined,
      realpath: realpathOf,
    };
    const api = new native.API({ cwd: path.dirname(tsconfig), fs });
    try {
      const snapshot = api.updateSnapshot({ openProjects: [tsconfig] });
      const result = use(programOf(tsconfig, snapshot.getProject(tsconfig)));
      snapshot.dispose();
      // It has nothing to save, and may answer a gentler signal with "context canceled" on the user's terminal.
      api.client?.channel?.child?.kill("SIGKILL");
      return result;
    } finally {
      api.close();
    }
  };
}
