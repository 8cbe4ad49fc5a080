// Gives generated code its module-level names: what is in scope, what can be imported, and helpers of its own.
// A name is only imported or declared once code that uses it is printed.
import type { ts as TS } from "ts-morph";
import { member, primary, stable } from "../ir/build.js";
import type { Expr, Name } from "../ir/nodes.js";
import { isCommonScript } from "../model/commonjs.js";
import { accessText } from "../model/keys.js";
import { declaredName, isReassigned, resolveAlias, throughExports, variableOf } from "../model/symbols.js";
import type { Project } from "../project.js";
import { isIdentifierText, isReservedWord, unusedName } from "../syntax.js";
import { type Code, quoted } from "../text/code.js";
import {
  closureAvoiding,
  closureOf,
  exportsOf,
  type Import,
  importsOf,
  isImportedType,
  isQuiet,
  loadedBy,
  relativeSpecifier,
  requiredNames,
  showsWhenLoaded,
  standsForMany,
} from "./modules.js";

export class Linker {
  /** Every generated name so far, so that a local one and a module-level one never meet. */
  readonly localNames = new Set<string>();
  readonly moduleNames = new Set<string>();
  readonly imports: { readonly specifier: string; readonly binding: string }[] = [];
  readonly helpers: Code[] = [];
  readonly #files = new Map<string, TS.SourceFile>();
  readonly #names = new Map<unknown, Name>();
  #words: Set<string> | undefined;

  constructor(
    readonly project: Project,
    readonly file: TS.SourceFile,
  ) {}

