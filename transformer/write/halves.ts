// Writes the halves of a marked function.
//
//   function vec(x) { return { x }; }   ->   function vecUninit() { return { x: 0 }; }
//                                            function vecInit(slot, x) { slot.x = x; return slot; }
import type { ts as TS } from "ts-morph";
import { call, constant, primary } from "../ir/build.js";
import type { Expr } from "../ir/nodes.js";
import { isExportedByName } from "../link/modules.js";
import { copyUnlessNullish } from "../lower/copies.js";
import { lowerInit, lowerPassingOn } from "../lower/functions.js";
import { halfOf } from "../lower/halves.js";
import { detachInputs } from "../lower/overlap.js";
import { takeClassInHalf } from "../lower/class-changes.js";
import { type Module, type Scope, Unreachable } from "../lower/scope.js";
import { classReference, uninit } from "../lower/shapes.js";
import { verbatim } from "../lower/verbatim.js";
import { markedCalled } from "../model/callees.js";
import { resultLayout, returnedBy } from "../model/constructions.js";
import { hasInstanceForm, hasPassingHalf, needsOwnCall } from "../model/halves.js";
import { accessText, memberKeyText } from "../model/keys.js";
import type { Layout } from "../model/layouts.js";
import { keyOrder } from "../model/literals.js";
import type { MarkedFunction } from "../model/marks.js";
import { initLayout } from "../model/mixed-results.js";
import { INIT, INTO, UNINIT } from "../model/names.js";
import { hasModifier, indentOf, indentUnit, isAsync, isJavaScript, thisUses, valueParameters } from "../syntax.js";
import { at, type Code, joined } from "../text/code.js";
import { LocalNames } from "./local-names.js";
import { braced, compile, type Compiled } from "./units.js";

export function writeHalves(module: Module, marked: MarkedFunction): void {
  const { project, edits } = module;
  const layout = resultLayout(project, marked.node);
  if (!layout) return;
  const gap = `\n${indentOf(marked.holder)}`;
  edits.wrap(marked.holder, (original) => {
    const halves = [uninitHalf(module, marked, layout), initHalf(module, marked, layout)];
    if (hasPassingHalf(project, marked)) halves.push(passingHalf(module, marked, layout));
    if (hasInstanceForm(project, marked)) halves.push(instanceForm(module, marked));
    return [
      original,
      marked.form === "const" && !marked.holder.getText().endsWith(";") ? ";" : "",
      halves.map((half) => [gap, at(marked.node), half]),
    ];
  });
}

function declaration(
  module: Module,
  marked: MarkedFunction,
  suffix: string,
  parameters: readonly Code[],
  body: Code,
): Code {
  const { ts } = module.project;
  const { node, form, holder } = marked;
  const name = marked.name + suffix;
  const async = suffix !== UNINIT && isAsync(ts, node) ? "async " : "";
  // The compiler would infer each half's result from the next one's, and overflow its stack on a long chain of them.
  const result = async || isJavaScript(node) ? "" : ": any";
  const list = ["(", joined(parameters, ", "), `)${result} `];
  if (form === "method" || form === "static") {
    const key = node.name && ts.isPrivateIdentifier(node.name) ? name : memberKeyText(name);
    return [form === "static" ? "static " : "", async, key, list, body];
  }
  const isExported =
    hasModifier(ts, holder, ts.SyntaxKind.ExportKeyword) ||
    (suffix === INTO && isExportedByName(module.project, marked));
  const start = isExported ? "export " : "";
  const needsArrow =
    ts.isArrowFunction(node) && (thisUses(ts, node).length > 0 || /\b(super|new\.target)\b/.test(node.getText()));
  return needsArrow
    ? [`${start}const ${name} = ${async}`, list, "=> ", body, ";"]
    : [`${start}${async}function ${name}`, list, body];
}

export function returning(module: Module, holder: TS.Node, value: Code): Code {
  const indent = indentOf(holder);
  return [`{\n${indent}${indentUnit(module.edits.file)}return `, value, `;\n${indent}}`];
}

