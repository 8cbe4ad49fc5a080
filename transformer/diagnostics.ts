// The catalogue of diagnostics. docs/diagnostics.md is generated from it.
import type { Diagnostic, Location } from "./api.js";

interface Entry {
  /** Never reused: people search for it. */
  readonly number: number;
  /** `{name}` stands for a detail. */
  readonly message: string;
  readonly why: string;
}

export const catalogue = {
  "not-a-constructor": {
    number: 1,
    message:
      "@placing is on {what}, which constructs nothing. Put it on a class, an instance field, or a named function " +
      "or method that returns an object.",
    why: "Only something that makes an object has a slot to fill.",
  },
  "no-construction": {
    number: 2,
    message:
      '"{name}" never returns a construction. Return a literal, `new` of a marked class by its name, `Box.new(…)` or a marked ' +
      "call, or remove @placing.",
    why: "A function that only passes on existing objects has no allocation to remove.",
  },
  "missing-field": {
    number: 3,
    message: "This {type} lacks {fields}. Add each to the literal, or give it an initialiser or a `?`.",
    why: "An init fills every field, so that nothing survives from the slot's last value. A cast doesn't excuse one.",
  },
  "unknown-field": {
    number: 4,
    message: '{type} has no field "{field}". Remove it, or declare it in the type.',
    why: "The slot's layout comes from the type, and has no room for anything else.",
  },
  "bad-box": {
    number: 5,
    message: "{owner}.new takes exactly one value, and no spread or empty slot. Write `{owner}.new(value)`.",
    why: "The argument is built in the owner's own place, so it must be one visible expression.",
  },
  "embedded-assignment": {
    number: 6,
    message: '"{field}" is embedded, so it keeps its identity and can\'t be assigned. Write `place({target}, value)`.',
    why: "Only the constructor of its own class may assign an embedded field.",
  },
  override: {
    number: 7,
    message: '"{name}" is final, because {reason}. Give this member another name.',
    why: "Calls of a final method are replaced by its body, so an override would never run.",
  },
  "unmarked-base": {
    number: 8,
    message: 'A marked class can only extend a marked class. Put @placing on "{base}", or hold one in a field.',
    why: "A slot is made without running any of your code, which includes the base class's constructor.",
  },
  "name-clash": {
    number: 9,
    message: '"{name}" is generated for "{original}". Rename this declaration, or make it a `declare`.',
    why: "The two halves have fixed names, so that other code can call them.",
  },
  "unknown-option": {
    number: 10,
    message: 'The plugin has no option "{name}". Its options are {known}.',
    why: "A misspelt option would otherwise do nothing.",
  },
  "bad-option": {
    number: 11,
    message: 'The option "{name}" must be true or false.',
    why: 'The string "false" would otherwise count as true.',
  },
  "bad-embedding": {
    number: 12,
    message: '"{field}" can\'t be embedded, because {reason}. Remove @placing to hold a plain reference.',
    why: "An embedded value is made with its parent's slot, so it must always exist and have one finite layout.",
  },
  "bad-slot": {
    number: 13,
    message: "slot() needs a marked class or function. Name one, as in `slot(Vec3)` or `slot(Cat.new)`.",
    why: "The layout of the slot has to be known when the call is compiled.",
  },
  "mixed-classes": {
    number: 14,
    message: '"{name}" builds both {first} and {second}, and one slot can\'t be both. Split it into two functions.',
    why: "A slot has its prototype before its init runs.",
  },
  "mismatched-target": {
    number: 15,
    message: "This builds {value}, but the target is {target}. Place it in a slot of its own class.",
    why: "A target that is typed by a concrete class keeps that class, though TypeScript takes classes with the same fields for each other.",
  },
  "indirect-use": {
    number: 16,
    message: '"{name}" is compiled away, so it can only be called directly, with its arguments written out.',
    why: "It has no function behind it at run time.",
  },
  "no-layout": {
    number: 17,
    message: "{type} has no fields of its own that could be filled in place. Assign the value instead.",
    why: "Primitives, functions, built-in objects, subclasses of built-in collections, unions of different classes, and unions whose members embed different fields have no one layout.",
  },
  "unmarked-class": {
    number: 18,
    message:
      "{type} can't be built from here without running its constructor. Put @placing on the class, and export it.",
    why: "A class in another file is compiled alone, and only gets what a slot needs if it is marked there.",
  },
  "unsupported-position": {
    number: 19,
    message: "A placing call with `await` or `yield` in it can't stand here. Move it to a statement of its own.",
    why: "A default value, a `case` label or JSX has no room for statements, and a wrapper function can't suspend.",
  },
  internal: {
    number: 20,
    message: "This is a bug in placing, not in {file}. Please report it. {detail}",
    why: "The transformer failed. The file is left as it was written.",
  },
  allocation: {
    number: 21,
    message: '"{name}" is @noalloc, but {what}{chain}. {advice}',
    why: "It holds for every object, array, closure and string, in the function and in all that it calls.",
  },
  "opaque-call": {
    number: 22,
    message:
      '"{name}" is @noalloc, but {what} may allocate{chain}, as {reason}. Call a function whose code is known, or ' +
      "move the call out.",
    why: "Nothing can be promised about code that the plugin can't see.",
  },
  "bad-noalloc": {
    number: 23,
    message: "@noalloc is on something that has no body. Put it on a function, a method or an accessor.",
    why: "It is a promise about code.",
  },
  "here-outside": {
    number: 24,
    message:
      "Nothing is being built here. Call here() in the body of a marked function, or in a marked class's constructor.",
    why: "It stands for the slot that the code round it fills.",
  },
  "no-zero": {
    number: 25,
    message: "{what} has no zero. Give it a value in the literal, or let it be `null`.",
    why: "Only primitives, missing values and embedded values made of those can be filled in without running code.",
  },
  "not-disposable": {
    number: 26,
    message: '"{field}" is @owned, but {type} can\'t be disposed. Give it a `[Symbol.dispose]`, or remove @owned.',
    why: "An owned field is disposed with its parent. It may also be `null`, or an array of things that can be disposed.",
  },
  "bad-owned": {
    number: 27,
    message: "@owned is on something that is no instance field. Put it on a field, or on a member of an interface.",
    why: "Only a field has a parent to be disposed with.",
  },
  "bad-hook": {
    number: 28,
    message: "A dispose hook of {type} must be a method of the class. Write `{hook}() { … }` there.",
    why: "The method is wrapped, so that it runs once and the owned fields follow it.",
  },
  "not-in-place": {
    number: 29,
    message: '"{name}" must build its result in the slot itself, but {reason}.',
    why: "A value that owns resources or knows its own address can't be built elsewhere and copied.",
  },
  "mixed-ownership": {
    number: 30,
    message:
      '"{field}" is @owned in only some members of {type}. Mark it in all of them, or give the borrowed one another name.',
    why: "One slot serves every member of a union, and a field of it is either disposed or left alone.",
  },
  "copied-owner": {
    number: 31,
    message:
      "{type} owns resources, so this value can't be copied into an embedded field. Put @placing on what makes it, or make the field @owned instead.",
    why: "An embedded field is filled in place, which only a marked function or class can do. A copy would be disposed twice.",
  },
  "async-chain": {
    number: 32,
    message:
      "`chain` doesn't wait, so a failure here would leak {type}. Await the value first, and do async work in a marked async function.",
    why: "`chain` disposes its value when the callback throws. A value that is still promised, or a callback that rejects later, is out of its reach.",
  },
  "hook-calls-hook": {
    number: 33,
    message: "In a literal, one dispose hook can't call the other. Move what they share to a function, or use a class.",
    why: "The value is being disposed already, so the call would do nothing.",
  },
  "too-large": {
    number: 34,
    message: "This {what}, which is past the plugin's limit. Split it into smaller parts.",
    why: "The limits, which [the page on frames](frames.md#limits) states, keep a build quick and within the stack.",
  },
  "untyped-zeroed": {
    number: 35,
    message: "This `zeroed()` has no type, and would place nothing. Name the type, as in `zeroed<Vec3>()`.",
    why: "TypeScript doesn't infer it from the target of `place`.",
  },
} as const satisfies Record<string, Entry>;

export type DiagnosticCode = keyof typeof catalogue;

export type Details = Readonly<Record<string, string>>;

/** Clear of TypeScript's own numbers. */
export const FIRST_NUMBER = 770_000;

export function diagnostic(code: DiagnosticCode, location: Location | undefined, details: Details = {}): Diagnostic {
  const { number, message } = catalogue[code];
  const text = message.replace(/\{(\w+)\}/g, (hole, name: string) => details[name] ?? hole);
  return { code: `placing/${code}`, number: FIRST_NUMBER + number, message: `[placing/${code}] ${text}`, location };
}
