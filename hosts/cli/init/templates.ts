// The files that `placing init` makes where a project has none.
import fs from "node:fs";
import type { Toolchain } from "./toolchain.js";

export function newTsconfig(folder: string, { bundlers }: Toolchain, plugins: readonly object[]): string {
  const files = fs.readdirSync(folder);
  const isFlat =
    !files.includes("src") && files.some((name) => /\.[cm]?tsx?$/.test(name) && !name.includes(".config."));
  const root = isFlat ? "." : "src";
  const output = bundlers.some(({ name }) => name !== "vitest")
    ? { module: "preserve", isolatedModules: true, noEmit: true }
    : { module: "nodenext", rootDir: root, outDir: "dist", sourceMap: true };
  const compilerOptions = {
    strict: true,
    target: "es2022",
    lib: ["es2022", "esnext.disposable", "dom"],
    skipLibCheck: true,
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