  freshName(hint: string): string {
    const words = (this.#words ??= new Set(this.file.text.match(/[\p{ID_Continue}$]+/gu)));
    const isTaken = (name: string): boolean =>
      words.has(name) ||
      this.localNames.has(name) ||
      this.moduleNames.has(name) ||
      isReservedWord(name) ||
      this.resolve(name, this.file) !== undefined;
    const name = unusedName(isIdentifierText(hint) ? hint : "imported", isTaken);
    this.moduleNames.add(name);
    return name;
  }

  resolve(name: string, site: TS.Node): TS.Symbol | undefined {
    const { ts, checker } = this.project;
    return checker.resolveName(name, site, ts.SymbolFlags.Value | ts.SymbolFlags.Alias, false);
  }

  /** A function or variable of this module's own. `write` declares it, in a way that is hoisted. */
  helper(key: unknown, hint: string, write: (name: string) => Code): Name {
    return this.#late(key, hint, (name) => this.helpers.push(write(name)));
  }

  /** A name for a local variable that every body made from `key` declares, and that nothing else has. */
  reserve(key: unknown, hint: string): Name {
    return this.#late(key, hint, () => undefined);
  }

  /** A built-in, though the user may have taken its name. */
  global(name: string, site: TS.Node): Expr {
    return stable(this.globalName(name, site));
  }

  /** The same as text, by default for a helper at the top of the file. */
  globalName(name: string, site: TS.Node = this.file): string {
    const isOwn = this.resolve(name, site)?.declarations?.every((node) => node.getSourceFile() === this.file);
    return isOwn ? `globalThis.${name}` : name;
  }

  /**
   * An expression for a declaration that is valid at `site`.
   * Unless `isNeeded`, it never changes the order in which modules with effects load.
   */
  refer(symbol: TS.Symbol, site: TS.Node, isNeeded = false): Expr | undefined {
    const { ts } = this.project;
    if (standsForMany(this.project, symbol)) return undefined;
    const declared = declaredName(this.project, symbol);
    const isFixed =
      !(symbol.flags & ts.SymbolFlags.Variable) || (declared !== undefined && !isReassigned(this.project, declared));
    const name = this.nameInScope(symbol, site, isNeeded);
    if (name) return isFixed ? stable(name) : primary("none", name);

    const declaration = symbol.valueDeclaration;
    const container = ts.findAncestor(
      declaration?.parent,
      (node) => ts.isSourceFile(node) || ts.isModuleBlock(node) || ts.isBlock(node),
    );
    if (!declaration || !container || ts.isBlock(container)) return undefined;
    if (ts.isModuleBlock(container)) {
      if (ts.isStringLiteral(container.parent.name)) return undefined;
      const namespace = this.project.checker.getSymbolAtLocation(container.parent.name);
      const owner =
        namespace && exportsOf(this.project, namespace).has(symbol) ? this.refer(namespace, site, isNeeded) : undefined;
      return owner && { ...member(owner, accessText(symbol.name)), effect: "none", isStable: isFixed };
    }
    const required = isNeeded ? this.#required(symbol, site) : undefined;
    if (required) return required;
    if (container === this.file) {
      if (!isNeeded || !declared) return undefined;
      const getter = this.helper(
        symbol,
        `outer${declared.text}`,
        (own) => `function ${own}() { return ${declared.text}; }`,
      );
      return stable("(", getter, "())");
    }
    const home = declaration.getSourceFile();
    const imported = isFixed || this.#seesChanges(home) ? this.#import(symbol, home, isNeeded) : undefined;
    return imported && (isFixed ? imported : primary("none", imported));
  }

  /** A name that a file exports only once it has been rewritten. An `export *` passes it on with `sibling`. */
  referToGenerated(file: TS.SourceFile, name: string, sibling: TS.Symbol): Expr | undefined {
    const { checker } = this.project;
    const hasStar = ({ module }: Import): boolean =>
      module !== undefined && checker.getExportsOfModule(module).includes(sibling);
    const specifier = loadedBy(this.project, this.file).find(hasStar)?.specifier ?? this.#specifierOf(file, false);
    return specifier === undefined ? undefined : this.importFrom(specifier, name, name);
  }

  importFrom(specifier: string, exported: string, hint: string): Name {
    return this.#late(`${exported} ${specifier}`, hint, (name) => {
      const source = isIdentifierText(exported) ? exported : quoted(exported);
      this.imports.push({ specifier, binding: source === name ? name : `${source} as ${name}` });
    });
  }

  /** An import that the user only needs for types is dropped, so a use of it would load its module. */
  nameInScope(symbol: TS.Symbol, site: TS.Node, isNeeded = false): string | undefined {
    const { project } = this;
    const isIt = (other: TS.Symbol | undefined): boolean =>
      other !== undefined && resolveAlias(project, other) === symbol;
    const own = declaredName(project, symbol)?.text ?? symbol.name;
    const direct = isIdentifierText(own) ? this.resolve(own, site) : undefined;
    if (direct && !(direct.flags & project.ts.SymbolFlags.Alias) && isIt(direct)) return own;
    const isAlias = (name: TS.Identifier): boolean =>
      isIt(variableOf(project, name)) && this.resolve(name.text, site) === variableOf(project, name);
    const isUsable = (each: Import): boolean =>
      isNeeded ||
      !each.file ||
      loadedBy(project, this.file).includes(each) ||
      this.#canLoad(each.file) ||
      !showsWhenLoaded(project, each.file, this.file);
    return importsOf(project, this.file).flatMap((each) =>
      each.names.filter((name) => isAlias(name) && !isImportedType(project, each, name) && isUsable(each)),
    )[0]?.text;
  }

  /** Through a variable that `require` gives its value. That can be too early in a cycle, so it is a last resort. */
  #required(symbol: TS.Symbol, site: TS.Node): Expr | undefined {
    const { project } = this;
    for (const name of requiredNames(project, this.file)) {
      const variable = variableOf(project, name);
      if (!variable || this.resolve(name.text, site) !== variable) continue;
      const value = resolveAlias(project, variable);
      if (throughExports(project, value) === symbol) return stable(name.text);
      const members = project.checker.getPropertiesOfType(project.checker.getTypeOfSymbol(value));
      const found = members.find(
        (each) => project.checker.getTypeOfSymbol(each).getSymbol() === symbol && each.name === symbol.name,
      );
      if (found) return stable(name.text, accessText(found.name));
    }
    return undefined;
  }

  /** What an ES module imports from CommonJS is a snapshot, and so is what JavaScript puts in `module.exports`. */
  #seesChanges(home: TS.SourceFile): boolean {
    return !isCommonScript(this.project, home) && !this.#crossesTo(home);
  }

  #crossesTo(file: TS.SourceFile | undefined): boolean {
    const { CommonJS, ESNext } = this.project.ts.ModuleKind;
    return file?.impliedNodeFormat === CommonJS && this.file.impliedNodeFormat === ESNext;
  }

  #import(symbol: TS.Symbol, home: TS.SourceFile, isNeeded: boolean): Expr | undefined {
    const { project } = this;
    const hint = declaredName(project, symbol)?.text ?? symbol.name;
    const loaded = loadedBy(project, this.file);
    const from = (file: TS.SourceFile | undefined, specifier: string, exported: string): Expr => {
      const name = this.importFrom(specifier, exported, hint);
      // To Node, the default export of CommonJS is the whole module. To a bundler it is not.
      const isWhole = exported === "default" && this.#crossesTo(file);
      return isWhole ? stable("(", name, ".__esModule ? ", name, ".default : ", name, ")") : name;
    };
    const through = (imports: readonly Import[]): Expr | undefined => {
      const found = imports.find(({ module }) => exportsOf(project, module).has(symbol));
      return found && from(found.file, found.specifier, exportsOf(project, found.module).get(symbol) ?? hint);
    };
    // A module that only passes it on may be half loaded, in a cycle.
    const existing = through(loaded.filter(({ file }) => file === home)) ?? through(loaded);
    if (existing) return existing;
    const exported = exportsOf(project, project.checker.getSymbolAtLocation(home)).get(symbol);
    const specifier = exported === undefined ? undefined : this.#specifierOf(home, isNeeded);
    if (exported !== undefined && specifier !== undefined) return from(home, specifier, exported);
    return through(importsOf(project, this.file).filter(({ file }) => file && (isNeeded || this.#canLoad(file))));
  }

  #specifierOf(file: TS.SourceFile, isNeeded: boolean): string | undefined {
    const { project } = this;
    if (!project.ts.isExternalModule(this.file) || !(isNeeded || this.#canLoad(file))) return undefined;
    const isOwn = !/\.d\.[cm]?ts$/.test(file.fileName) && !project.program.isSourceFileFromExternalLibrary(file);
    const isLike = isOwn && file.impliedNodeFormat === this.file.impliedNodeFormat;
    const specifier =
      importsOf(project, this.file).find((each) => each.file === file)?.specifier ??
      (isLike ? relativeSpecifier(project, this.file, file) : undefined);
    if (specifier !== undefined) this.#files.set(specifier, file);
    return specifier;
  }

  /** The user's import that a generated one must follow: the one that loads its module, or else the last. */
  precederOf(specifier: string): Import | undefined {
    const loaded = loadedBy(this.project, this.file);
    const file = this.#files.get(specifier);
    return (
      loaded.find((each) => each.specifier === specifier) ??
      loaded.find((each) => file && each.file && closureOf(this.project, each.file).has(file)) ??
      (file && !isQuiet(this.project, file) ? loaded.at(-1) : undefined)
    );
  }

  #canLoad(file: TS.SourceFile): boolean {
    const { project } = this;
    if (loadedBy(project, this.file).some((each) => each.file === file)) return true;
    if (!closureOf(project, file).has(this.file))
      return isQuiet(project, file) || closureOf(project, this.file).has(file);
    // In a cycle it could load before this file has run, unless it has always started by then.
    const startsIt = (each: Import): boolean =>
      !!each.file &&
      closureOf(project, each.file).has(file) &&
      !closureAvoiding(project, each.file, file).has(this.file);
    return (
      closureOf(project, this.file).has(file) && (isQuiet(project, file) || loadedBy(project, this.file).some(startsIt))
    );
  }

  #late(key: unknown, hint: string, declare: (name: string) => void): Name {
    let known = this.#names.get(key);
    let name: string | undefined;
    const resolve = (): string => {
      if (name === undefined) declare((name = this.freshName(hint)));
      return name;
    };
    if (!known) this.#names.set(key, (known = { kind: "name", resolve }));
    return known;
  }
}
