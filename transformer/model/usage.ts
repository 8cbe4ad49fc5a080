// Says what a function does with an object that it is given, through the functions that it passes it to.
import type { ts as TS } from "ts-morph";
import { type Fact, gathered, type Project } from "../project.js";
import { type Access, containsOwn, type FunctionNode } from "../syntax.js";
import type { Reading, Touch } from "./key-uses.js";
import { Tracer } from "./tracer.js";

/** A parameter or a variable, a field's value where it is read, or the code whose `this` is meant. */
export type Holder = ThisOwner | TS.ParameterDeclaration | TS.VariableDeclaration | TS.BindingElement | Access;
export type ThisOwner = FunctionNode | TS.PropertyDeclaration;

/** Where it escapes, for some of the escapes. */
export interface Escape {
  /** The value, or the parameter property that keeps it. */
  readonly at: TS.Node;
  readonly isCaptured?: boolean;
}

/** `addsKey` is a write that may be to a key that its type lacks. A function here is one that may return the object. */
export type Use = "escapes" | "writes" | "addsKey" | FunctionNode | Reading | Touch | Escape;

export const isEscape = (use: Use): use is Escape => typeof use === "object" && "at" in use;
export const isReading = (use: Use): use is Reading => typeof use === "object" && "key" in use;
export const isTouch = (use: Use): use is Touch => typeof use === "string" && /^[gs]et /.test(use);

/** Follows the object and its embedded parts. */
export const usesOf = usageFact("parts");
/** Follows every object that can be reached from it. */
export const deepUsesOf = usageFact("deep");
const usesAsCopy = usageFact("copy");

/** Whether nothing that the object leads to is changed or kept, so that a real copy of it would serve as well. */
export function isOnlyRead(project: Project, holder: Holder): boolean {
  const uses = usesAsCopy(project, holder);
  return !uses.has("escapes") && !uses.has("writes");
}

/** `copy` follows all that `deep` does, but allows the uses that only need the object to be a real one. */
export type Mode = "parts" | "deep" | "copy";

function usageFact(mode: Mode): Fact<Holder, ReadonlySet<Use>> {
  return gathered<Holder, Use>((project, holder) => new Tracer(project, mode).trace(holder));
}

export function usesArguments(project: Project, fn: FunctionNode): boolean {
  const { ts } = project;
  const mentions = (node: TS.Node): boolean =>
    ts.isIdentifier(node)
      ? node.text === "arguments" || node.text === "eval"
      : node !== fn && ts.isArrowFunction(node) && usesArguments(project, node);
  return /\b(arguments|eval)\b/.test(fn.getText()) && containsOwn(ts, fn, mentions);
}
