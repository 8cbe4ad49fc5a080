// Finds the browser that the tests drive.
import fs from "node:fs";
import path from "node:path";

function findChromium(): string | undefined {
  if (process.env.CHROMIUM) return process.env.CHROMIUM;
  return (process.env.PATH ?? "")
    .split(path.delimiter)
    .flatMap((folder) => ["chromium", "chromium-browser", "google-chrome"].map((name) => path.join(folder, name)))
    .find((fileName) => fs.existsSync(fileName));
}

export const chromiumPath = findChromium();
