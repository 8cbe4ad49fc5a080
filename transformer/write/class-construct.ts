// Writes the copy of a marked class's constructor that runs on an object which exists already.
import type { ts as TS } from "ts-morph";
import { branch, call, member, primary, run, stable, text, UNDEFINED } from "../ir/build.js";
import type { Expr } from "../ir/nodes.js";
import { initOwnFields, initParameterProperties, initProperties, runConstructor } from "../lower/constructors.js";
import { copy } from "../lower/copies.js";
import { lower } from "../lower/expressions.js";
import { lowerBody } from "../lower/functions.js";
import { startingValue } from "../lower/literals.js";
import { inOrder, operandFor } from "../lower/operands.js";
import type { Module, Scope } from "../lower/scope.js";
import {
  baseWithMembers,
  type ClassInfo,
  defaultsFollowFields,
  effectiveConstructor,
  isInert,
  plainParameterKeys,
} from "../model/classes.js";
import { fieldSetByDecorator } from "../model/decorators.js";
import type { Field } from "../model/layouts.js";
import { CONSTRUCT, FINISH } from "../model/names.js";
import { isSelfContained } from "../model/self-contained.js";
import {
  contains,
  isClosure,
  isNewTarget,
  memberIndent,
  returnedExpressions,
  thisUses,
  unwrap,
  valueParameters,
  walk,
} from "../syntax.js";
import { type Code, joined, quoted, replacing } from "../text/code.js";
import { lateFields, type ManagedClass } from "./class-fields.js";
import { forwarded } from "./halves.js";
import { LocalNames } from "./local-names.js";
import { braced, compile } from "./units.js";

const SELF = stable("this");

export function constructMembers(module: Module, managed: ManagedClass): Code[] {
  const { project } = module;
  const { ts } = project;
  const { info } = managed;
  const decorated = fieldSetByDecorator(project, info.node);
  if (decorated) return [refusal(module, info, decorated)];
  // A pattern may read the target. If no code can tell, it is taken apart before anything is stored.
  const hasDefault = (node: TS.Node): boolean =>
    (ts.isParameter(node) || ts.isBindingElement(node)) && !!node.initializer && !isInert(project, node.initializer);
  const hasDefaults = info.constructorNode?.parameters.some((parameter) => contains(parameter, hasDefault));
  return defaultsFollowFields(project, info) && (hasDefaults || !isSelfContained(project, info.node))
    ? [fieldsFirst(module, managed), constructorCopy(module, managed, FINISH)]
    : [constructorCopy(module, managed, CONSTRUCT)];
}

/** Not a diagnostic, since such a class works for as long as it is only made by `new`. */
function refusal(module: Module, { node }: ClassInfo, { name }: TS.PropertyDeclaration): Code {
  const owner = node.name?.text ?? "This class";
  const message = `[placing] ${owner} is built in its target, where the decorator of ${name.getText()} can't give it a value. Set the field in the constructor.`;
  return `${CONSTRUCT}() { throw new ${module.print(module.linker.global("TypeError", node))}(${quoted(message)}); }`;
}

function fieldsFirst(module: Module, managed: ManagedClass): Code {
  const { info } = managed;
  const names = new LocalNames(module, info.node);
  const passed = forwarded(module, names, info.constructorNode);
  const compiled = compile(module, info.node, (scope) => {
    scope.fillsInPlace = true;
    clearOldValues(scope, managed);
    initProperties(scope, info, SELF, info.node, true);
    scope.unit.emit(run(call(member(SELF, `.${FINISH}`), passed)));
  });
  return [`${CONSTRUCT}(${passed.join(", ")}) `, braced(compiled, memberIndent(info.node), names)];
}

/** It comes before any of the constructors' code, which may set one of these early. */
function clearOldValues(scope: Scope, managed: ManagedClass): void {
  for (const field of new Set([...lateFields(scope.unit.module, managed), ...fieldsSeenUnset(scope, managed)]))
    if (!field.embedded)
      scope.unit.emit({ kind: "store", object: SELF, key: field.key, value: startingValue(scope, field) });
}

