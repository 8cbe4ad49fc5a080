import type { ts as TS } from "ts-morph";
import { fact } from "../project.js";
import { constructorStem } from "./classes.js";
import { hasInstanceForm, type Place, placeOf } from "./halves.js";
import { markedClassesIn, type MarkedFunction, markedFunctionsIn } from "./marks.js";
import { INIT, UNINIT } from "./names.js";

export interface GeneratedName {
  readonly name: string;
  readonly half: "uninit" | "init" | "instance";
  readonly place: Place;
  readonly original: MarkedFunction | TS.ClassDeclaration;
}

/** The generated names that users can see. */
export const generatedNamesIn = fact((project, file: TS.SourceFile): GeneratedName[] => {
  const pair = (original: GeneratedName["original"], stem: string, place: Place): GeneratedName[] => [
    { name: stem + UNINIT, half: "uninit", place, original },
    { name: stem + INIT, half: "init", place, original },
  ];
  const ofClasses = markedClassesIn(project, file).flatMap((node) =>
    constructorStem(project, node) === "new" ? pair(node, "new", { kind: "static", node }) : [],
  );
  const ofFunctions = markedFunctionsIn(project, file).flatMap((marked): GeneratedName[] => {
    const place = placeOf(marked);
    const names = pair(marked, marked.name, place);
    if (place.kind === "scope" || !hasInstanceForm(project, marked)) return names;
    return [
      ...names,
      { name: marked.name + INIT, half: "instance", place: { ...place, kind: "instance" }, original: marked },
    ];
  });
  return [...ofClasses, ...ofFunctions];
});
