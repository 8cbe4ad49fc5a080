// Lets a project see the output of those that it refers to, before any of it is on disk.
import fs from "node:fs";

/** Files that have been compiled but not yet written, by name. */
export type Overlay = ReadonlyMap<string, string>;

/** Also of a file that is only in the overlay, behind a link to its package. */
export function realpathOf(fileName: string): string {
  if (fs.existsSync(fileName)) return fs.realpathSync.native(fileName).replaceAll("\\", "/");
  const slash = fileName.lastIndexOf("/");
  return slash > 0 ? realpathOf(fileName.slice(0, slash)) + fileName.slice(slash) : fileName;
}

export function overlayView(overlay: Overlay): {
  readFile(fileName: string): string | undefined;
  directoryExists(folder: string): boolean;
} {
  const names = [...overlay.keys()];
  return {
    readFile: (fileName) =>
      names.length > 0 ? (overlay.get(fileName) ?? overlay.get(realpathOf(fileName))) : undefined,
    directoryExists(folder) {
      const start = names.length > 0 ? `${realpathOf(folder)}/` : "";
      return names.some((name) => name.startsWith(start));
    },
  };
}
