/**
 * Puts functions in the place of their calls. On Espruino a call costs as much as several statements, and a tenth of
 * the smallest board's stack. The minifier would leave a function expression there, which costs more still.
 *
 * The bundler has renamed every name that would hide another, so only a function's own names need renaming here.
 */
import type { AnyNode, CallExpression, Expression, FunctionDeclaration, Program, Statement } from "acorn";
import {
  assignedIn,
  become,
  blockOf,
  childrenOf,
  ifOf,
  isFunction,
  isNumber,
  made,
  nameNode,
  namesIn,
  nodesOf,
  statementOf,
  varOf,
} from "./tree.ts";

const listOf = (node: Statement | null | undefined): Statement[] =>
  node ? (node.type === "BlockStatement" ? node.body : [node]) : [];
const returns = (node: AnyNode): boolean =>
  nodesOf(node, isFunction).some(({ type }) => type === "ReturnStatement");

function alwaysReturns(list: Statement[]): boolean {
  const last = list.at(-1);
  if (last?.type !== "IfStatement") return last?.type === "ReturnStatement";
  return alwaysReturns(listOf(last.consequent)) && alwaysReturns(listOf(last.alternate));
}

/** With `give` in place of each return, and what followed it in an `else`. Undefined where that cannot be done. */
function withoutReturns(list: Statement[], give: (value: Expression) => Statement): Statement[] | undefined {
  const at = list.findIndex(returns);
  if (at < 0) return list;
  const [before, first, rest] = [list.slice(0, at), list[at], list.slice(at + 1)];
  if (first.type === "ReturnStatement") return first.argument ? [...before, give(first.argument)] : before;
  if (first.type !== "IfStatement") return undefined;
  const branches = [listOf(first.consequent), listOf(first.alternate)];
  if (rest.length > 0 && !branches.some(alwaysReturns)) return undefined;
  const [yes, no] = branches.map((own) => withoutReturns(alwaysReturns(own) ? own : [...own, ...rest], give));
  return yes && no && [...before, ifOf(first.test, blockOf(yes), blockOf(no))];
}

/** The same in plainer statements, so that a call within it comes first in one of them. */
function spelledOut(node: Statement): Statement[] | undefined {
  if (node.type === "VariableDeclaration" && node.declarations.length > 1)
    return node.declarations.map((one) => ({ ...node, declarations: [one] }));
  const value = node.type === "ExpressionStatement" ? node.expression : undefined;
  if (value?.type === "SequenceExpression") return value.expressions.map(statementOf);
  if (value?.type === "ConditionalExpression")
    return [ifOf(value.test, statementOf(value.consequent), statementOf(value.alternate))];
  if (value?.type === "LogicalExpression" && value.operator !== "??") {
    const right = statementOf(value.right);
    return [value.operator === "&&" ? ifOf(value.left, right) : ifOf(value.left, blockOf([]), right)];
  }
  return undefined;
}

/** What a statement evaluates first, and only once. */
function headOf(node: Statement): AnyNode | null | undefined {
  if (node.type === "VariableDeclaration") return node.declarations[0].init;
  if (node.type === "ExpressionStatement") return node.expression;
  if (node.type === "IfStatement") return node.test;
  return node.type === "ReturnStatement" ? node.argument : undefined;
}

export function localsOf(owner: AnyNode): Set<string> {
  const { params, body } = owner as FunctionDeclaration;
  const declared = nodesOf(body, isFunction).flatMap((node) =>
    node.type === "VariableDeclarator" || node.type === "FunctionDeclaration" ? (node.id ?? []) : [],
  );
  return new Set([...params, ...declared].flatMap(namesIn));
}

export class Inliner {
  private readonly functions = new Map<string, FunctionDeclaration>();
  private readonly mentions = new Map<string, number>();
  private readonly done = new Set<AnyNode>();
  private readonly changing: Set<string>;
  private copies = 0;

  /** `wants` is asked of each call, with the number of places that name the function, and its size in nodes. */
  constructor(
    tree: Program,
    private readonly wants: (caller: string, callee: string, mentions: number, size: number) => boolean,
  ) {
    for (const node of tree.body)
      if (node.type === "FunctionDeclaration") this.functions.set(node.id.name, node);
    for (const name of namesIn(tree)) this.mentions.set(name, (this.mentions.get(name) ?? -1) + 1);
    this.changing = assignedIn(tree);
  }

  /** The functions that are left unused are for the minifier to drop. */
  run(): void {
    for (const declared of this.functions.values()) this.finish(declared);
  }

  private finish(declared: FunctionDeclaration): void {
    if (this.done.has(declared)) return;
    this.done.add(declared);
    const caller = declared.id.name;
    for (const name of namesIn(declared.body)) {
      if (this.functions.has(name)) this.finish(this.functions.get(name) as FunctionDeclaration);
    }
    for (const owner of nodesOf(declared).filter(isFunction).reverse() as FunctionDeclaration[]) {
      const locals = localsOf(owner);
      for (const node of nodesOf(owner.body, isFunction).reverse())
        this.inlineExpression(node, caller, locals);
      if (owner.body.type === "BlockStatement") this.inlineWithin(owner.body, caller, locals, false);
    }
  }

  private calleeOf(node: AnyNode, caller: string): FunctionDeclaration | undefined {
    const name = node.type === "CallExpression" && node.callee.type === "Identifier" && node.callee.name;
    const callee = name && name !== caller && this.functions.get(name);
    if (!callee) return undefined;
    const nodes = nodesOf(callee.body);
    if (nodes.some(({ type }) => type === "ThisExpression")) return undefined;
    return this.wants(caller, name, this.mentions.get(name) as number, nodes.length) ? callee : undefined;
  }

