// Names a unit's variables and labels, so that none hides or is hidden by a name of the user's.
import type { ts as TS } from "ts-morph";
import type { Label, Variable } from "../ir/nodes.js";
import type { Module } from "../lower/scope.js";
import { intrinsicNamed } from "../model/intrinsics.js";
import { variableOf } from "../model/symbols.js";
import { addTo } from "../project.js";
import { isIdentifierText, isReservedWord, isVariableName, unusedName, walk } from "../syntax.js";

export class LocalNames {
  readonly #names = new Map<Variable | Label, string>();
  readonly #taken = new Set<string>();
  readonly #labels = new Set<string>();
  readonly #mentions = new Map<string, TS.Identifier[]>();

  /** With `isTopLevel`, the names share the module's scope with those of other units. */
  constructor(
    readonly module: Module,
    readonly node: TS.Node,
    readonly isTopLevel = false,
  ) {
    const { ts } = module.project;
    walk(node, (child) => {
      if (isVariableName(ts, child)) addTo(this.#mentions, child.text, child);
      if (ts.isLabeledStatement(child)) this.#labels.add(child.label.text);
      return !module.removed.has(child);
    });
  }

  fresh(hint: string): string {
    const { linker } = this.module;
    const isTaken = (name: string): boolean => this.#isTaken(name) || this.#mentions.has(name);
    const name = unusedName(isIdentifierText(hint) ? hint : "value", isTaken);
    for (const names of [this.#taken, this.isTopLevel ? linker.moduleNames : linker.localNames]) names.add(name);
    return name;
  }

  /** A parameter of a generated function. It may have the name of the one that it stands for, or of an import. */
  parameter(hint: string, original?: TS.Node): string {
    const { project, linker } = this.module;
    const outer = linker.resolve(hint, this.node.parent);
    const isFree = !outer || intrinsicNamed(project, outer) !== undefined;
    const isUnused = original ? original.getText() === hint : !this.#mentions.has(hint);
    if (!isFree || !isUnused || this.#taken.has(hint) || linker.moduleNames.has(hint)) return this.fresh(hint);
    for (const names of [this.#taken, linker.localNames]) names.add(hint);
    return hint;
  }

  /** Frees the name of a user's variable, all of whose mentions are printed anew. */
  release({ hint, symbol }: Variable): void {
    if (symbol && this.#mentions.get(hint)?.every((each) => variableOf(this.module.project, each) === symbol))
      this.#mentions.delete(hint);
  }

  of(variable: Variable): string {
    let name = this.#names.get(variable);
    if (name) return name;
    const { hint, owner } = variable;
    this.release(variable);
    const word = hint.replace(/[^\p{ID_Continue}$]/gu, "");
    this.#names.set(variable, (name = this.fresh(owner ? `${this.of(owner)}_${word}` : word)));
    return name;
  }

  ofLabel(label: Label): string {
    let name = this.#names.get(label);
    if (name) return name;
    name = unusedName(
      isIdentifierText(label.hint) ? label.hint : "block",
      (each) => this.#labels.has(each) || isReservedWord(each),
    );
    this.#labels.add(name);
    this.#names.set(label, name);
    return name;
  }

  #isTaken(name: string): boolean {
    const { linker } = this.module;
    if (this.#taken.has(name) || linker.moduleNames.has(name) || isReservedWord(name)) return true;
    if (this.isTopLevel && linker.localNames.has(name)) return true;
    // Inlined code, here or in a nested function, may mean anything that is in scope round the unit.
    return linker.resolve(name, this.node.parent ?? this.node) !== undefined;
  }
}
