// Follows one holder's object through its own code, and notes the holders that it is passed on to.
import type { ts as TS } from "ts-morph";
import type { Project } from "../project.js";
import {
  type Access,
  bindingElements,
  containsOwn,
  enclosingFunction,
  isAccess,
  isAsync,
  isBinary,
  isClosure,
  isFunction,
  isLogical,
  isNullish,
  thisUses,
  unwrap,
  valueParameters,
  wrapped,
  writerOf,
} from "../syntax.js";
import { calleeOf, classConstructed, getterOf, setterOf } from "./callees.js";
import { classInfo, effectiveConstructor } from "./classes.js";
import { isFresh, resultLayout } from "./constructions.js";
import { intrinsicCalled } from "./intrinsics.js";
import { isObjectAssign } from "./constants.js";
import { isDefinedAsAccessor } from "./defined-accessors.js";
import { isHarmlessRead, parameterTaking } from "./harmless-reads.js";
import { copiesAllParts, ITERATOR, readingsOf, touchesOf, usesOfCopy } from "./key-uses.js";
import { fieldOf, hasEmbedded, isPrimitive, isUntyped, type Layout, layoutOf } from "./layouts.js";
import { isFromFirstFormat, isFromLibrary } from "./libraries.js";
import { isFlatList, isListCallback, listCall } from "./lists.js";
import { keyOfElement, plannedLayout } from "./literals.js";
import { isMarked, isMarkedField, markedFunction } from "./marks.js";
import { isMistyped, isTypedByDefault, mayAddKey } from "./mistyping.js";
import { referencesTo, symbolOf, typeAt } from "./symbols.js";
import { targetLayout } from "./targets.js";
import { type Escape, type Holder, type Mode, type ThisOwner, type Use, usesArguments } from "./usage.js";

/** Whether built-in code goes through a value's elements or fields, and keeps neither it nor a part. */
function isReadWhole(project: Project, value: TS.Node): boolean {
  const { ts } = project;
  const { parent } = value;
  if (ts.isForOfStatement(parent) || ts.isSpreadElement(parent)) return isFlatList(project, value);
  if (isAccess(ts, parent)) {
    const call = parent.parent;
    return ts.isCallExpression(call) && call.expression === parent && listCall(project, call)?.writes === false;
  }
  const isSource = isObjectAssign(project, parent) && parent.arguments.findIndex((argument) => argument === value) > 0;
  const layout = isSource || ts.isSpreadAssignment(parent) ? layoutOf(project, typeAt(project, value)) : undefined;
  return layout !== undefined && !hasEmbedded(layout);
}

export class Tracer {
  readonly items = new Set<Use>();
  readonly edges: Holder[] = [];
  readonly isDeep: boolean;
  readonly #pending = new Set<TS.Node>();
  /** Only a local is followed into callbacks. What `this` and parameters do there is fixed by libraries' builds. */
  #isLocal = false;

  constructor(
    readonly project: Project,
    readonly mode: Mode,
  ) {
    this.isDeep = mode === "deep";
  }

  trace(holder: Holder): this {
    const { ts } = this.project;
    this.#isLocal = ts.isVariableDeclaration(holder);
    if (ts.isVariableDeclaration(holder) || ts.isBindingElement(holder)) this.#bind(holder.name);
    else if (isAccess(ts, holder)) this.#pending.add(holder);
    else this.#enter(holder);
    for (const value of this.#pending) if (!this.#follow(wrapped(ts, value))) this.#escape({ at: wrapped(ts, value) });
    return this;
  }

  #enter(holder: ThisOwner | TS.ParameterDeclaration): void {
    const { ts } = this.project;
    const owner = ts.isParameter(holder) ? holder.parent : holder;
    const outlivesCall = isFunction(ts, owner) && (owner.asteriskToken || isAsync(ts, owner));
    // `arguments` leads to the parameters, and only `eval` to `this` as well.
    const isExposed = holder !== owner || isFromFirstFormat(this.project, owner) || /\beval\b/.test(owner.getText());
    if (outlivesCall || (isFunction(ts, owner) && usesArguments(this.project, owner) && isExposed))
      this.items.add("escapes");
    if (ts.isParameter(holder)) {
      const isCopied = (): boolean => isMarked(this.project, holder) && this.#copy(holder.name, this.#layoutAt(holder));
      const isKept = ts.isParameterPropertyDeclaration(holder, holder.parent) && !isCopied();
      if (isKept || holder.dotDotDotToken) this.#escape({ at: holder });
      this.#bind(holder.name);
    } else {
      for (const use of thisUses(ts, holder)) this.#mention(use, holder);
      const usesSuper = (node: TS.Node): boolean =>
        isAccess(ts, node) && node.expression.kind === ts.SyntaxKind.SuperKeyword;
      if (containsOwn(ts, holder, usesSuper)) this.items.add("escapes");
    }
  }

  #mention(node: TS.Node, owner: TS.Node | undefined): void {
    const { ts } = this.project;
    const isHome = (parent: TS.Node): boolean =>
      parent === owner || ts.isPropertyDeclaration(parent) || (isClosure(ts, parent) && !this.#endsFirst(parent));
    if (ts.findAncestor(node.parent, isHome) === owner) this.#pending.add(node);
    else this.#escape({ at: node, isCaptured: true });
  }

