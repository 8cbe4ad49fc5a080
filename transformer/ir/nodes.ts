// The intermediate form: structured statements, in which everything that touches a possible frame value is explicit.
// The rest of the user's code rides along as text with holes.
import type { ts as TS } from "ts-morph";
import type { Primitive } from "../model/primitives.js";
import type { Code } from "../text/code.js";

export interface Variable {
  /** What to call it. For a part of a frame value, this follows its owner's name. */
  readonly hint: string;
  readonly owner?: Variable;
  /** The user's variable that it stands for. */
  readonly symbol?: TS.Symbol;
  /** It is declared and written by text, so it only needs a name. */
  readonly isPinned?: boolean;
  /** It may hold a frame value. */
  readonly isTracked?: boolean;
  /** It keeps its value once the code that computes it has run. */
  readonly isFixed?: boolean;
  /** It always holds an object. */
  readonly isObject?: boolean;
  /** It holds a value or its default, and so never `undefined`. */
  readonly isDefaulted?: boolean;
  /** It always holds such a value. */
  readonly primitive?: Primitive;
}

/** What evaluating text does, apart from its holes. `read` may throw, but changes nothing. */
export type Effect = "none" | "read" | "any";
export type Part = Code | Expr;

/** Like a template literal: there is one span more than there are holes, and they take turns. */
export interface Text extends TextTraits {
  readonly kind: "text";
  readonly spans: readonly Code[];
  readonly holes: readonly Expr[];
  readonly effect: Effect;
}

export interface TextTraits {
  /** It needs no parentheses as an operand. */
  readonly isPrimary?: boolean;
  /** Its one hole is printed in parentheses, where those may be needed. */
  readonly isGroup?: boolean;
  /** It has one value wherever it is in scope. */
  readonly isStable?: boolean;
  /** It is stable, and needs nothing in scope. */
  readonly isConstant?: boolean;
  /** It always gives such a value. */
  readonly primitive?: Primitive;
  /** It is `===` or `!==` of its first hole and a constant. */
  readonly compares?: { readonly to: unknown; readonly isEqual: boolean };
  /** The syntax that it has the shape of. */
  readonly source?: TS.Node;
}

export interface Read {
  readonly kind: "variable";
  readonly variable: Variable;
  /** The mention, which tells why the value escapes if it does. */
  readonly node?: TS.Node;
}

/** A module-level name that is only imported or declared if it is printed. */
export interface Name {
  readonly kind: "name";
  readonly resolve: () => string;
}

export interface Load {
  readonly kind: "load";
  readonly object: Expr;
  readonly key: string;
  readonly node?: TS.Node;
  /** It is only there to throw if the object is null. */
  readonly isProbe?: boolean;
  /** A constant that will replace `undefined`, which a frame value without the key may give at once. */
  readonly fallback?: Expr;
  /** The key is out of scope here. If the load stays, this call must not be inlined. */
  readonly blame?: TS.Node;
}

/** A test of a value's kind, such as `v instanceof C`. */
export interface Question {
  /** Nothing if only the real object can tell. */
  readonly answer: (shape: Shape) => boolean | undefined;
  readonly answerForPrimitive?: (primitive: Primitive) => boolean | undefined;
  /** How to put it to a real value, unless those all fail. It binds at least as tightly as `===`. */
  readonly ask?: (value: Expr, isNegated: boolean) => Expr;
  readonly effect: Effect;
}

export interface Test {
  readonly kind: "test";
  readonly test: "truthy" | "nullish" | "null" | "undefined" | "inFrame" | Question;
  readonly operand: Expr;
}

export interface Not {
  readonly kind: "not";
  readonly operand: Expr;
}

/** Only the truth of its value is used. */
export interface Logic {
  readonly kind: "logic";
  readonly operator: "&&" | "||";
  readonly left: Expr;
  readonly right: Expr;
}

export interface Choice {
  readonly kind: "choice";
  readonly test: Expr;
  readonly whenTrue: Expr;
  readonly whenFalse: Expr;
}

export type Expr = Text | Read | Name | Load | Test | Not | Logic | Choice;

