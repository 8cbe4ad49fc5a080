// Writes the typed stubs of the halves. They are what the type checker sees, and what reaches `.d.ts` files.
import type { ts as TS } from "ts-morph";
import { classInfo, effectiveConstructor, lineage } from "../model/classes.js";
import { resultType } from "../model/constructions.js";
import type { GeneratedName } from "../model/generated.js";
import { accessText, memberKeyText } from "../model/keys.js";
import { isNullable } from "../model/layouts.js";
import { docComments, type MarkedFunction, signaturesOf, withoutMarkers } from "../model/marks.js";
import { STUB_BODY } from "../model/names.js";
import { typeAt } from "../model/symbols.js";
import type { Project } from "../project.js";
import {
  boundNames,
  contains,
  type FunctionNode,
  hasModifier,
  identifiersIn,
  isAsync,
  isInternal,
  isJavaScript,
  isPublic,
  unusedName,
  valueParameters,
} from "../syntax.js";
import { quoted } from "../text/code.js";
import { globalType, typeText } from "./type-text.js";

/** One way to call the original. */
interface Signature {
  readonly docs: string;
  readonly typeParameters: string;
  readonly thisParameter: string | undefined;
  readonly parameters: readonly string[];
  readonly result: string;
  /** The result without `null`, `undefined` or a promise. */
  readonly value: string;
  /** The result is inferred, and has the type `this` in it. */
  readonly holdsThis?: boolean;
}

export function stubLines(project: Project, generated: GeneratedName): string[] {
  const { original, half, place } = generated;
  const node = "form" in original ? original.node : original;
  const signatures =
    "form" in original ? functionSignatures(project, original, half) : constructorSignatures(project, original);
  const head =
    modifiersOf(project, generated) +
    (place.kind === "scope"
      ? `function ${generated.name}`
      : generated.name.startsWith("#")
        ? generated.name
        : memberKeyText(generated.name));
  const slot = unusedName("slot", (name) =>
    signatures.some(({ parameters }) => parameters.some((each) => new RegExp(`\\b${name}\\b`).test(each))),
  );
  const shown = half === "uninit" ? signatures.slice(0, 1) : signatures;
  // JSDoc has no overload with a rest tuple, so a subclass's init half can only hide its base's by taking anything.
  const isLoose = !("form" in original) && classInfo(project, original).extended !== undefined;
  if (isJavaScript(node))
    return shown.slice(0, 1).flatMap((signature) => javaScriptStub(head, half, signature, isLoose));

  const isGeneric = place.kind === "instance" && place.node.typeParameters !== undefined;
  const declared = shown.map((signature) => {
    const { docs, typeParameters, thisParameter, parameters, result, value, holdsThis = false } = signature;
    const receiver = half === "instance" && typeParameters ? `this: ${value}` : thisParameter;
    const list =
      half === "uninit"
        ? []
        : [
            receiver,
            half === "init" ? `${slot}: ${slotType(value, isGeneric || holdsThis)}` : undefined,
            ...parameters,
          ];
    return {
      docs,
      line: `${head}${typeParameters}(${list.filter(Boolean).join(", ")}): ${half === "uninit" ? value : result}`,
    };
  });
  // A subclass's halves take other arguments than its base's, which TypeScript only allows an overload to do.
  const hidesBase =
    place.kind !== "scope" &&
    (place.kind === "static" || half === "instance") &&
    classInfo(project, place.node).extended;
  if (hidesBase) declared.push({ docs: "", line: `${head}(...args: never[]): never` });
  const [only, other] = declared;
  if (only && !other) return [only.docs, `${only.line} ${STUB_BODY}`].filter(Boolean);
  return [
    ...declared.flatMap(({ docs, line }) => [docs, `${line};`]),
    `${head}(..._args: unknown[]): unknown ${STUB_BODY}`,
  ].filter(Boolean);
}

/** The value itself, or a `Slot` of it, spelt so that a library's users need not have `placing`. */
function slotType(value: string, dependsOnInstance: boolean): string {
  // With the value as the parameter too, the class would be invariant in its type arguments, or in `this`.
  const tag = `(value: ${dependsOnInstance || /\bthis\b(?!\.)/.test(value) ? "never" : value}) => ${value}`;
  // In a property's type, `this` would no longer mean the instance.
  const mapped = `{ readonly [placing$ in "~slot"]: ${tag} }`;
  return `${value} | ${/\bthis\b/.test(value) ? mapped : `{ readonly "~slot": ${tag} }`}`;
}