  /** A copy of the body with names of its own, and the declarations of the parameters that could not be put in. */
  private copyOf(
    callee: FunctionDeclaration,
    call: CallExpression,
    locals: Set<string>,
  ): [Statement[], Statement[]] {
    const body = structuredClone(callee.body);
    const suffix = `$${++this.copies}`;
    const values = new Map<string, AnyNode>(
      [...localsOf(callee)].map((name) => [name, nameNode(name + suffix)]),
    );
    const [changed, given] = [assignedIn(body), call.arguments as Expression[]];
    const isClosed = nodesOf(body).some(isFunction);
    const declarations = callee.params.flatMap(namesIn).flatMap((name, place) => {
      const value: Expression = given[place] ?? nameNode("undefined");
      const isLocal =
        value.type === "Identifier" && locals.has(value.name) && !assignedIn(call).has(value.name);
      const isStill =
        value.type === "Identifier" && !this.changing.has(value.name) && !locals.has(value.name);
      if (changed.has(name) || !(isNumber(value) || (isLocal && !isClosed) || isStill))
        return varOf(name + suffix, value);
      values.set(name, value);
      return [];
    });
    for (const node of nodesOf(body)) {
      // In a loop it would otherwise keep its value.
      if (node.type === "BlockStatement") for (const inner of node.body) this.giveValues(inner);
      if (node.type === "Property") node.shorthand = false;
    }
    for (const node of nodesOf(body)) {
      const value = node.type === "Identifier" && values.get(node.name);
      if (value) become(node, structuredClone(value));
    }
    return [[...declarations, ...given.slice(callee.params.length).map(statementOf)], body.body];
  }

  private giveValues(node: Statement): void {
    if (node.type === "VariableDeclaration")
      for (const one of node.declarations) one.init ??= nameNode("undefined");
  }

  /** A function that is one expression can stand anywhere, if its arguments can stand for its parameters. */
  private inlineExpression(node: AnyNode, caller: string, locals: Set<string>): void {
    const callee = this.calleeOf(node, caller);
    if (callee?.body.body.length !== 1 || callee.body.body[0].type !== "ReturnStatement") return;
    const [declarations, [only]] = this.copyOf(callee, node as CallExpression, locals);
    if (declarations.length === 0 && only.type === "ReturnStatement" && only.argument)
      become(node, only.argument);
  }

  /** The call that `head` is sure to make before it reads or does anything that a call could change. */
  private firstCall(head: AnyNode, caller: string, locals: Set<string>): CallExpression | undefined {
    const isSafe = (node: AnyNode): boolean =>
      nodesOf(node).every((inner) =>
        inner.type === "Identifier"
          ? locals.has(inner.name) || !this.changing.has(inner.name)
          : /^(Literal|Binary|Unary)/.test(inner.type),
      );
    let children = isFunction(head) ? [] : childrenOf(head);
    if (head.type === "LogicalExpression") children = [head.left];
    if (head.type === "ConditionalExpression") children = [head.test];
    if (head.type === "AssignmentExpression")
      children =
        head.operator === "=" && head.left.type === "Identifier" ? [head.right] : [head.left, head.right];
    const unsafe = children.find((child) => !isSafe(child));
    return (
      (unsafe && this.firstCall(unsafe, caller, locals)) ??
      (this.calleeOf(head, caller) ? (head as CallExpression) : undefined)
    );
  }

  private inlineStatement(
    node: Statement,
    caller: string,
    locals: Set<string>,
    inLoop: boolean,
  ): Statement[] {
    const again = (list: Statement[]): Statement[] =>
      list.flatMap((inner) => this.inlineStatement(inner, caller, locals, inLoop));
    if (!nodesOf(node, isFunction).some((inner) => this.calleeOf(inner, caller))) return [node];
    const plainer = spelledOut(node);
    if (plainer) return again(plainer);
    const head = headOf(node);
    const call = head && this.firstCall(head, caller, locals);
    const callee = call && this.calleeOf(call, caller);
    // A closure that is made in a loop would share its variables with those of the other turns.
    if (call && callee && !(inLoop && nodesOf(callee.body).some(isFunction))) {
      const [declarations, body] = this.copyOf(callee, call, locals);
      const result = `result$${this.copies}`;
      const isUnused = node.type === "ExpressionStatement" && call === head;
      const inlined = withoutReturns(body, (value) => (isUnused ? statementOf(value) : varOf(result, value)));
      if (inlined && (isUnused || alwaysReturns(body))) {
        for (const name of localsOf(made({ params: [], body: blockOf([...declarations, ...inlined]) })))
          locals.add(name);
        become(call, nameNode(result));
        return [...again(declarations), ...inlined, ...(isUnused ? [] : again([node]))];
      }
    }
    this.inlineWithin(node, caller, locals, inLoop);
    return [node];
  }

  private inlineWithin(node: Statement, caller: string, locals: Set<string>, inLoop: boolean): void {
    const within = (inner: Statement, loops: boolean): Statement =>
      blockOf(listOf(inner).flatMap((one) => this.inlineStatement(one, caller, locals, loops)));
    if (node.type === "BlockStatement") node.body = listOf(within(node, inLoop));
    else if (node.type === "IfStatement") {
      node.consequent = within(node.consequent, inLoop);
      node.alternate &&= within(node.alternate, inLoop);
    } else if (/^(For|While|DoWhile)/.test(node.type) && "body" in node)
      node.body = within(node.body as Statement, true);
  }
}