function uninitHalf(module: Module, marked: MarkedFunction, layout: Layout): Code {
  const { project } = module;
  const { ts } = project;
  const { values } = returnedBy(project, marked.node);
  const order = keyOrder(project, values);
  const ownClass =
    marked.form === "static" && ts.isClassLike(marked.node.parent) && !marked.node.parent.name
      ? marked.node.parent
      : undefined;
  const { body } = compile(module, marked.node, (scope) => {
    const emit = (value: Expr): void => scope.unit.emit({ kind: "exit", keyword: "return", value });
    try {
      emit(uninit({ module, node: marked.holder.parent, isNeeded: true, ownClass }, layout, order));
    } catch (error) {
      // The class is another module's secret, but the function that this one passes on knows it.
      const passed = values
        .filter(ts.isCallExpression)
        .find((value) => /^(function|const|static)$/.test(markedCalled(project, value)?.form ?? ""));
      const half =
        passed &&
        halfOf(scope, passed.expression, UNINIT, () =>
          verbatim(scope, (passed.expression as TS.PropertyAccessExpression).expression),
        );
      if (!(error instanceof Unreachable)) throw error;
      // The half stands beside the function, in a scope that is no place for a diagnostic.
      if (!half) throw new Unreachable(error.missing && { ...error.missing, site: marked.node });
      emit(call(half, []));
    }
  });
  const [exit] = body;
  return declaration(
    module,
    marked,
    UNINIT,
    [],
    returning(module, marked.holder, exit?.kind === "exit" && exit.value ? module.print(exit.value) : ""),
  );
}

function ownParameters({ project, edits }: Module, { node }: MarkedFunction): Code[] {
  return valueParameters(project.ts, node).map((parameter) => edits.renderNode(parameter));
}

/** The init half's body, which `@noalloc` and `explain` look at too. */
export function compileInit(module: Module, marked: MarkedFunction, built: Layout, slot: string): Compiled {
  const layout = initLayout(module.project, marked.node) ?? built;
  return compile(module, marked.node, (scope) => {
    detachInputs(scope, { object: constant(slot), layout: built }, marked);
    takeClassInHalf(scope, marked.node, constant(slot), layout);
    lowerInit(scope, marked.node, constant(slot), layout);
  });
}

function initHalf(module: Module, marked: MarkedFunction, layout: Layout): Code {
  const names = new LocalNames(module, marked.node);
  const slot = names.parameter("slot");
  const indent = indentOf(marked.holder);
  if (!needsOwnCall(module.project, marked.node)) {
    return declaration(
      module,
      marked,
      INIT,
      [slot, ...ownParameters(module, marked)],
      braced(compileInit(module, marked, layout, slot), indent, names),
    );
  }
  const args = names.fresh("args");
  const isMember = marked.form === "method" || marked.form === "static";
  const isPrivate = marked.name.startsWith("#");
  const callee = isMember ? `this${isPrivate ? `.${marked.name}` : accessText(marked.name)}` : marked.name;
  const wait = isAsync(module.project.ts, marked.node) ? "await " : "";
  const copying = (scope: Scope): void =>
    scope.unit.emit({
      kind: "exit",
      keyword: "return",
      value: copyUnlessNullish(
        scope,
        constant(slot),
        primary("any", `${wait}${callee}(...${args})`),
        initLayout(module.project, marked.node) ?? layout,
        marked.node,
      ),
    });
  return declaration(
    module,
    marked,
    INIT,
    [slot, `...${args}`],
    braced(compile(module, marked.node, copying), indent, names),
  );
}

export function compilePassing(module: Module, marked: MarkedFunction, layout: Layout, slot: string): Compiled {
  return compile(module, marked.node, (scope) => lowerPassingOn(scope, marked.node, constant(slot), layout));
}

function passingHalf(module: Module, marked: MarkedFunction, layout: Layout): Code {
  const names = new LocalNames(module, marked.node);
  const slot = names.parameter("slot");
  const body = braced(compilePassing(module, marked, layout, slot), indentOf(marked.holder), names);
  return declaration(module, marked, INTO, [slot, ...ownParameters(module, marked)], body);
}

/** Parameters that only pass their arguments on. */
export function forwarded(
  { project }: Module,
  names: LocalNames,
  fn: TS.FunctionLikeDeclaration | undefined,
): string[] {
  const { ts } = project;
  if (fn && needsOwnCall(project, fn)) return [`...${names.fresh("args")}`];
  const parameters = fn ? valueParameters(ts, fn) : [];
  return parameters.map(
    ({ name, dotDotDotToken }) =>
      (dotDotDotToken ? "..." : "") + names.parameter(ts.isIdentifier(name) ? name.text : "argument", name),
  );
}

function instanceForm(module: Module, marked: MarkedFunction): Code {
  const owner = marked.node.parent as TS.ClassLikeDeclaration;
  const parameters = forwarded(module, new LocalNames(module, marked.node), marked.node);
  const reference = owner.name && classReference({ module, node: owner, isNeeded: true }, owner);
  const name = marked.name + INIT;
  const value = `${reference ? module.print(reference) : "this.constructor"}${accessText(name)}(${["this", ...parameters].join(", ")})`;
  return [memberKeyText(name), `(${parameters.join(", ")}) `, returning(module, marked.holder, value)];
}
