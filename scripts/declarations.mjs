import path from "node:path";
import ts from "typescript";

/**
 * Emits the declarations of the entries and of what their types import, with comments: the core reads tags in them.
 * @param {string} root
 * @param {readonly string[]} entries
 * @returns {Map<string, string>} the texts, by name relative to `root`
 */
export function emitDeclarations(root, entries) {
  const { config } = ts.readConfigFile(path.join(root, "tsconfig.json"), ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, root);
  const pending = new Set(entries.map((entry) => path.join(root, entry)));
  const program = ts.createProgram([...pending], {
    ...options,
    noEmit: false,
    noCheck: true,
    declaration: true,
    emitDeclarationOnly: true,
  });

  const declarations = new Map();
  for (const fileName of pending) {
    const source = program.getSourceFile(fileName);
    if (!source) throw new Error(`${fileName} is missing.`);
    const { diagnostics } = program.emit(source, (output, text) => {
      declarations.set(path.relative(root, output).replaceAll(path.sep, "/"), text);
      for (const { fileName: specifier } of ts.preProcessFile(text).importedFiles) {
        if (specifier.startsWith(".")) pending.add(path.join(fileName, "..", specifier.replace(/\.js$/, ".ts")));
      }
    });
    if (diagnostics.length > 0) throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)));
  }
  return declarations;
}
