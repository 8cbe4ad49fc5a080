// The compiler settings under which a program must behave the same.
import ts from "typescript";

export type ModuleFormat = "module" | "commonjs";

export interface Mode {
  readonly format: ModuleFormat;
  readonly compilerOptions: ts.CompilerOptions;
  readonly pluginOptions?: object;
}

const standard: Mode = {
  format: "module",
  compilerOptions: { target: ts.ScriptTarget.ES2022, useDefineForClassFields: true },
};

export const modes = {
  standard,
  "assigned-fields": { ...standard, compilerOptions: { ...standard.compilerOptions, useDefineForClassFields: false } },
  legacy: { format: "commonjs", compilerOptions: { target: ts.ScriptTarget.ES2020, experimentalDecorators: true } },
  "no-inline": { ...standard, pluginOptions: { inline: false } },
  checks: { ...standard, pluginOptions: { checks: true } },
} satisfies Record<string, Mode>;
