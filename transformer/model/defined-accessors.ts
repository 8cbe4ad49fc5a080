// An accessor that `Object.defineProperty` puts on a prototype looks like a field to the checker, but runs code.
import type { ts as TS } from "ts-morph";
import { addTo, fact, type Project } from "../project.js";
import { unwrap, walk } from "../syntax.js";
import { classInfo, lineage } from "./classes.js";
import { keyOfName } from "./keys.js";
import { prototypeOwner } from "./loose-keys.js";

/** For each class name, the keys that a file gives a getter or a setter on its prototype. */
const accessorKeysIn = fact((project, file: TS.SourceFile): ReadonlyMap<string, readonly string[]> => {
  const { ts } = project;
  const found = new Map<string, string[]>();
  const note = (owner: string, key: string | undefined, descriptor: TS.Expression | undefined): void => {
    const given = descriptor && unwrap(ts, descriptor);
    const parts = given && ts.isObjectLiteralExpression(given) ? given.properties : [];
    if (key !== undefined && parts.some(({ name }) => name && /^[gs]et$/.test(keyOfName(project, name) ?? "")))
      addTo(found, owner, key);
  };
  if (!file.text.includes("definePropert")) return found;
  walk(file, (node) => {
    if (
      !ts.isCallExpression(node) ||
      !/^(Object|Reflect)\.defineProperty$|^Object\.defineProperties$/.test(node.expression.getText())
    )
      return;
    const [holder, keys, descriptor] = node.arguments;
    const owner = holder && prototypeOwner(project, holder);
    if (!owner || !keys) return;
    if (ts.isStringLiteralLike(keys)) note(owner, keys.text, descriptor);
    for (const each of ts.isObjectLiteralExpression(keys) ? keys.properties.filter(ts.isPropertyAssignment) : [])
      note(owner, keyOfName(project, each.name), each.initializer);
  });
  return found;
});

/** Whether a class's property is such an accessor, in its class or an ancestor. */
export function isDefinedAsAccessor(project: Project, { name, declarations = [] }: TS.Symbol): boolean {
  const { ts } = project;
  const owners = declarations.flatMap((declaration) => ts.findAncestor(declaration, ts.isClassLike) ?? []);
  return owners
    .flatMap((owner) => lineage(classInfo(project, owner)))
    .some(({ node }) =>
      accessorKeysIn(project, node.getSourceFile())
        .get(node.name?.text ?? "")
        ?.includes(name),
    );
}
