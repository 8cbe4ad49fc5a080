// Finds the values that a file gives to embedded fields.
import type { ts as TS } from "ts-morph";
import { fact } from "../project.js";
import { writerOf } from "../syntax.js";
import { type Layout, layoutOf } from "./layouts.js";
import { embeddedValues, plansIn } from "./literals.js";
import { markersIn } from "./marks.js";
import { sitesIn } from "./sites.js";
import { typeAt } from "./symbols.js";

interface EmbeddedValue {
  readonly value: TS.Expression;
  /** The field's. */
  readonly layout: Layout | undefined;
}

export const embeddedValuesIn = fact((project, file: TS.SourceFile): EmbeddedValue[] => {
  const { ts } = project;
  const into = (field: TS.Node, value: TS.Expression | undefined): EmbeddedValue[] =>
    value ? [{ value, layout: layoutOf(project, typeAt(project, field)) }] : [];
  const given = [...plansIn(project, file)].flatMap(([node, layout]) => embeddedValues(project, node, layout));
  const initializers = markersIn(project, file).flatMap(({ name, target }) =>
    name === "placing" && ts.isPropertyDeclaration(target) ? into(target, target.initializer) : [],
  );
  const assigned = sitesIn(project, file).embeddedWrites.flatMap((access) => {
    const writer = writerOf(ts, access);
    return writer && ts.isBinaryExpression(writer) ? into(access, writer.right) : [];
  });
  return [...given, ...initializers, ...assigned];
});
