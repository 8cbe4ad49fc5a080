// Finds the packages that a project has installed.
import fs from "node:fs";
import path from "node:path";

export interface Installed {
  readonly folder: string;
  readonly version: string;
  readonly major: number;
  readonly minor: number;
}

export function findInstalled(name: string, from: string): Installed | undefined {
  const folder = path.join(from, "node_modules", name);
  const manifest = path.join(folder, "package.json");
  if (!fs.existsSync(manifest))
    return path.dirname(from) === from ? undefined : findInstalled(name, path.dirname(from));
  const { version = "0" } = JSON.parse(fs.readFileSync(manifest, "utf8")) as { version?: string };
  const [major = 0, minor = 0] = version.split(".").map(Number);
  return { folder, version, major, minor };
}
