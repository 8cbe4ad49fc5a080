import fs from "node:fs";
import path from "node:path";

/** Absolute, with the forward slashes that the compiler uses on every system. */
export const normalised = (fileName: string): string =>
  path.resolve(fileName.replaceAll("\\", "/")).replaceAll("\\", "/");

/** As a message shows it. */
export const shown = (fileName: string): string => path.relative(process.cwd(), fileName).replaceAll("\\", "/") || ".";

export const isDeclaration = (fileName: string): boolean => /\.d\.([^./]+\.)?[cm]?ts$/.test(fileName);

export const isTypeScript = (fileName: string): boolean => /\.[cm]?tsx?$/.test(fileName) && !isDeclaration(fileName);

/** Whether the plugin may have to change a file. A package's JavaScript has been built already. */
export const isSource = (fileName: string): boolean =>
  isTypeScript(fileName) || (/\.[cm]?jsx?$/.test(fileName) && !/[\\/]node_modules[\\/]/.test(fileName));

/** A linked package is outside node_modules, and only the declarations beside its JavaScript show that it is output. */
export const isBuilt = (fileName: string): boolean =>
  /\.[cm]?js$/.test(fileName) && fs.existsSync(fileName.replace(/\.([cm]?)js$/, ".d.$1ts"));