function javaScriptStub(
  head: string,
  half: GeneratedName["half"],
  { docs, parameters, result, value }: Signature,
  isLoose: boolean,
): string[] {
  const prose = docs
    .replace(/^\/\*\*|\*\/$/g, "")
    .replace(/(^|\s)@[^]*$/, "")
    .replace(/[\s*]*$/, "");
  const tags = half === "init" ? [`@param {${isLoose ? "any" : slotType(value, false)}} slot`] : [];
  if (half !== "uninit") tags.push(`@param {${isLoose ? "any[]" : parameters.join("")}} args`);
  tags.push(`@returns {${half === "uninit" ? value : result}}`);
  const list = half === "uninit" ? "" : half === "init" ? "slot, ...args" : "...args";
  return [`/**${prose}\n${tags.map((tag) => ` * ${tag}\n`).join("")} */`, `${head}(${list}) ${STUB_BODY}`];
}

function modifiersOf(project: Project, { original, place }: GeneratedName): string {
  const { ts } = project;
  const { PrivateKeyword, ProtectedKeyword, ExportKeyword } = ts.SyntaxKind;
  if (place.kind === "scope") return hasModifier(ts, place.node, ExportKeyword) ? "export " : "";
  // A subclass can't hide what its base shows.
  const sources =
    "form" in original ? [original.node] : lineage(classInfo(project, original)).map(effectiveConstructor);
  const has = (kind: TS.SyntaxKind): boolean => sources.every((source) => source && hasModifier(ts, source, kind));
  return (
    (has(PrivateKeyword) ? "private " : has(ProtectedKeyword) ? "protected " : "") +
    (place.kind === "static" ? "static " : "")
  );
}

function docsOf({ ts }: Project, ...nodes: (TS.Node | undefined)[]): string {
  const texts = nodes.flatMap((node) =>
    node ? docComments(ts, node).map(({ pos, end }) => withoutMarkers(node.getSourceFile().text.slice(pos, end))) : [],
  );
  return texts.findLast((text) => /[^\s*/]/.test(text)) ?? "";
}

/** `stripInternal` must take a function's halves out with it. */
function docsOfFunction(project: Project, node: TS.Node): string {
  const docs = docsOf(project, node);
  return isInternal(project.ts, node) && !docs.includes("@internal") ? `/** @internal */ ${docs}`.trim() : docs;
}

const listText = (nodes: readonly TS.Node[] | undefined, text: (node: TS.Node) => string): string =>
  nodes?.length ? `<${nodes.map(text).join(", ")}>` : "";
const typeParametersText = (nodes: readonly TS.TypeParameterDeclaration[] | undefined): string =>
  listText(nodes, (node) => node.getText().replace(/^((in|out)\s+)+(?=\w)/, ""));
const typeArgumentsText = (nodes: readonly TS.TypeParameterDeclaration[] | undefined): string =>
  listText(nodes, (node) => (node as TS.TypeParameterDeclaration).name.text);

/** Whether a type has a `typeof` of a name that one of these binds. */
function queriesAny({ ts }: Project, type: TS.TypeNode, parameters: readonly TS.ParameterDeclaration[]): boolean {
  const names = parameters.flatMap(({ name }) => boundNames(ts, name)).map(({ text }) => text);
  return contains(
    type,
    (part) => ts.isTypeQueryNode(part) && names.includes(part.exprName.getText().split(".")[0] ?? ""),
  );
}

/**
 * An overload signature can't have a default, so the parameter becomes optional and its type is written out.
 * `needed` is a name that the signature uses, and that no parameter may hide.
 */
function parametersText(project: Project, fn: TS.SignatureDeclaration, needed?: string): string[] {
  const { ts } = project;
  const parameters = valueParameters(ts, fn);
  const taken = identifiersIn(ts, fn);
  // A stub has a plain name in a pattern's place.
  const patterns = parameters.filter(({ name }) => !ts.isIdentifier(name));
  return parameters.map((parameter, index) => {
    const { name, type, initializer, dotDotDotToken, questionToken } = parameter;
    const isOptional = parameters
      .slice(index)
      .every((each) => each.initializer ?? each.questionToken ?? each.dotDotDotToken);
    const own = ts.isIdentifier(name) ? name.text : undefined;
    const label = own && own !== needed ? own : unusedName(own ?? `argument${index + 1}`, (each) => taken.has(each));
    const written = type && !queriesAny(project, type, patterns) ? type.getText() : undefined;
    const text = written ?? typeText(project, typeAt(project, parameter), fn);
    if (dotDotDotToken) return `...${label}: ${text}`;
    return isOptional || questionToken
      ? `${label}?: ${text}`
      : `${label}: ${initializer ? `(${text}) | undefined` : text}`;
  });
}

/** The type of the original function, as its stubs can name it. */
function originalTypeText(project: Project, { node, form, name }: MarkedFunction, receiver?: TS.Node): string {
  const { ts, checker } = project;
  if (form === "function" || form === "const") return `typeof ${name}`;
  const classNode = ts.isClassLike(node.parent) ? node.parent : undefined;
  const owner = classNode?.name?.text;
  const access = name.startsWith("#") ? `.${name}` : accessText(name);
  const onClass = `typeof ${owner}${form === "method" ? ".prototype" : ""}${access}`;
  if (isJavaScript(node) || (owner && form === "static")) return onClass;
  // With a `this` parameter, `typeof this` is that parameter's type, which need not show the method.
  const shown = receiver && checker.getApparentType(typeAt(project, receiver)).getProperty(name);
  const isShown = shown?.declarations?.includes(node) && !hasModifier(ts, node, ts.SyntaxKind.ProtectedKeyword);
  if (!owner || !receiver || isShown) return `typeof this${access}`;
  const isIndexable = !name.startsWith("#") && !node.typeParameters;
  return isIndexable ? `${owner}${typeArgumentsText(classNode.typeParameters)}[${quoted(name)}]` : onClass;
}

