// An engine that lacks these gets the keys that compilers and polyfills agree on, so that users' own hooks work too.
const wellKnown = <Name extends "dispose" | "asyncDispose">(name: Name): SymbolConstructor[Name] =>
  ((Symbol as Record<Name, symbol>)[name] ??= Symbol.for(`Symbol.${name}`)) as SymbolConstructor[Name];

export const dispose: typeof Symbol.dispose = /* @__PURE__ */ wellKnown("dispose");
export const asyncDispose: typeof Symbol.asyncDispose = /* @__PURE__ */ wellKnown("asyncDispose");
