/**
 * How deep a program can take the interpreter's stack, read from its text. The interpreter parses by recursive descent
 * as it runs, so each construct around the running code holds frames. The sizes are those of the x86-64 build.
 */
import type { AnyNode, FunctionDeclaration } from "acorn";
import { parseScript } from "../minify/edits.ts";
import { localsOf } from "../minify/inline.ts";
import { childrenOf, isFunction, namesIn, nodesOf } from "../minify/tree.ts";

/** The idle loop, down to a timer's function. */
const LOOP_BYTES = 1500;
/** A call, both while its arguments are worked out and while it runs. */
const CALL_BYTES = 1000;
/** Within a built-in function; and within one that goes through a list or calls back. */
const NATIVE_BYTES = 900;
const DEEP_NATIVE_BYTES = 2500;
const DEEP_NATIVES = /^(stringify|parse|write|compact|connect)$/;
const CALLBACK_BYTES = 1300;
const BYTES_BY_TYPE: Record<string, number> = {
  ForStatement: 540,
  ForOfStatement: 540,
  WhileStatement: 350,
  IfStatement: 110,
  BlockStatement: 50,
  TryStatement: 80,
  BinaryExpression: 200,
  LogicalExpression: 200,
  SequenceExpression: 200,
  ConditionalExpression: 60,
  AssignmentExpression: 80,
  ArrayExpression: 500,
  ObjectExpression: 600,
  TemplateLiteral: 800,
};

/** The functions that a name may stand for, innermost scope last. A variable that hides one maps to undefined. */
type Scope = Map<string, AnyNode | undefined>;

function scopeWithin(outer: Scope, owner: AnyNode): Scope {
  const body = isFunction(owner) ? (owner as FunctionDeclaration).body : owner;
  const scope = new Map(outer);
  for (const name of isFunction(owner) ? localsOf(owner) : []) scope.set(name, undefined);
  for (const node of nodesOf(body, isFunction)) {
    if (node.type === "FunctionDeclaration" && node.id) scope.set(node.id.name, node);
    if (node.type === "VariableDeclarator" && node.init && isFunction(node.init))
      scope.set(namesIn(node.id)[0], node.init);
  }
  return scope;
}

/** Any function may be a timer's. A call through a variable, and a call to itself, count as one to a built-in. */
export function stackBytesOf(program: string): number {
  const scopes = new Map<AnyNode, Scope>();
  (function note(owner: AnyNode, outer: Scope): void {
    scopes.set(owner, scopeWithin(outer, owner));
    for (const child of childrenOf(owner))
      for (const node of nodesOf(child, isFunction).filter(isFunction))
        note(node, scopes.get(owner) as Scope);
  })(parseScript(program), new Map());

  const known = new Map<AnyNode, number>();
  function ofFunction(owner: AnyNode): number {
    if (!known.has(owner)) {
      known.set(owner, NATIVE_BYTES);
      known.set(owner, within((owner as FunctionDeclaration).body, scopes.get(owner) as Scope));
    }
    return known.get(owner) as number;
  }
  function within(node: AnyNode, scope: Scope): number {
    if (isFunction(node)) return 0;
    const inner = childrenOf(node).map((child) => within(child, scope));
    if (node.type !== "CallExpression") return (BYTES_BY_TYPE[node.type] ?? 0) + Math.max(0, ...inner);
    const { callee } = node;
    const own = isFunction(callee) ? callee : callee.type === "Identifier" && scope.get(callee.name);
    const method =
      callee.type === "MemberExpression" && callee.property.type === "Identifier" && callee.property.name;
    const native = DEEP_NATIVES.test(method || "") ? DEEP_NATIVE_BYTES : NATIVE_BYTES;
    const callbacks = method
      ? node.arguments.filter(isFunction).map((given) => CALLBACK_BYTES + ofFunction(given))
      : [];
    return Math.max(
      inner[0],
      CALL_BYTES + Math.max(own ? ofFunction(own) : native, ...inner.slice(1), ...callbacks),
    );
  }
  return LOOP_BYTES + CALL_BYTES + Math.max(0, ...[...scopes.keys()].filter(isFunction).map(ofFunction));
}
