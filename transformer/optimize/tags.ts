// Tells a frame value's shapes apart by a field that each was built with a constant for. Otherwise a number that only
// one shape has is merged with `undefined`, and V8 boxes it.
//
//   if (r.hit) use(r.depth);   ->   if (r_hit) use(r_depth);
import type { Allocate, Expr, Load, Shape, Variable } from "../ir/nodes.js";
import { pieces } from "../text/code.js";

export interface TagTest {
  readonly variable: Variable;
  /** Whether a value of this shape, built by one of these and not written since, can make the test come out so. */
  allows(shape: Shape, origins: readonly Allocate[], outcome: boolean): boolean;
}

export function tagTest(expr: Expr): TagTest | undefined {
  const compared = expr.kind === "text" ? expr.compares : undefined;
  const tested = expr.kind === "test" && expr.test === "truthy" ? expr.operand : undefined;
  const tag = compared && expr.kind === "text" ? expr.holes[0] : tested;
  if (tag?.kind !== "load" || tag.object.kind !== "variable") return undefined;
  const outcomeFor = (value: unknown): boolean => (compared ? (value === compared.to) === compared.isEqual : !!value);
  return {
    variable: tag.object.variable,
    allows(shape, origins, outcome) {
      const values = origins.filter((origin) => origin.shape === shape).map((origin) => constantAt(origin, tag));
      return values.length === 0 || values.some((value) => value === undefined || outcomeFor(value) === outcome);
    },
  };
}

function constantAt({ shape, values }: Allocate, { key }: Load): unknown {
  const value = values[shape.keys.indexOf(key)];
  const [code] = value?.kind === "text" && value.isConstant ? pieces(value.spans) : [];
  const isSimple = typeof code === "string" && /^(true|false|0|[1-9]\d*|"[\w -]*"|'[\w -]*')$/.test(code);
  return isSimple ? JSON.parse(code.replaceAll("'", '"')) : undefined;
}
