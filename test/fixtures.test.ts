// Runs fixtures/. A test's name is "<mode or snapshots> <group>/<fixture>", so `-t` picks any of the three.
import path from "node:path";
import { describe, expect, test, type TestContext } from "vitest";
import { compile, formatDiagnostic, type Compilation, type CompileOptions, type Reported } from "./support/compile.js";
import { expectedDiagnostics, expectedOutput, library, readFixtures, type Fixture } from "./support/fixtures.js";
import { modes } from "./support/modes.js";
import { run } from "./support/run.js";

const fixtures = readFixtures();
const isRejected = (fixture: Fixture) => fixture.name.startsWith("diagnostics/");
const ownFiles = (fixture: Fixture) => Object.keys(fixture.files);

/** Gives a suite's fixtures one program, made on first use from those that `-t` left in. */
function compiler(options: CompileOptions) {
  const canShare = (fixture: Fixture) => !isRejected(fixture) && !fixture.pluginOptions;
  const compileAll = (chosen: Fixture[], pluginOptions?: object) =>
    compile(Object.assign({}, library, ...chosen.map((fixture) => fixture.files)), { ...options, pluginOptions });
  let shared: Compilation | "crashed" | undefined;

  return (fixture: Fixture, { task }: TestContext): Compilation => {
    if (canShare(fixture) && !shared) {
      const selected = new Set(task.suite?.tasks.filter(({ mode }) => mode === "run").map(({ name }) => name));
      try {
        shared = compileAll(fixtures.filter((each) => canShare(each) && selected.has(each.name)));
      } catch {
        // Compiled one by one, the fixture at fault throws this again and the others pass.
        shared = "crashed";
      }
    }
    if (canShare(fixture) && typeof shared === "object") return shared;
    return compileAll([fixture], fixture.pluginOptions);
  };
}

for (const [modeName, mode] of Object.entries(modes)) {
  describe(modeName, { timeout: 60_000 }, () => {
    const compiled = compiler({ mode });

    for (const fixture of fixtures.filter(({ skipModes }) => !skipModes?.includes(modeName))) {
      const names = [...Object.keys(library), ...ownFiles(fixture)];

      if (isRejected(fixture)) {
        test(fixture.name, (context) => {
          const reported = compiled(fixture, context).diagnostics(names);
          const found = reported.map(({ code, at }) => (at ? `${at.file}:${at.line} ${code}` : code));
          expect(found.sort(), reported.map(formatDiagnostic).join("\n")).toEqual(expectedDiagnostics(fixture).sort());
          expect(found).not.toEqual([]);
        });
      } else {
        test(fixture.name, async (context) => {
          const compilation = compiled(fixture, context);
          expect(compilation.diagnostics(names).map(formatDiagnostic)).toEqual([]);
          const emitted = compilation.emit(names);
          const entry = `${fixture.name}/main.js`;
          context.onTestFailed(() => void (process.env.SHOW_JS && console.log(emitted[entry])));
          const outcome = await run(emitted, { entry, format: mode.format });
          expect(outcome).toEqual({ output: expectedOutput(fixture) });
          expect(outcome.output).not.toEqual([]);
        });
      }
    }
  });
}

describe("snapshots", { timeout: 60_000 }, () => {
  const withPlugin = compiler({});
  // The decorator helpers would be the same forty lines at the top of every snapshot.
  const withoutPlugin = compiler({ plugin: false, compilerOptions: { noEmitHelpers: true, declaration: false } });

  const underlined = (diagnostic: Reported) =>
    `${formatDiagnostic(diagnostic)}\n${diagnostic.at ? `  at: ${diagnostic.at.text}\n` : ""}`;

  for (const fixture of fixtures) {
    const matchSnapshot = (text: string, name: string) =>
      expect(text).toMatchFileSnapshot(path.join(fixture.snapshotFolder, path.basename(name)));

    test(fixture.name, async (context) => {
      const after = withPlugin(fixture, context);
      if (isRejected(fixture)) {
        await matchSnapshot(after.diagnostics(ownFiles(fixture)).map(underlined).join("\n"), "diagnostics.txt");
        return;
      }
      for (const [name, text] of Object.entries(withoutPlugin(fixture, context).emit(ownFiles(fixture)))) {
        await matchSnapshot(text, name.replace(/\.js$/, ".before.js"));
      }
      for (const [name, text] of Object.entries(after.emit(ownFiles(fixture)))) {
        // The declarations of a module that exports nothing.
        if (text === "export {};\n") continue;
        await matchSnapshot(text, name.replace(/\.(js|d\.ts)$/, ".after.$1"));
      }
    });
  }
});
