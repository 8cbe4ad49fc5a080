// Turns a tree into a program. Each owner in it gets a type of its own.
import type { Field, Owner, Value } from "./tree.js";

interface Built {
  readonly type: string;
  readonly code: string;
  /** Whether it is built in place, so that an embedded field can have it. */
  readonly isEmbeddable?: boolean;
}

interface Made extends Built {
  /** What `slot` is given. */
  readonly maker: string;
  /** `code` without its `await`. */
  readonly call: string;
  readonly isAsync: boolean;
}

interface Member extends Built {
  readonly name: string;
  readonly tag: "" | "owned" | "placing";
  readonly hasInitializer: boolean;
}

const IMPORTS = `import { array, Box, chain, defer, here, owned, place, placing, Pool, Rc, slot } from "placing";
import { acquire, borrow, connect, dispose, disposeLater, hold, release, releaseLater, step, torment } from "./world.js";`;

export function programOf(tree: Owner): string {
  const writer = new Writer();
  const { type, call, maker, isAsync } = writer.owner(tree, true);
  const [end, wait] = isAsync ? ["disposeLater", "await "] : ["dispose", ""];
  const twice = `async (value: ${type}) => { try { ${wait}${end}(value); } finally { ${wait}${end}(value); } }`;
  return `${IMPORTS}

${writer.declarations.join("\n\n")}

const target = slot(${maker});
const pool = new Pool(() => slot(${maker}), { limit: 1 });
const end = ${twice};
void torment({
  ordinary: { build: () => ${call}, end },
  placed: { build: () => place(target, ${call}), end },
  pooled: { build: () => place(pool, ${call}), end: ${isAsync ? "() => disposeLater(pool)" : `(value: ${type}) => pool.release(value)`} },
}).then((verdict) => console.log(JSON.stringify(verdict)));
`;
}

const isResource = ({ kind }: Value): boolean => kind !== "borrowed" && kind !== "number";
const lines = (...parts: (string | false)[]): string => parts.filter(Boolean).join("\n");

class Writer {
  readonly declarations: string[] = [];
  #names = 0;

  owner(owner: Owner, canWait: boolean): Made {
    const type = `T${this.#names++}`;
    const isReal = owner.form === "constructor" || owner.form === "derived";
    const isAsync = owner.isAsync && canWait && !isReal;
    const members = owner.fields.flatMap((field, index) => this.#members(field, index, type, isReal, isAsync));
    // A type with no field to dispose is an owner by its hook.
    const hasHook = owner.hasHook || members.every(({ tag }) => !tag);
    const hook =
      hasHook &&
      (isAsync
        ? `[Symbol.asyncDispose]() { return releaseLater((this as ${type}).id); }`
        : "[Symbol.dispose]() { release(this.id); }");
    const maker = isReal ? type : owner.form === "interface" ? `make${type}` : `${type}.make`;
    this.declarations.push(
      isReal
        ? withConstructor(type, members, hook, owner.form === "derived")
        : withLiteral(type, members, hook, owner.form, isAsync),
    );
    const call = `${isReal ? "new " : ""}${maker}()`;
    return { type, maker, call, isAsync, code: isAsync ? `await ${call}` : call, isEmbeddable: true };
  }

  #members(field: Field, index: number, owner: string, isReal: boolean, canWait: boolean): Member[] {
    const { value, listed, hasInitializer } = field;
    const name = `${isReal && field.isPrivate ? "#" : ""}f${index}`;
    if (value.kind === "number") return [{ name, hasInitializer, tag: "", type: "number", code: "step()" }];
    if (value.kind === "borrowed") return [{ name, hasInitializer, tag: "", type: "Disposable", code: "borrow()" }];
    const one = this.#value(value, canWait);
    const built = listed ? { type: `${one.type}[]`, code: `[${Array(listed).fill(one.code).join(", ")}]` } : one;
    const isEmbedded = field.isEmbedded && (listed ? value.kind === "owner" : one.isEmbeddable);
    const member: Member = { ...built, name, hasInitializer, tag: isEmbedded ? "placing" : "owned" };
    if (listed || value.kind !== "rc") return [member];
    return [
      member,
      { ...member, name: `${name}Clone`, code: `${isReal ? "this" : `here<${owner}>()`}.${name}.clone()` },
    ];
  }

