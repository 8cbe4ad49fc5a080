// Writes the members that a managed class gains. `names.ts` says what each is for.
import type { ts as TS } from "ts-morph";
import { branch, call, constant, logic, member, primary, run, stable, text, TRUE } from "../ir/build.js";
import type { Expr, Stmt } from "../ir/nodes.js";
import { constructInFrame } from "../lower/constructors.js";
import { canName, copy, frameVariable } from "../lower/copies.js";
import { initEmbedded } from "../lower/embedded.js";
import { lower } from "../lower/expressions.js";
import { affords, attempt } from "../lower/inline.js";
import { copyingLooseKeys, copyingUnnamedKeys, withMethodsUnbound } from "../lower/other-keys.js";
import { expectOwnClass } from "../lower/class-changes.js";
import { building } from "../lower/ownership.js";
import { clearReferences } from "../lower/clearing.js";
import { detachArguments } from "../lower/overlap.js";
import { needsOwnCall } from "../model/halves.js";
import { type Module, record } from "../lower/scope.js";
import { classReference, type Site, uninit } from "../lower/shapes.js";
import { prepare } from "../lower/prepare.js";
import { boundKeys } from "../model/bound-keys.js";
import {
  baseWithMembers,
  type ClassInfo,
  constructionCode,
  constructorStem,
  effectiveConstructor,
  lineage,
  plainParameterKeys,
} from "../model/classes.js";
import { isInlinableClass } from "../model/inlinable.js";
import { accessText, isPrivateKey, isScopedKey, keyLabel } from "../model/keys.js";
import { classLayout, type Field, hasEmbedded, holdsReferences, isSealed } from "../model/layouts.js";
import { initializerMethod, runsCode } from "../model/managed.js";
import { isMarkedClass } from "../model/marks.js";
import { BLANK, CLEAR, CONSTRUCT, COPY, EMBEDDED, INIT, MAKE, UNINIT } from "../model/names.js";
import { owns } from "../model/ownership.js";
import { constructsInSlot } from "../model/self-contained.js";
import {
  indentUnit,
  isAbstract,
  isClosure,
  isIdentifierText,
  isInside,
  isReservedWord,
  memberIndent,
  unusedName,
  unwrap,
} from "../syntax.js";
import { type Code, joined, quoted } from "../text/code.js";
import { constructMembers } from "./class-construct.js";
import { blankArguments, type ManagedClass, ownFields } from "./class-fields.js";
import { forgettingNotes } from "./class-owners.js";
import { forwarded } from "./halves.js";
import { LocalNames } from "./local-names.js";
import { braced, compile, type Compiled } from "./units.js";

const SELF = stable("this");

export function generatedMembers(module: Module, managed: ManagedClass): Code[] {
  const { project } = module;
  const { info, layout } = managed;
  const writer = new MemberWriter(module, managed);
  const isMarked = isMarkedClass(project, info.node);
  const members = isMarked ? [writer.uninitHalf(), writer.initHalf()] : [];
  if (plainParameterKeys(project, info))
    return isMarked && constructsInSlot(project, info.node)
      ? [...members, ...constructMembers(module, managed)]
      : members;
  members.push(writer.make(), writer.blank(), ...ownFields(module, managed).flatMap((field) => writer.initial(field)));
  if (isMarked) members.push(...constructMembers(module, managed));
  if ((isSealed(layout) || hasEmbedded(layout)) && !owns(project, layout))
    members.push(writer.copy(), writer.embeddedKeys());
  if (isSealed(layout) && holdsReferences(project, layout)) members.push(writer.clear());
  return members;
}

