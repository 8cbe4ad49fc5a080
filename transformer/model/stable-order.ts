// The checker lists a union's members in the order in which it first met them, so that order depends on which files it
// has been asked about. A rebuild asks about fewer than a clean build does, and must still write the same code.
import type { ts as TS } from "ts-morph";
import { fact, type Project } from "../project.js";

const compare = <Key>(a: Key, b: Key): number => (a < b ? -1 : a > b ? 1 : 0);

/** A union's members in the order of their declarations. */
export const orderedMembersOf = fact(({ checker }, type: TS.Type): readonly TS.Type[] => {
  if (!type.isUnion()) return [type];
  const byDeclaration = (a: TS.Type, b: TS.Type): number => {
    const [first, second] = [a, b].map((member) => member.getSymbol()?.declarations?.[0]);
    return (
      compare(first?.getSourceFile().fileName ?? "", second?.getSourceFile().fileName ?? "") ||
      compare(first?.pos ?? 0, second?.pos ?? 0)
    );
  };
  return type.types.toSorted(
    (a, b) => byDeclaration(a, b) || compare(checker.typeToString(a), checker.typeToString(b)),
  );
});

/** What the checker notes on a property of a mapped type. */
interface MappedProperty extends TS.Symbol {
  readonly links?: {
    readonly mappedType?: { readonly declaration: TS.MappedTypeNode };
    readonly syntheticOrigin?: TS.Symbol;
  };
}

/** As in a `Record` or a `Pick`. Types such as `Partial` map over `keyof`, and keep the order that they are given. */
function comesFromUnion(project: Project, { links }: MappedProperty): boolean {
  const keys = links?.mappedType?.declaration.typeParameter.constraint;
  if (!keys) return false;
  if (!project.ts.isTypeOperatorNode(keys)) return true;
  return links.syntheticOrigin !== undefined && comesFromUnion(project, links.syntheticOrigin);
}

/** Keys that come from a union can't be sorted: the checker's order is mostly the written one, which users see. */
export function noteKeyOrder(project: Project, properties: readonly TS.Symbol[]): void {
  if (properties.filter((property) => comesFromUnion(project, property)).length > 1) project.dependsOnHistory = true;
}