/** An initialiser that looks at a later field must find it unset, and not as the old value left it. */
function fieldsSeenUnset({ project: { ts } }: Scope, { info, layout }: ManagedClass): Field[] {
  const looks = ({ initializer }: TS.PropertyDeclaration): boolean =>
    initializer !== undefined && !isClosure(ts, unwrap(ts, initializer)) && thisUses(ts, initializer.parent).length > 0;
  const first = info.properties.findIndex(looks);
  return (first < 0 ? [] : info.properties.slice(first))
    .filter((property) => !ts.isAutoAccessorPropertyDeclaration(property))
    .flatMap((property) => layout.fields.filter(({ declaration }) => declaration === property));
}

function constructorCopy(module: Module, managed: ManagedClass, name: typeof CONSTRUCT | typeof FINISH): Code {
  const { project, edits } = module;
  const { info } = managed;
  const { node, constructorNode, base } = info;
  const names = new LocalNames(module, constructorNode ?? node);
  const passed = constructorNode ? [] : forwarded(module, names, effectiveConstructor(info));
  const compiled = compile(module, constructorNode ?? node, (scope) => {
    const initOwn = (site: TS.Node): void => {
      if (name === FINISH) return initParameterProperties(scope, info, SELF, true);
      if (!base) clearOldValues(scope, managed);
      initOwnFields(scope, info, SELF, site, true);
    };
    scope.fillsInPlace = true;
    if (constructorNode && returnedExpressions(project.ts, constructorNode).length > 0) copyReturned(scope, managed);
    scope.onSuper = (superCall) => {
      const operands = superCall.arguments.map((argument) => operandFor(scope, argument));
      // The arguments may read the target.
      const clearing = { lower: (): Expr => (clearOldValues(scope, managed), UNDEFINED) };
      constructBase(scope, info, superCall, inOrder(scope, [...operands, clearing]).slice(0, -1));
      initOwn(superCall);
    };
    if (constructorNode)
      return lowerBody(scope, constructorNode, () => void (base || initOwn(constructorNode.body ?? constructorNode)));
    const args = passed.map((each) => stable(each));
    if (base) {
      clearOldValues(scope, managed);
      constructBase(scope, info, node, args);
    }
    initOwn(node);
  });
  const own = (constructorNode ? valueParameters(project.ts, constructorNode) : []).map((parameter) =>
    edits.render((parameter.dotDotDotToken ?? parameter.name).getStart(), parameter.end),
  );
  const body = braced(compiled, memberIndent(node), names);
  const method = [`${name}(`, joined([...passed, ...own], ", "), ") ", body];
  return constructorNode ? withoutNewTarget(module, constructorNode, method) : method;
}

/** An object that the constructor returns in the place of `this`, say from a cache, is the value to place. */
function copyReturned(scope: Scope, { layout }: ManagedClass): void {
  const { unit } = scope;
  scope.onReturn = (value, node) => {
    if (value) {
      const other = unit.keep(lower(scope, value), "other", node);
      const isOther = text("none", other, " !== this && ", other, " !== null && typeof (", other, ') === "object"');
      const copying = unit.block(() => copy(scope, SELF, other, layout, node));
      unit.emit(...branch(isOther, copying));
    }
    unit.emit({ kind: "exit", keyword: "return", value: undefined, node });
  };
}

/** A method has no `new.target`. Lowering replaces it in the body, but copies defaults and arrows as they are. */
function withoutNewTarget({ project: { ts } }: Module, constructorNode: TS.Node, method: Code): Code {
  let code = method;
  walk(constructorNode, (node) => {
    if (isNewTarget(ts, node)) code = replacing(code, node, "this.constructor");
    return node === constructorNode || ts.isArrowFunction(node) || !isClosure(ts, node);
  });
  return code;
}

function constructBase(scope: Scope, info: ClassInfo, site: TS.Node, args: readonly Expr[]): void {
  const { project, unit } = scope;
  const { base } = info;
  if (!base || baseWithMembers(project, info)) return unit.emit(run(call(`super.${CONSTRUCT}`, args), site));
  const isSpread = args.some((argument) => argument.kind === "text" && argument.spans[0] === "...");
  const all = isSpread ? unit.keep(primary("none", "[", ...joined(args, ", "), "]"), "args", site) : undefined;
  const each = all ? (plainParameterKeys(project, base) ?? []).map((_, index) => member(all, `[${index}]`)) : args;
  const kept = each.map((argument) => unit.keep(argument, "argument", site));
  runConstructor(scope, site, base, SELF, kept);
}