/** The real constructor's init half. `parameters` are its own, after the slot. */
export function compileClassInit(
  module: Module,
  { info, layout }: Pick<ManagedClass, "info" | "layout">,
  slot: string,
  parameters: readonly string[],
): Compiled {
  const { project } = module;
  const { node } = info;
  const target = constant(slot);
  const args = parameters.map((name) => stable(name));
  return compile(module, node, (scope) => {
    const { unit } = scope;
    const owner = (): Expr => classReference(siteIn(module, node), node) as Expr;
    const construct = (): void => {
      const clearing = copyingUnnamedKeys(scope, target, layout, node);
      // The constructor may be about to read those keys from an argument.
      if (clearing.length > 0) unit.emit(...branch(isNoneOf(target, parameters), clearing));
      // The slot may be a subclass's instance, whose own constructor takes other arguments. V8 only inlines the plain call.
      const [own, wanted] = [member(target, `.${CONSTRUCT}`), member(owner(), `.prototype.${CONSTRUCT}`)];
      const borrowing = run(call(member(wanted, ".call"), [target, ...args]));
      unit.emit(...copyingLooseKeys(scope, target, layout, node));
      const calling = branch(text("read", own, " === ", wanted), [run(call(own, args))], [borrowing]);
      withMethodsUnbound(scope, target, node, owner(), calling);
    };
    if (owns(project, layout)) {
      expectOwnClass(scope, { target, layout }, layout, node);
      building(scope, node, { target, layout }, construct);
    } else if (constructsInSlot(project, node)) {
      const constructorNode = effectiveConstructor(info);
      if (constructorNode && !needsOwnCall(project, constructorNode))
        detachArguments(scope, { object: target, layout }, constructorNode, parameters);
      construct();
    } else {
      const canInline =
        isInlinableClass(project, node) &&
        !parameters.at(-1)?.startsWith("...") &&
        affords(scope, node, constructionCode(project, node));
      const framed = canInline
        ? attempt(scope, () => constructInFrame(scope, node, node, args, frameVariable("result")))
        : undefined;
      if (framed) record(scope, node, "framed");
      copy(
        scope,
        target,
        framed ?? unit.keep(primary("any", "new ", owner(), "(", ...joined(args, ", "), ")"), "result"),
        // An abstract class's half fills its own share of a subclass's instance.
        isAbstract(project.ts, node) ? { ...layout, isByFields: true } : layout,
        node,
      );
    }
    unit.emit({ kind: "exit", keyword: "return", value: target });
  });
}

const isNoneOf = (target: Expr, parameters: readonly string[]): Expr =>
  parameters
    .map((name) =>
      name.startsWith("...")
        ? text("read", `!${name.slice(3)}.includes(`, target, ")")
        : text("none", `${name} !== `, target),
    )
    .reduce<Expr>((others, each) => logic("&&", others, each), TRUE);

const siteIn = (module: Module, node: TS.ClassLikeDeclaration): Site => ({
  module,
  node,
  isNeeded: true,
  ownClass: node.name ? undefined : node,
});

class MemberWriter {
  readonly #indent: string;
  readonly #step: string;
  readonly #node: TS.ClassLikeDeclaration;
  readonly #base: ClassInfo | undefined;

  constructor(
    readonly module: Module,
    readonly managed: ManagedClass,
  ) {
    const { node } = managed.info;
    this.#node = node;
    this.#step = indentUnit(module.edits.file);
    this.#indent = memberIndent(node);
    this.#base = baseWithMembers(module.project, managed.info);
  }

  #lines(head: string, lines: readonly string[]): Code {
    return `${head} {${lines.map((line) => `\n${this.#indent}${this.#step}${line.replaceAll("\t", this.#step)}`).join("")}\n${this.#indent}}`;
  }