/** The class and keys of a frame value. Equal shapes are one object. */
export interface Shape {
  readonly kind: "object" | "array" | "class";
  readonly keys: readonly string[];
  readonly classNode?: TS.ClassLikeDeclaration;
  /** The expression that makes the real object, if that can be written here. */
  readonly make: (values: readonly Expr[]) => Expr | undefined;
  /** That may give it a key which `new` would have left out. */
  readonly mayAddKeys?: boolean;
  /** The shape after a store to a new key, if the frame can hold that. */
  readonly adding?: (key: string) => Shape | undefined;
  /** The real object may have more keys than these. */
  readonly isPartial?: boolean;
  /** It is partial, but is only built where a test has found that it has just these string keys. */
  readonly isChecked?: boolean;
  /** Spare objects to lend, and the keys whose values are lent with them. */
  readonly spares?: {
    readonly borrow: Expr;
    readonly giveBack: Expr;
    readonly embedded: readonly string[];
    readonly references: readonly string[];
    /** What takes a reference's place afterwards. */
    readonly placeholder: (key: string) => Expr;
  };
}

export interface Label {
  readonly hint: string;
}

interface Located {
  readonly node?: TS.Node;
}

export interface Assign extends Located {
  readonly kind: "assign";
  readonly target: Variable;
  readonly value: Expr;
  /** It only ends the life of the old value, and is not printed. */
  readonly isFiller?: boolean;
}

/** Its values never mention its target. */
export interface Allocate extends Located {
  readonly kind: "allocate";
  readonly target: Variable;
  readonly shape: Shape;
  readonly values: readonly Expr[];
  /** The construction, then the inlined calls that it lies in, from the inside out. */
  readonly trail: readonly TS.Node[];
  /** What to leave as it was written, if the real object is needed and can't be made. */
  readonly blame: TS.Node | undefined;
}

export interface Store extends Located {
  readonly kind: "store";
  readonly object: Expr;
  readonly key: string;
  readonly value: Expr;
  readonly blame?: TS.Node;
  /** The function to do it by, for the length of a stable list, which it most likely has already. */
  readonly cut?: Expr;
}

/** Gives the target exactly the keys of the source. Both are variables or stable. */
export interface Overwrite extends Located {
  readonly kind: "overwrite";
  readonly target: Expr;
  readonly source: Expr;
  /** The function that does it for a real object. */
  readonly helper: Expr;
  /** The one that sets a list's length. */
  readonly cut: Expr;
  /** The keys that a real source may inherit. */
  readonly named: readonly string[];
  /** A source in the frame that spreads another is taken to have just the keys of its shape. */
  readonly trustsSpreads?: boolean;
}

export interface Run extends Located {
  readonly kind: "run";
  readonly value: Expr;
  /** Text that is a whole statement, or a comment, and not an expression. */
  readonly form?: "statement" | "comment" | "trailing comment";
}

export interface Exit extends Located {
  readonly kind: "exit";
  readonly keyword: "return" | "throw";
  readonly value: Expr | undefined;
}

export interface Jump extends Located {
  readonly kind: "jump";
  readonly keyword: "break" | "continue";
  readonly label: Label;
}

export interface Block extends Located {
  readonly kind: "block";
  readonly label?: Label;
  /** It holds declarations under the user's own names, so its braces must stay. */
  readonly isScope?: boolean;
  readonly body: readonly Stmt[];
}

export interface If extends Located {
  readonly kind: "if";
  readonly test: Expr;
  readonly whenTrue: readonly Stmt[];
  readonly whenFalse: readonly Stmt[];
}

/** A tracked variable in the header is only read once, before the loop starts. */
export interface Loop extends Located {
  readonly kind: "loop";
  readonly label: Label;
  readonly header: Expr;
  readonly footer?: Expr;
  readonly isEndless: boolean;
  readonly body: readonly Stmt[];
}

export interface Switch extends Located {
  readonly kind: "switch";
  readonly label: Label;
  readonly value: Expr;
  readonly cases: readonly { readonly test: Expr | undefined; readonly body: readonly Stmt[] }[];
}

export interface Try extends Located {
  readonly kind: "try";
  readonly body: readonly Stmt[];
  readonly binding?: Expr;
  readonly handler?: readonly Stmt[];
  readonly finalizer?: readonly Stmt[];
}

/** While `body` runs, `target` is a real object with the source's fields. The body only reads it, and never jumps. */
export interface Loan extends Located {
  readonly kind: "loan";
  readonly source: Expr;
  readonly target: Variable;
  /** The objects in its fields are only read, too. */
  readonly isDeep: boolean;
  /** The parts that must be real all the same. `undefined` stands for every key. */
  readonly exposed: ReadonlySet<string | undefined>;
  /** False where a getter of that class would tell a spare from the real thing. */
  readonly accepts: (shape: Shape) => boolean;
  readonly body: readonly Stmt[];
}

export type Stmt = Assign | Allocate | Store | Overwrite | Run | Exit | Jump | Block | If | Loop | Switch | Try | Loan;
