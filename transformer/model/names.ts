// The names of generated members. Libraries publish code that has them, so they are part of the stored format.
import type { ts as TS } from "ts-morph";

export const UNINIT = "Uninit";
export const INIT = "Init";

/** Like the init half, but an existing object that the function returns is passed on, and not copied. */
export const INTO = "$into";

/** Static: the stem of the real constructor's pair, where a `static new` has taken the usual one. */
export const REAL = "placing$new";
/** Static: an instance with the given fields, for which none of the user's code has run. */
export const MAKE = "placing$make";
/** Static: switches the constructors of a class and its ancestors off and on. */
export const BLANK = "placing$blank";
/** The start of the name of a method that gives one field its initial value. */
export const INITIAL = "placing$initial";
/** Runs the constructor again, storing each field as it goes. */
export const CONSTRUCT = "placing$construct";
/** The rest of that, where the fields must be set before the parameters are bound. */
export const FINISH = "placing$finish";
/** Copies another instance into this one, for code that can't reach its fields or doesn't know them. */
export const COPY = "placing$copy";
/** Gives the keys of the embedded fields, so that a subclass's other fields can be copied too. */
export const EMBEDDED = "placing$embedded";

export const STUB_BODY = `{ throw "placing"; }`;

/** Whether a function only gives a generated name its type. */
export function isStub(node: TS.FunctionLikeDeclaration): boolean {
  const { body } = node;
  return body !== undefined && body.end - body.pos <= STUB_BODY.length + 1 && body.getText() === STUB_BODY;
}

/** The start of the name under which one dispose hook reaches the other, as it was before it was wrapped. */
export const HOOK = "placing$";

/** The start of the name of a getter through which the runtime reads an owned `#private` field. */
export const OWNED = "placing$owned";
/** Drops the references in `#private` fields, for a pool. On an `Init` it is the function that does so for its type. */
export const CLEAR = "placing$clear";
/** On an `Init`, beside `MAKE`: builds the value in a slot. */
export const FILL = "placing$fill";
/** On an `Init` of a plain object or a tuple: the keys that it fills, so that a wider target's others can be cleared. */
export const KEYS = "placing$keys";
/** On an `Init`: `false` if it gives its target a class itself. Otherwise the class of its slot, once that is known. */
export const CLASS = "placing$class";
/** On an `Init`: its value may be built in a slot of its own and then copied, as nothing can hold on to that slot. */
export const APART = "placing$apart";
/** On a pool: gives a slot, and then learns whether it was filled. */
export const TAKE = "placing$take";
export const SETTLE = "placing$settle";
/** On an array that `array` has filled: the elements that are parts of it, and the function that copies them. */
export const PARTS = "placing$parts";
export const COPY_TO = "placing$copyTo";

/** On a box: checks that it is empty, and gives the place that it keeps for a value. */
export const OPEN = "placing$open";
/** On a box: takes its new value. */
export const HOLD = "placing$hold";