  uninitHalf(): Code {
    const { module } = this;
    const value = module.print(uninit(siteIn(module, this.#node), this.managed.layout));
    return this.#lines(`static ${constructorStem(module.project, this.#node)}${UNINIT}()`, [`return ${value};`]);
  }

  initHalf(): Code {
    const { module, managed } = this;
    const names = new LocalNames(module, this.#node);
    const parameters = forwarded(module, names, effectiveConstructor(managed.info));
    const slot = names.parameter("slot");
    const body = braced(compileClassInit(module, managed, slot, parameters), this.#indent, names);
    return [`static ${constructorStem(module.project, this.#node)}${INIT}(${[slot, ...parameters].join(", ")}) `, body];
  }

  make(): Code {
    const { module, managed } = this;
    const { project } = module;
    const { fields } = managed.layout;
    const owner = this.#node.name?.text ?? "this";
    const taken = new Set([owner]);
    const nameFor = (hint: string): string => {
      const name = unusedName(isIdentifierText(hint) && !isReservedWord(hint) ? hint : "value", (each) =>
        taken.has(each),
      );
      taken.add(name);
      return name;
    };
    const parameters = fields.map(({ key }) => nameFor(keyLabel(key).replace("#", "")));
    const self = nameFor("self");
    const inherited = (this.#base && classLayout(project, this.#base.node)?.fields) ?? [];
    const indexOf = ({ declaration, key }: Field): number => {
      const same = fields.findIndex((field) => field.declaration === declaration);
      return same >= 0 ? same : fields.findIndex((field) => field.key === key);
    };
    const creation = `new ${owner}(${blankArguments(module, managed.info).join(", ")})`;
    const hasCode = lineage(managed.info).some((each) => runsCode(project, each) && !plainParameterKeys(project, each));
    const switching = [
      `if (${self} === void 0) {`,
      `\t${owner}.${BLANK}(true);`,
      "\ttry {",
      `\t\t${self} = ${creation};`,
      "\t} finally {",
      `\t\t${owner}.${BLANK}(false);`,
      "\t}",
      ...boundKeys(project, this.#node).map(
        (key) => `\t${self}${accessText(key)} = ${self}${accessText(key)}.bind(${self});`,
      ),
      "}",
    ];
    const passed = inherited.map((field) => parameters[indexOf(field)] ?? "void 0");
    // A subclass decides whether an abstract field exists, since it may be an accessor there.
    const stored = new Set(inherited.filter((field) => !isAbstract(project.ts, field.declaration)).map(indexOf));
    return this.#lines(`static ${MAKE}(${[...parameters, hasCode ? self : `${self} = ${creation}`].join(", ")})`, [
      ...(hasCode ? switching : []),
      ...(this.#base ? [`super.${MAKE}(${[...passed, self].join(", ")});`] : []),
      ...fields.flatMap((field, index) =>
        stored.has(index) || isAbstract(project.ts, field.declaration)
          ? []
          : [`${self}${accessText(field.key)} = ${parameters[index]};`],
      ),
      ...forgettingNotes(module, managed, self),
      `return ${self};`,
    ]);
  }

  blank(): Code {
    const { flag } = this.managed;
    return this.#lines(`static ${BLANK}(isOn)`, [
      ...(flag ? [`${flag} = isOn;`] : []),
      ...(this.#base ? [`super.${BLANK}(isOn);`] : []),
    ]);
  }

  initial({ declaration, key, embedded }: Field): Code[] {
    const { module } = this;
    const { ts } = module.project;
    const property = declaration && ts.isPropertyDeclaration(declaration) ? declaration : undefined;
    const [name, initializer] = [property && initializerMethod(module.project, property), property?.initializer];
    if (!property || !name || !initializer) return [];
    const names = new LocalNames(module, property);
    const inPlace = embedded ? names.fresh("inPlace") : "";
    const compiled = compile(module, initializer, (scope) => {
      const { unit } = scope;
      prepare(scope);
      const fill = (isInPlace: boolean): Stmt[] =>
        unit.block(() => initEmbedded(scope, { object: SELF, key, layout: embedded, inPlace: isInPlace }, initializer));
      if (embedded) unit.emit(...branch(stable(inPlace), fill(true), fill(false)));
      else if (!isClosure(ts, unwrap(ts, initializer)))
        unit.emit({ kind: "store", object: SELF, key, value: lower(scope, initializer), node: property });
      else {
        // Made inside a literal, which gives the function its name.
        const named = primary(
          "none",
          `({ ${quoted(keyLabel(key))}: `,
          lower(scope, initializer),
          ` })[${quoted(keyLabel(key))}]`,
        );
        unit.emit({ kind: "store", object: SELF, key, value: named, node: property });
      }
    });
    return [[`${name}(${inPlace}) `, braced(compiled, this.#indent, names)]];
  }

  clear(): Code {
    const { module, managed } = this;
    const compiled = compile(module, this.#node, (scope) => {
      if (this.#base) scope.unit.emit(run(call(`super.${CLEAR}?.`, [])));
      clearReferences(
        scope,
        SELF,
        managed.layout,
        managed.layout.fields.filter((field) => canName(scope, field, this.#node)),
      );
    });
    return [`${CLEAR}() `, braced(compiled, this.#indent)];
  }

  embeddedKeys(): Code {
    const parts = this.managed.layout.fields.filter(({ key, embedded }) => embedded && !isPrivateKey(key));
    const isOwn = ({ declaration }: Field): boolean => declaration !== undefined && isInside(declaration, this.#node);
    // A symbol can only be named in the class that declares it.
    const keys = new Set(
      parts.map((field) => {
        if (!isScopedKey(field.key)) return quoted(field.key);
        return isOwn(field) ? keyLabel(field.key).slice(1, -1) : `...(super.${EMBEDDED}?.() ?? [])`;
      }),
    );
    return this.#lines(`${EMBEDDED}()`, [`return [${[...keys].join(", ")}];`]);
  }

  copy(): Code {
    const { module, managed } = this;
    const names = new LocalNames(module, this.#node);
    const source = names.fresh("source");
    const baseLayout = this.#base && classLayout(module.project, this.#base.node);
    const compiled = compile(module, this.#node, (scope) => {
      if (baseLayout && isSealed(baseLayout)) scope.unit.emit(run(call(`super.${COPY}`, [source])));
      const fields = managed.layout.fields.filter((field) => canName(scope, field, this.#node));
      copy(scope, SELF, stable(source), { ...managed.layout, fields, isByFields: true }, this.#node);
    });
    return [`${COPY}(${source}) `, braced(compiled, this.#indent, names)];
  }
}
