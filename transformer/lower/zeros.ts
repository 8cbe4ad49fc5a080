// Lowers `zeroed<T>()`: as the fields that a literal leaves out, or as a whole value.
import type { ts as TS } from "ts-morph";
import { constant, NULL, UNDEFINED } from "../ir/build.js";
import type { Expr } from "../ir/nodes.js";
import { keyLabel } from "../model/keys.js";
import { type Layout, layoutOf } from "../model/layouts.js";
import { typeAt } from "../model/symbols.js";
import { zeroedLayout, zeroLayout, zeroText } from "../model/zeros.js";
import { allocate, siteFor } from "./copies.js";
import { type Scope, Unreachable } from "./scope.js";
import { shapeOf, uninit } from "./shapes.js";

export function lowerZeroed(scope: Scope, node: TS.CallExpression, hint: string): Expr {
  const { project } = scope;
  const type = typeAt(project, node);
  const spread = zeroedLayout(project, node);
  const primitive = spread ? undefined : zeroText(project, type);
  const layout = spread ?? layoutOf(project, type);
  if (primitive !== undefined || !layout) return zeroConstant(primitive);
  return zerosOf(scope, layout, node, hint);
}

const zeroConstant = (code = "void 0"): Expr =>
  code === "void 0" ? UNDEFINED : code === "null" ? NULL : constant(code);

function zerosOf(scope: Scope, whole: Layout, node: TS.Node, hint: string): Expr {
  const { project, unit } = scope;
  const layout = zeroLayout(project, whole) ?? whole;
  if (layout.kind === "array") return unit.keep(uninit(siteFor(scope, node), layout), hint, node);
  const values = layout.fields.map(({ key, type, embedded, isOptional }) =>
    embedded
      ? zerosOf(scope, embedded, node, keyLabel(key))
      : isOptional
        ? UNDEFINED
        : zeroConstant(zeroText(project, type)),
  );
  const shape = shapeOf(unit, layout);
  if (!shape) throw new Unreachable();
  if (layout.classNode && !scope.parent) unit.needs.add(layout.classNode);
  return allocate(scope, shape, values, node, hint);
}
