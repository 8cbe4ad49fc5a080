// Writes the copy of a marked class's constructor that runs on an object which exists already.
import type { ts as TS } from "ts-morph";
import { call, member, primary, run, stable } from "../ir/build.js";
import type { Expr } from "../ir/nodes.js";
import { initOwnFields, initParameterProperties, initProperties, runConstructor } from "../lower/constructors.js";
import { lowerBody } from "../lower/functions.js";
import { startingValue } from "../lower/literals.js";
import { inOrder, operandFor } from "../lower/operands.js";
import type { Module, Scope } from "../lower/scope.js";
import {
  baseWithMembers,
  type ClassInfo,
  defaultsFollowFields,
  effectiveConstructor,
  plainParameterKeys,
} from "../model/classes.js";
import { fieldSetByDecorator } from "../model/decorators.js";
import { CONSTRUCT, FINISH } from "../model/names.js";
import { indentOf, indentUnit, valueParameters } from "../syntax.js";
import { type Code, joined, quoted } from "../text/code.js";
import { lateFields, type ManagedClass } from "./class-fields.js";
import { forwarded } from "./halves.js";
import { LocalNames } from "./local-names.js";
import { braced, compile } from "./units.js";

const SELF = stable("this");

export function constructMembers(module: Module, managed: ManagedClass): Code[] {
  const { project } = module;
  const { info } = managed;
  const decorated = fieldSetByDecorator(project, info.node);
  if (decorated) return [refusal(module, info, decorated)];
  return defaultsFollowFields(project, info)
    ? [fieldsFirst(module, managed), constructorCopy(module, managed, FINISH)]
    : [constructorCopy(module, managed, CONSTRUCT)];
}

const memberIndent = ({ edits }: Module, { node }: ClassInfo): string => indentOf(node) + indentUnit(edits.file);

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
    clearLateFields(scope, managed);
    initProperties(scope, info, SELF, info.node, true);
    scope.unit.emit(run(call(member(SELF, `.${FINISH}`), passed)));
  });
  return [`${CONSTRUCT}(${passed.join(", ")}) `, braced(compiled, memberIndent(module, info), names)];
}

function clearLateFields(scope: Scope, managed: ManagedClass): void {
  for (const field of lateFields(scope.unit.module, managed)) {
    const isDeclared = managed.info.properties.some((each) => each === field.declaration);
    if (!field.embedded && !isDeclared)
      scope.unit.emit({ kind: "store", object: SELF, key: field.key, value: startingValue(scope, field) });
  }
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
      clearLateFields(scope, managed);
      initOwnFields(scope, info, SELF, site, true);
    };
    scope.fillsInPlace = true;
    scope.onSuper = (superCall) => {
      const operands = superCall.arguments.map((argument) => operandFor(scope, argument));
      constructBase(scope, info, superCall, inOrder(scope, operands));
      initOwn(superCall);
    };
    if (constructorNode)
      return lowerBody(scope, constructorNode, () => void (base || initOwn(constructorNode.body ?? constructorNode)));
    const args = passed.map((each) => stable(each));
    if (base) constructBase(scope, info, node, args);
    initOwn(node);
  });
  const own = (constructorNode ? valueParameters(project.ts, constructorNode) : []).map((parameter) =>
    edits.render((parameter.dotDotDotToken ?? parameter.name).getStart(), parameter.end),
  );
  return [`${name}(`, joined([...passed, ...own], ", "), ") ", braced(compiled, memberIndent(module, info), names)];
}

function constructBase(scope: Scope, info: ClassInfo, site: TS.Node, args: readonly Expr[]): void {
  const { project, unit } = scope;
  const { base } = info;
  if (!base || baseWithMembers(project, info)) return unit.emit(run(call(`super.${CONSTRUCT}`, args), site));
  const isSpread = args.some((argument) => argument.kind === "text" && argument.parts[0] === "...");
  const all = isSpread ? unit.keep(primary("none", "[", ...joined(args, ", "), "]"), "args", site) : undefined;
  const each = all ? (plainParameterKeys(project, base) ?? []).map((_, index) => member(all, `[${index}]`)) : args;
  const kept = each.map((argument) => unit.keep(argument, "argument", site));
  runConstructor(scope, site, base, SELF, kept);
}
