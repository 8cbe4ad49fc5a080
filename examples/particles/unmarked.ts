// Serves `./module?unmarked`, and all that it imports, as it would be written without placing.
import fs from "node:fs";
import { Project } from "ts-morph";
import type { Plugin } from "vite";
import { unmark } from "../../bench/harness/unmark.ts";

const QUERY = "?unmarked";

export function unmarked(): Plugin {
  const project = new Project({ useInMemoryFileSystem: true, skipLoadingLibFiles: true });
  return {
    name: "unmarked",
    enforce: "pre",

    async resolveId(source, importer) {
      if (!importer?.endsWith(QUERY) || !source.startsWith(".")) return undefined;
      const resolved = await this.resolve(source, importer.slice(0, -QUERY.length));
      return resolved && resolved.id + QUERY;
    },

    load(id) {
      if (!id.endsWith(QUERY)) return undefined;
      const fileName = id.slice(0, -QUERY.length);
      const file = project.createSourceFile(fileName, fs.readFileSync(fileName, "utf8"), { overwrite: true });
      unmark(file);
      return file.getFullText();
    },
  };
}