  #escape(escape: Escape): void {
    this.items.add("escapes");
    if (this.mode === "parts") this.items.add(escape);
  }

  #endsFirst(closure: TS.Node): boolean {
    return this.#isLocal && isListCallback(this.project, closure);
  }

  #bind(name: TS.BindingName): void {
    const { ts, checker } = this.project;
    if (ts.isIdentifier(name)) {
      if (isPrimitive(this.project, typeAt(this.project, name))) return;
      for (const reference of referencesTo(this.project, name)) {
        if (!writerOf(ts, reference)) this.#mention(reference, enclosingFunction(ts, name));
      }
      return;
    }
    const type = typeAt(this.project, name);
    for (const element of bindingElements(ts, name)) {
      const property = type.getProperty((element.propertyName ?? element.name).getText());
      const isData = ts.isArrayBindingPattern(name)
        ? checker.isArrayLikeType(type)
        : property && property.flags & ts.SymbolFlags.Property;
      if (property) this.items.add(`get ${property.name}`);
      else if (isUntyped(this.project, type)) this.items.add(`get ${ITERATOR}`);
      const isGuess =
        isTypedByDefault(this.project, element) || isTypedByDefault(this.project, property?.valueDeclaration);
      if (element.dotDotDotToken || !isData) this.items.add("escapes");
      else if (isGuess && isPrimitive(this.project, typeAt(this.project, element.name)))
        this.items.add(this.mode === "parts" ? { key: property?.name } : "escapes");
      else if (this.mode !== "parts" || isMarkedField(this.project, property)) this.#bind(element.name);
      else if (!isPrimitive(this.project, typeAt(this.project, element.name)))
        this.items.add({ key: property?.name ?? "", value: element });
    }
  }

  /** False where the use of a value is not understood. */
  #follow(value: TS.Node): boolean {
    const { ts } = this.project;
    const { parent } = value;
    if (this.mode === "copy" && (isReadWhole(this.project, value) || this.#bindElements(value))) return true;
    if (
      this.mode === "copy" &&
      (isHarmlessRead(this.project, value) || this.#passTo(parameterTaking(this.project, value), undefined))
    )
      return true;
    if (isAccess(ts, parent)) return parent.expression === value && this.#access(parent);
    if (ts.isCallOrNewExpression(parent)) return this.#argument(parent, value);
    if (ts.isForOfStatement(parent) || ts.isSpreadElement(parent))
      return isFlatList(this.project, value) && this.#useList(value);
    if (ts.isVariableDeclaration(parent) && !(parent.parent.flags & ts.NodeFlags.Using)) {
      this.#bind(parent.name);
      // A second `var` has the type of the first.
      return parent.type !== undefined || !ts.isIdentifier(parent.name) || !isMistyped(this.project, parent, value);
    }
    if (ts.isReturnStatement(parent) || ts.isArrowFunction(parent)) {
      const fn = enclosingFunction(ts, value);
      this.items.add(fn && !this.#endsFirst(fn) ? fn : "escapes");
      // An init half copies an input that it returns.
      if (fn && !this.#isLocal && markedFunction(this.project, fn)) this.#copy(value, resultLayout(this.project, fn));
      return true;
    }
    if (isLogical(ts, parent) || ts.isConditionalExpression(parent)) {
      if (!ts.isConditionalExpression(parent) || parent.condition !== value) this.#pending.add(parent);
      return true;
    }
    if (ts.isBinaryExpression(parent)) return this.#operand(parent, value);
    const isTest = ts.isIfStatement(parent) || ts.isWhileStatement(parent) || ts.isTypeOfExpression(parent);
    const isNot = ts.isPrefixUnaryExpression(parent) && parent.operator === ts.SyntaxKind.ExclamationToken;
    return isTest || isNot || ts.isExpressionStatement(parent) || this.#isCopiedIn(value);
  }

  /** Follows the elements of a list that a loop goes over. */
  #bindElements(value: TS.Node): boolean {
    const { ts, checker } = this.project;
    const { parent: loop } = value;
    if (!ts.isForOfStatement(loop) || !ts.isVariableDeclarationList(loop.initializer)) return false;
    for (const { name } of loop.initializer.declarations) this.#bind(name);
    return checker.isArrayType(typeAt(this.project, value));
  }

  #operand(node: TS.BinaryExpression, value: TS.Node): boolean {
    const { ts, checker } = this.project;
    if (isBinary(ts, node, ts.SyntaxKind.EqualsToken) && node.right === value) {
      const target = unwrap(ts, node.left);
      if (isAccess(ts, target))
        return isMarkedField(this.project, symbolOf(this.project, target)) && this.#copy(value, this.#layoutAt(target));
      const local = ts.isIdentifier(target) ? checker.getSymbolAtLocation(target)?.valueDeclaration : undefined;
      if (!local || !ts.isVariableDeclaration(local) || enclosingFunction(ts, local) !== enclosingFunction(ts, node))
        return false;
      if (isMistyped(this.project, local, value)) return false;
      this.#bind(local.name);
      this.#pending.add(node);
      return true;
    }
    const other = unwrap(ts, node.left === value ? node.right : node.left);
    return /^[=!]==?$/.test(node.operatorToken.getText()) && isNullish(ts, other);
  }

  /** An embedded field takes a copy. */
  #isCopiedIn(value: TS.Node): boolean {
    const { ts } = this.project;
    const { parent: property } = value;
    if (ts.isPropertyDeclaration(property)) {
      const isEmbedded = isMarked(this.project, property) && !isFromLibrary(this.project, property);
      return isEmbedded && this.#copy(value, this.#layoutAt(property));
    }
    if (!ts.isPropertyAssignment(property) && !ts.isShorthandPropertyAssignment(property)) return false;
    const layout = plannedLayout(this.project, property.parent);
    const part = layout && fieldOf(layout, keyOfElement(this.project, property))?.embedded;
    return part !== undefined && this.#copy(value, part);
  }

  #layoutAt(node: TS.Node): Layout | undefined {
    return layoutOf(this.project, typeAt(this.project, node));
  }

  /** False where what the copy shares is being followed too. */
  #copy(value: TS.Node, layout: Layout | undefined): boolean {
    if (this.mode === "parts" && !copiesAllParts(this.project, value, layout))
      this.#note(usesOfCopy(this.project, layout));
    return !this.isDeep;
  }

  #access(node: Access): boolean {
    const { ts } = this.project;
    const use = wrapped(ts, node);
    if (ts.isTaggedTemplateExpression(use.parent)) return false;
    if (ts.isCallExpression(use.parent) && use.parent.expression === use) {
      const onList = listCall(this.project, use.parent);
      if (onList?.returnsReceiver) this.#pending.add(use.parent);
      if (onList) return this.#useList(node);
      return this.#passTo(calleeOf(this.project, use.parent)?.node, use.parent);
    }
    const property = symbolOf(this.project, node);
    const isWritten = writerOf(ts, node) !== undefined;
    if (property && isDefinedAsAccessor(this.project, property)) return false;
    if (property && property.flags & ts.SymbolFlags.Accessor) {
      if (isWritten && isFromFirstFormat(this.project, node)) return false;
      if (isWritten && !this.#passTo(setterOf(this.project, property), undefined)) return false;
      const isOnlySet = isBinary(ts, use.parent, ts.SyntaxKind.EqualsToken) && use.parent.left === use;
      return isOnlySet || this.#passTo(getterOf(this.project, node)?.node, node);
    }
    this.#note(touchesOf(this.project, node, isWritten));
    if (isWritten) this.items.add("writes");
    if (isWritten && !property && mayAddKey(this.project, node)) this.items.add("addsKey");
    const isFollowed =
      this.mode !== "parts"
        ? !isPrimitive(this.project, typeAt(this.project, node)) ||
          isTypedByDefault(this.project, property?.valueDeclaration)
        : isMarkedField(this.project, property);
    if (isFollowed && !isWritten) this.#pending.add(node);
    else if (this.mode === "parts" && !isWritten) this.#note(readingsOf(this.project, node, property));
    return true;
  }

  #note(uses: readonly Use[]): void {
    for (const use of uses) this.items.add(use);
  }

  /** It keeps nothing, but needs the list itself and no stand-in, as a write does. */
  #useList(node: TS.Node): boolean {
    this.items.add("writes");
    return !isFromFirstFormat(this.project, node);
  }

  #argument(call: TS.CallExpression | TS.NewExpression, value: TS.Node): boolean {
    const { ts } = this.project;
    const args: readonly TS.Node[] = call.arguments ?? [];
    const index = args.indexOf(value);
    if (index === 0 && isObjectAssign(this.project, call)) this.items.add("addsKey");
    if (index < 0 || args.some(ts.isSpreadElement)) return false;
    const intrinsic = intrinsicCalled(this.project, call);
    if (intrinsic && intrinsic !== "place") return false;
    if (intrinsic === "place") {
      if (index > 0 && this.mode === "parts")
        this.#note(usesOfCopy(this.project, targetLayout(this.project, call as TS.CallExpression)));
      if (index > 0) return !this.isDeep;
      this.items.add("writes");
      this.#pending.add(call);
      return true;
    }
    const built = classConstructed(this.project, call);
    const callee = built
      ? effectiveConstructor(classInfo(this.project, built))
      : ts.isCallExpression(call)
        ? calleeOf(this.project, call)?.node
        : undefined;
    const parameter = callee && valueParameters(ts, callee)[index];
    if (parameter && isMistyped(this.project, parameter, value)) return false;
    return this.#passTo(parameter, built ? undefined : call);
  }

  /** The result of the call may be the object again, unless it is known to be something else. */
  #passTo(holder: Holder | undefined, call: TS.Expression | undefined): boolean {
    if (!holder) return false;
    this.edges.push(holder);
    const isOther = !call || isPrimitive(this.project, typeAt(this.project, call)) || isFresh(this.project, call);
    if (!isOther) this.#pending.add(call);
    return true;
  }
}
