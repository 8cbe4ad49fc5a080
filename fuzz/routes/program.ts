// Writes a family as a library, and a route as a program that uses it.
import { type Family, firstValues } from "./families.js";
import type { Route } from "./routes.js";

const IMPORTS = `import { array, Box, chain, defer, here, type Init, owned, place, placing, Pool, slot, zeroed } from "placing";
import { judge, n, nothing, shared, watched, yes } from "./world.js";`;

export function libraryOf(family: Family): string {
  return `${IMPORTS}
@placing export class Vec {
  constructor(public x: number, public y: number) {}
  @placing turned(): Vec { return new Vec(-this.y, n(this.x)); }
}
export const near: Vec = shared(new Vec(10, 11));
export const far: Vec = shared(new Vec(20, 21));
${family.library}
`;
}

/** The holders that the library doesn't have, in a module of the user's. */
export function modelOf(family: Family, published: Family): string {
  return `${IMPORTS}
import { ${exportsOf(published)} } from "./library.js";
export * from "./library.js";
${family.library.slice(published.library.length)}
`;
}

function exportsOf(family: Family): string {
  const names = libraryOf(family).matchAll(/export (?:abstract )?(?:class|function|const|interface|type) (\w+)/g);
  return [...names].map(([, name]) => name).join(", ");
}

export function programOf(family: Family, route: Route): string {
  const { type, maker, probe = "0", parts = [], pokes = [], traits = [] } = family;
  const firsts = firstValues(family);
  const fill = (template: string, value = "", id = 0): string =>
    template
      .replaceAll("$value", () => value)
      .replaceAll("$poke", () => pokes[(id + 1) % pokes.length] ?? "")
      .replaceAll("$first", () => firsts[0]!)
      .replaceAll("$maker", () => maker)
      .replaceAll("$id", String(id))
      .replaceAll("$old", "t");

  const values = route.losesOld ? firsts : family.values;
  const starts = (route.start ? [route.start] : ["$value", "place<T>(slot($maker), $value)"]).flatMap((start) =>
    firsts.map((value) => {
      const target = fill(start, value);
      return `{ text: ${JSON.stringify(target)}, fresh: (): T => ${value}, target: (): T => ${target} }`;
    }),
  );
  const steps = values.map(
    (value, id) => `{
    text: ${JSON.stringify(fill(value))},
    fresh: (t: T): T => ${fill(value)},
    placed(t: T) { ${fill(route.body, value, id)} },
  }`,
  );
  return `${IMPORTS}
import { ${exportsOf(family)} } from "./model.js";
type T = ${type};
${fill(route.once ?? "")}
${values.map((value, id) => fill(route.each ?? "", value, id)).join("\n")}
void judge<T>(
  {
    probe: (t) => ${fill(probe)},
    parts: (t) => [${fill(parts.join(", "))}],
    end: (t) => ${traits.includes("owner") ? "end(t)" : "{}"},
    isAtomic: ${!route.losesOld && !traits.includes("direct")},
  },
  [${starts.join(",\n  ")}],
  [${steps.join(", ")}],
);
function end(t: object): void {
  if (Array.isArray(t)) t.forEach(end);
  (t as Partial<Disposable>)[Symbol.dispose]?.();
}
`;
}
