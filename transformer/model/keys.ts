// Property keys. Most are plain strings. A `#private` or symbol key can only be written where its name is in scope,
// so it is kept as the text that accesses it, behind a character that marks it as such.
import type { ts as TS } from "ts-morph";
import type { Project } from "../project.js";
import { type Access, isIdentifierText, unwrap } from "../syntax.js";
import { quoted } from "../text/code.js";
import { constantOf } from "./constants.js";

const SCOPED = "\uffff";

export const isScopedKey = (key: string): boolean => key.startsWith(SCOPED);
export const isPrivateKey = (key: string): boolean => key.startsWith(`${SCOPED}.`);
export const isIndexKey = (key: string): boolean => /^(0|[1-9]\d{0,8})$/.test(key);
export const keyLabel = (key: string): string => (isScopedKey(key) ? key.slice(1).replace(/^\./, "") : key);

/** What follows an object to access the key: `.x`, `[0]`, `["a b"]`, `.#x`. */
export function accessText(key: string): string {
  if (isScopedKey(key)) return key.slice(1);
  return isIdentifierText(key) ? `.${key}` : `[${isIndexKey(key) ? key : quoted(key)}]`;
}

/** The key as an object literal spells it. */
export function literalKeyText(key: string): string {
  if (key === "__proto__") return `[${quoted(key)}]`;
  return isIdentifierText(key) ? key : quoted(key);
}

export const hasSymbolKey = ({ escapedName }: TS.Symbol): boolean => String(escapedName).startsWith("__@");

export function keyOfProperty({ ts }: Project, property: TS.Symbol): string {
  const declaration = property.valueDeclaration ?? property.declarations?.[0];
  const name = declaration && ts.getNameOfDeclaration(declaration);
  if (name && ts.isPrivateIdentifier(name)) return `${SCOPED}.${name.text}`;
  if (!hasSymbolKey(property)) return property.name;
  // In JavaScript, `this[key] = …` declares it.
  const text = name && ts.isElementAccessExpression(name) ? `[${name.argumentExpression.getText()}]` : name?.getText();
  return `${SCOPED}${text ?? property.name}`;
}

/** The key, if it is known without running anything. */
export function keyOfName(project: Project, name: TS.PropertyName): string | undefined {
  const { ts } = project;
  if (ts.isPrivateIdentifier(name)) return `${SCOPED}.${name.text}`;
  return ts.isComputedPropertyName(name) ? constantKey(project, name.expression) : name.text;
}

export function keyOfAccess(project: Project, node: Access): string | undefined {
  const { ts } = project;
  return ts.isPropertyAccessExpression(node)
    ? keyOfName(project, node.name)
    : constantKey(project, node.argumentExpression);
}

function constantKey(project: Project, node: TS.Expression): string | undefined {
  const value = constantOf(project, unwrap(project.ts, node));
  return value === undefined ? undefined : String(value);
}

/** The key as a class member spells it. */
export const memberKeyText = (key: string): string => (isIdentifierText(key) ? key : quoted(key));

/** Stands for any key of the object that a field holds. No field's key has this form. */
export const entriesOf = (key: string): string => `${SCOPED}*${key}`;
