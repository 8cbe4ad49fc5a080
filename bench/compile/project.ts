// Writes a project to measure. It has folders of ten files, one of which uses marked code.
import fs from "node:fs";
import path from "node:path";
import { marked, unmarked, vec3, world } from "./marked-sources.js";
import { common, service, store, view } from "./plain-sources.js";

export const kinds = ["a tenth marked", "nothing marked", "nothing marked, `placing` imported"] as const;
export type Kind = (typeof kinds)[number];

const FOLDER_SIZE = 10;
const TOPICS = ["Task", "Order", "Note"];

const compilerOptions = {
  strict: true,
  target: "es2022",
  module: "nodenext",
  lib: ["es2023", "dom"],
  types: [],
  skipLibCheck: true,
  sourceMap: true,
  rootDir: "src",
  outDir: "out",
};

const usingRuntime = `import { PlacingError } from "placing";
addEventListener("error", ({ error }) => console.log(error instanceof PlacingError));
`;

/** There are three files more than `size`: the entry, the vector and the common helpers. */
export function writeProject(folder: string, size: number, kind: Kind): void {
  const spelling = kind === "a tenth marked" ? marked : unmarked;
  const plugins = [{ transform: "placing/transformer", transformProgram: true }];
  const files = new Map([
    ["package.json", JSON.stringify({ type: "module" })],
    ["tsconfig.json", JSON.stringify({ compilerOptions: { ...compilerOptions, plugins }, include: ["src"] })],
    ["tsconfig.without.json", JSON.stringify({ compilerOptions, include: ["src"] })],
    ["index.html", '<script type="module" src="/src/main.ts"></script>'],
    ["src/common.ts", common],
    ["src/vec3.ts", vec3(spelling)],
  ]);
  const main = kind === "nothing marked, `placing` imported" ? [usingRuntime] : [];
  for (let part = 0; part < size / FOLDER_SIZE; part++) {
    files.set(`src/part${part}/World${part}.ts`, world(`World${part}`, spelling));
    for (const name of TOPICS.map((topic) => topic + part)) {
      files.set(`src/part${part}/${name}Store.ts`, store(name));
      files.set(`src/part${part}/${name}Service.ts`, service(name));
      files.set(`src/part${part}/${name}View.ts`, view(name, `World${part}`));
      main.push(
        `import { ${name}View } from "./part${part}/${name}View.js";`,
        `new ${name}View().mount(document.body);`,
      );
    }
  }
  files.set("src/main.ts", main.join("\n"));

  for (const [name, text] of files) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), text);
  }
  fs.mkdirSync(path.join(folder, "node_modules"));
  fs.symlinkSync(path.join(import.meta.dirname, "../.."), path.join(folder, "node_modules/placing"), "junction");
}
