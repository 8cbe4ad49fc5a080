// The variables that stand for a frame value: one for each field, and a tag that says which form it has just now.
// Every write keeps them true, so paths can meet with no code on the way.
import { assign, branch, constant, FALSE, logic, not, read, text, TRUE, ZERO } from "../ir/build.js";
import type { Expr, Shape, Stmt, Variable } from "../ir/nodes.js";
import { keyLabel } from "../model/keys.js";
import { type Facts, mayBeReal, shapesIn } from "./forms.js";

export class FrameValue {
  readonly #fields = new Map<string, Variable>();
  readonly #tag: Variable;

  constructor(
    readonly real: Variable,
    readonly shapes: readonly Shape[],
  ) {
    this.#tag = { hint: shapes.length > 1 ? "shape" : "inFrame", owner: real };
    for (const key of shapes.flatMap((shape) => shape.keys)) this.field(key);
  }

  field(key: string): Variable {
    let variable = this.#fields.get(key);
    if (!variable) this.#fields.set(key, (variable = { hint: keyLabel(key), owner: this.real, isTracked: true }));
    return variable;
  }

  /** Whether it has one of these shapes, given that it has one of the forms in `facts`. */
  is(shapes: readonly Shape[], facts: Facts): Expr {
    const possible = shapesIn(facts);
    if (shapes.length === 0) return FALSE;
    if (shapes.length === possible.length && !mayBeReal(facts)) return TRUE;
    const tag = read(this.#tag);
    if (this.shapes.length === 1) return tag;
    if (shapes.length === possible.length) return not(text("none", tag, " === 0"));
    const tests = shapes.map((shape): Expr => text("none", tag, " === ", this.#tagOf(shape)));
    return tests.reduce((left, right) => logic("||", left, right));
  }

  /** Runs the code for whichever form it has. */
  dispatch(facts: Facts, inFrame: (shape: Shape) => Stmt[], whenReal: Stmt[]): Stmt[] {
    const shapes = shapesIn(facts);
    const last = mayBeReal(facts) ? undefined : shapes.pop();
    return shapes.reduceRight(
      (rest, shape) => branch(this.is([shape], facts), inFrame(shape), rest),
      last ? inFrame(last) : whenReal,
    );
  }

  setTag(shape: Shape | undefined): Stmt {
    return assign(this.#tag, this.#tagOf(shape));
  }

  /** Marks the variables that a form doesn't use, so that their old values don't seem alive. */
  fillers(shape: Shape | undefined, isUnset = false): Stmt[] {
    const unused = [...this.#fields].filter(([key]) => !shape?.keys.includes(key)).map(([, variable]) => variable);
    const others = isUnset ? [this.real, this.#tag] : shape ? [this.real] : [];
    return [...unused, ...others].map((target) => assign(target, ZERO, undefined, true));
  }

  #tagOf(shape: Shape | undefined): Expr {
    if (this.shapes.length > 1) return constant(String(shape ? this.shapes.indexOf(shape) + 1 : 0));
    return shape ? TRUE : FALSE;
  }
}