  #value(value: Value, canWait: boolean): Built {
    if ("owner" in value) return this.#holding(value, canWait);
    if (!("inner" in value)) {
      return canWait && value.kind === "connection"
        ? { type: "AsyncDisposable", code: "await connect()" }
        : { type: "Disposable", code: "acquire()" };
    }
    const isOwnFunction = value.kind === "array" || value.kind === "boxed";
    const inner = this.#value(isResource(value.inner) ? value.inner : { kind: "handle" }, canWait && !isOwnFunction);
    const { type, code } = inner;
    switch (value.kind) {
      case "array":
        return { type: `${type}[]`, code: `array(${value.count}, () => ${code})`, isEmbeddable: true };
      case "chain":
        return { ...inner, code: `chain(${code}, () => void step())` };
      case "choice":
        return { ...inner, code: `(step() % 2 ? ${code} : ${code})` };
      case "box":
        return { type: `Box<${type}>`, code: `Box.new(${code})` };
      case "boxedList":
        return { type: `Box<${type}[]>`, code: `Box.new([${code}, ${code}])` };
      case "rc":
        return { type: `Rc<${type}>`, code: `Rc.new(${code})` };
      case "boxed": {
        const name = `boxed${this.#names++}`;
        this.declarations.push(`/** @placing */\nfunction ${name}(): Box<${type}> {\n  return Box.new(${code});\n}`);
        return { type: `Box<${type}>`, code: `${name}()` };
      }
    }
  }

  #holding(value: Extract<Value, { owner: Owner }>, canWait: boolean): Built {
    const made = this.owner(value.owner, canWait && value.kind === "owner");
    if (value.kind === "pool") {
      const filling = `place(pool, ${made.code}); `.repeat(value.count);
      return {
        type: `Pool<${made.type}>`,
        code: `chain(new Pool(() => slot(${made.maker})), (pool) => { ${filling}})`,
      };
    }
    if (value.kind === "owner") return made;
    if (value.kind === "pair") {
      const type = `[${made.type}, ${made.type}]`;
      this.declarations.push(
        `/** @placing */\nfunction pair${made.type}(): ${type} {\n  return [${made.code}, ${made.code}];\n}`,
      );
      return { type, code: `pair${made.type}()`, isEmbeddable: true };
    }
    const name = `init${made.type}`;
    this.declarations.push(`const ${name} = defer(${made.code});`);
    return { ...made, code: `place(slot(${name}), ${name})` };
  }
}

function withLiteral(
  type: string,
  members: readonly Member[],
  hook: string | false,
  form: Owner["form"],
  isAsync: boolean,
): string {
  const values = members.map(({ name, code }) => `${name}: ${code}`).join(", ");
  const id = hook ? "hold()" : "0";
  const [modifier, result] = isAsync ? ["async ", `Promise<${type}>`] : ["", type];
  if (form === "interface") {
    return lines(
      `interface ${type}${hook ? ` extends ${isAsync ? "Async" : ""}Disposable` : ""} {`,
      ...members.map((member) => `  ${member.tag && `/** @${member.tag} */ `}readonly ${member.name}: ${member.type};`),
      "  id: number;\n}\n/** @placing */",
      `${modifier}function make${type}(): ${result} {\n  return { ${values}, id: ${id}, ${hook || ""} };\n}`,
    );
  }
  const body =
    form === "local"
      ? `const made: ${type} = { ${values}, id: 0 }; step(); made.id = ${id}; return made;`
      : `return { ${values}, id: ${id} };`;
  return lines(
    `class ${type} {`,
    // Declared in the other order, since the order of building is what counts.
    ...members
      .toReversed()
      .map((member) => `  ${member.tag && `@${member.tag} `}readonly ${member.name}!: ${member.type};`),
    "  id!: number;",
    `  @placing static ${modifier}make(): ${result} { ${body} }`,
    hook && `  ${hook}`,
    "}",
  );
}

function withConstructor(type: string, members: readonly Member[], hook: string | false, hasBase: boolean): string {
  const last = `step(); this.id = ${hook ? "hold()" : "0"};`;
  if (!hasBase) return markedClass(type, members, last, "id = 0;", hook);
  // A clone stays in the class of the field that it reads.
  const isInherited = ({ name }: Member): boolean => name.includes("f0");
  const hookInBase = members.length % 2 === 0;
  return lines(
    markedClass(`${type}Base`, members.filter(isInherited), "step();", "id = 0;", hookInBase && hook),
    markedClass(
      `${type} extends ${type}Base`,
      members.filter((member) => !isInherited(member)),
      last,
      !hookInBase && hook,
    ),
  );
}

function markedClass(head: string, members: readonly Member[], last: string, ...others: (string | false)[]): string {
  const marker = ({ name, tag }: Member): string => tag && (name.startsWith("#") ? `/** @${tag} */ ` : `@${tag} `);
  const stores = members.flatMap(({ name, code, hasInitializer }) =>
    hasInitializer ? [] : [`this.${name} = ${code}; `],
  );
  return lines(
    `@placing\nclass ${head} {`,
    ...members.map(
      (member) =>
        `  ${marker(member)}readonly ${member.name}: ${member.type}${member.hasInitializer ? ` = ${member.code}` : ""};`,
    ),
    `  constructor() { ${head.includes("extends") ? "super(); " : ""}${stores.join("")}${last} }`,
    ...others.map((member) => member && `  ${member}`),
    "}",
  );
}
