// The files that `placing init` makes where a project has none.
import fs from "node:fs";
import path from "node:path";
import { isTypeScript } from "../../project/paths.js";
import { findInstalled } from "../../project/installed.js";
import type { Toolchain } from "./toolchain.js";

export function newTsconfig(folder: string, { bundlers, typescript }: Toolchain, plugins: readonly object[]): string {
  const names = fs.readdirSync(folder);
  const hasFolder = names.includes("src");
  const sources = (
    hasFolder ? fs.readdirSync(path.join(folder, "src"), { recursive: true, encoding: "utf8" }) : names
  ).filter((name) => /\.[cm]?[jt]sx?$/.test(name) && !name.includes(".config."));
  // Other JavaScript beside package.json is usually a script, and no source.
  const isFlat = !hasFolder && sources.some((name) => isTypeScript(name) || /^(index|main|app)\./.test(name));
  const root = isFlat ? "." : "src";
  const output = bundlers.some(({ name }) => name !== "vitest")
    ? { module: "preserve", isolatedModules: true, noEmit: true }
    : { module: "nodenext", rootDir: root, outDir: "dist", sourceMap: true };
  const compilerOptions = {
    strict: true,
    target: "es2022",
    lib: ["es2022", "esnext.disposable", "dom"],
    // From TypeScript 6 on, no types are global unless they are named.
    ...((typescript?.major ?? 0) >= 6 && findInstalled("@types/node", folder) && { types: ["node"] }),
    skipLibCheck: true,
    ...((hasFolder || isFlat) && sources.length > 0 && !sources.some(isTypeScript) && { allowJs: true }),
    ...output,
    plugins,
  };
  return `${JSON.stringify({ compilerOptions, include: [root] }, undefined, 2)}\n`;
}

export const newViteConfig = (): string => `import placing from "placing/vite";

export default {
  plugins: [placing()],
};
`;

export const newIndexHtml = (): string => `<!doctype html>
<meta charset="utf-8" />
<title>App</title>
<script type="module" src="/src/main.ts"></script>
`;
