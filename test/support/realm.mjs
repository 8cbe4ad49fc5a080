// The child process of run.ts. Each program gets a new realm, because hidden classes are shared within one.
import path from "node:path";
import { setImmediate } from "node:timers/promises";
import util from "node:util";
import vm from "node:vm";
import * as engine from "./engine.mjs";

let uncaught;
process.on("unhandledRejection", (error) => (uncaught ??= describe(error)));

process.on("message", async ({ files, entry, format }) => {
  const output = [];
  uncaught = undefined;
  try {
    const load = format === "module" ? importModule : requireModule;
    await load(entry, files, createRealm(output));
    await setImmediate();
  } catch (error) {
    uncaught = describe(error);
  }
  process.send({ output, error: uncaught });
});

function describe(error) {
  return util.inspect(error).replace(/\n +at .*(node:|realm\.mjs).*/g, "");
}

function createRealm(output) {
  // A contextified global is read through interceptors, which keeps `Math.sqrt` from being optimised.
  const realm = vm.createContext(vm.constants.DONT_CONTEXTIFY);
  realm.console = { log: (...values) => void output.push(...util.format(...values).split("\n")) };
  return realm;
}

function resolve(specifier, importer, files) {
  const name = specifier.startsWith(".")
    ? path.posix.join(path.posix.dirname(importer), specifier)
    : specifier.replace(/^placing\/\w+$/, "placing");
  if (name !== "engine" && !(name in files)) throw new Error(`Cannot find "${specifier}", imported by ${importer}.`);
  return name;
}

async function importModule(entry, files, context) {
  const engineModule = new vm.SyntheticModule(
    Object.keys(engine),
    () => Object.entries(engine).forEach(([name, value]) => engineModule.setExport(name, value)),
    { context },
  );
  const modules = new Map([["engine", engineModule]]);
  const load = (name) => {
    if (!modules.has(name)) modules.set(name, new vm.SourceTextModule(files[name], { context, identifier: name }));
    return modules.get(name);
  };
  const main = load(resolve(entry, "the test", files));
  await main.link((specifier, importer) => load(resolve(specifier, importer.identifier, files)));
  await main.evaluate();
}

function requireModule(entry, files, parsingContext) {
  const modules = new Map([["engine", { exports: engine }]]);
  const load = (name) => {
    if (!modules.has(name)) {
      const module = { exports: {} };
      modules.set(name, module);
      const body = vm.compileFunction(files[name], ["module", "exports", "require"], {
        parsingContext,
        filename: name,
      });
      body(module, module.exports, (specifier) => load(resolve(specifier, name, files)));
    }
    return modules.get(name).exports;
  };
  load(resolve(entry, "the test", files));
}
