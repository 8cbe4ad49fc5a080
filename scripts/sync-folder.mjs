import fs from "node:fs";
import path from "node:path";

/**
 * Makes a folder hold just these files. Someone reading it meanwhile never finds a file missing or half written.
 * @param {string} folder
 * @param {ReadonlyMap<string, string>} files the texts, by absolute name
 */
export function syncFolder(folder, files) {
  for (const [name, text] of files) {
    if (fs.existsSync(name) && fs.readFileSync(name, "utf8") === text) continue;
    const draft = `${name}.${process.pid}.draft`;
    fs.mkdirSync(path.dirname(name), { recursive: true });
    fs.writeFileSync(draft, text);
    fs.renameSync(draft, name);
  }
  for (const entry of fs.readdirSync(folder, { recursive: true, withFileTypes: true })) {
    const name = path.join(entry.parentPath, entry.name);
    // A draft belongs to another build that is running now.
    if (entry.isFile() && !files.has(name) && !name.endsWith(".draft")) fs.rmSync(name, { force: true });
  }
}
