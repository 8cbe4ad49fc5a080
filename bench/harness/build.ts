import { execFileSync } from "node:child_process";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { Project } from "ts-morph";
import { unmark } from "./unmark.js";

const { resolve } = createRequire(import.meta.url);

/** Builds a project with `tspc` and the plugin. */
export function buildMarked(projectDir: string, outDir: string): void {
  rmSync(outDir, { recursive: true, force: true });
  mkdirSync(outDir, { recursive: true });
  // ts-patch looks for a plugin's name in node_modules, where this package does not hold itself.
  const plugins = [{ transform: resolve("placing/transformer"), transformProgram: true }];
  const config = {
    extends: join(projectDir, "tsconfig.json"),
    compilerOptions: { outDir, noEmit: false, plugins },
    include: [projectDir],
  };
  const configPath = join(outDir, "tsconfig.json");
  writeFileSync(configPath, JSON.stringify(config));
  execFileSync(process.execPath, [resolve("ts-patch/bin/tspc.js"), "--project", configPath], { stdio: "inherit" });
}

/** Builds the same project as it would be written without the plugin. */
export function buildUnmarked(projectDir: string, outDir: string): void {
  rmSync(outDir, { recursive: true, force: true });
  const project = new Project({
    tsConfigFilePath: join(projectDir, "tsconfig.json"),
    skipFileDependencyResolution: true,
    compilerOptions: {
      outDir,
      noEmit: false,
      // The marked build checks the types. Here, assignments to readonly fields stand in for `place`.
      noCheck: true,
      // Defined fields start as `undefined`, after which V8 boxes every number stored: an unfairly slow baseline.
      useDefineForClassFields: false,
    },
  });
  for (const file of project.getSourceFiles()) {
    // Code that needs the runtime has no plain form.
    if (file.getImportDeclaration("placing")?.getText().includes("Pool")) project.removeSourceFile(file);
    else unmark(file);
  }
  project.emitSync();
}