function returnTypeText(project: Project, fn: FunctionNode): string {
  const awaited = typeText(project, resultType(project, fn), fn);
  return isAsync(project.ts, fn) ? `Promise<${awaited}>` : awaited;
}

/** The last part of these types would take in a `|` that follows. */
function unionMemberText({ ts }: Project, type: TS.TypeNode): string {
  const isOpenEnded = ts.isConditionalTypeNode(type) || ts.isFunctionOrConstructorTypeNode(type);
  return isOpenEnded ? `(${type.getText()})` : type.getText();
}

function functionSignatures(project: Project, marked: MarkedFunction, half: GeneratedName["half"]): Signature[] {
  const { ts } = project;
  const { node, form, holder, overloads } = marked;
  const builtIn = (name: string): string => globalType(project, name, node);
  const isTypedByContext =
    isJavaScript(node) || (form === "const" && ts.findAncestor(node, ts.isVariableDeclaration)?.type !== undefined);
  return (overloads.length > 0 ? overloads : [node]).map((signature) => {
    const typeParameters = isTypedByContext ? undefined : signature.typeParameters;
    const own = signature.parameters.find((parameter) => parameter.name.getText() === "this");
    const typeOf = originalTypeText(project, marked, own);
    const instantiated = typeOf + typeArgumentsText(typeParameters);
    const { type } = signature;
    // The uninit half has no parameters for a `typeof` to name.
    // A predicate is no type. Its mark is an error, which can only be reported if the stubs parse.
    const isUnusable =
      type &&
      (ts.isTypePredicateNode(type) ||
        (overloads.length === 0 && queriesAny(project, type, valueParameters(ts, signature))));
    const written = isTypedByContext || isUnusable ? undefined : type;
    // A `typeof` can't name a `#private` method. In an instance half it would make the class's type depend on a static
    // method's, which may in turn need the class's.
    const inferred = (): string =>
      (marked.name.startsWith("#") || half === "instance") && !isJavaScript(node)
        ? returnTypeText(project, node)
        : `${builtIn("ReturnType")}<${instantiated}>`;
    const result = written ? unionMemberText(project, written) : inferred();
    const awaited = isAsync(ts, node) ? `Awaited<${result}>` : result;
    return {
      docs: docsOfFunction(project, signature === node ? holder : signature),
      typeParameters: typeParametersText(typeParameters),
      thisParameter: own?.getText(),
      parameters: isJavaScript(node)
        ? [`${builtIn("Parameters")}<${typeOf}>`]
        : isTypedByContext
          ? [`...args: ${builtIn("Parameters")}<${typeOf}>`]
          : parametersText(project, signature, written ? undefined : /^typeof ([^.[]+)/.exec(typeOf)?.[1]),
      result,
      holdsThis: form === "method" && !written && /\bthis\b/.test(returnTypeText(project, node)),
      value: isNullable(project, resultType(project, node)) ? `NonNullable<${awaited}>` : awaited,
    };
  });
}

function constructorSignatures(project: Project, node: TS.ClassDeclaration): Signature[] {
  const { ts } = project;
  const { constructorNode, base } = classInfo(project, node);
  const name = node.name?.text;
  const typeOf = `typeof ${name ?? "this"}${typeArgumentsText(node.typeParameters)}`;
  const result = name ? name + typeArgumentsText(node.typeParameters) : "InstanceType<typeof this>";
  const common = {
    typeParameters: typeParametersText(node.typeParameters),
    thisParameter: undefined,
    result,
    value: result,
  };
  const docs = docsOf(project, node, constructorNode);
  if (isJavaScript(node)) return [{ ...common, docs, parameters: [`ConstructorParameters<${typeOf}>`] }];
  if (!constructorNode) {
    // No type can name the parameters of a constructor that isn't public.
    const inherited = base && effectiveConstructor(base);
    const isHidden = inherited && !isPublic(ts, inherited);
    const rest = isHidden ? "any[]" : `ConstructorParameters<${typeOf}>`;
    return [{ ...common, docs, parameters: base ? [`...args: ${rest}`] : [] }];
  }
  const all = signaturesOf(ts, constructorNode);
  const overloads = all.length > 1 ? all.filter((each) => each !== constructorNode) : all;
  return overloads.map((signature) => ({
    ...common,
    docs: docsOf(project, node, signature),
    parameters: parametersText(project, signature),
  }));
}
