/** Changing a syntax tree in place. The minifier prints the result. */
import type { AnyNode, Expression, Identifier, Statement } from "acorn";

/** A node that the build makes has no place in any text. */
export function made<Made = AnyNode>(fields: object): Made {
  return fields as Made;
}

export const nameNode = (name: string): Identifier => made({ type: "Identifier", name });

export const statementOf = (expression: Expression): Statement =>
  made({ type: "ExpressionStatement", expression });

export const blockOf = (body: Statement[]): Statement => made({ type: "BlockStatement", body });

export const ifOf = (
  test: Expression,
  consequent: Statement,
  alternate: Statement | null = null,
): Statement => made({ type: "IfStatement", test, consequent, alternate });

export const varOf = (name: string, init: Expression | null): Statement =>
  made({
    type: "VariableDeclaration",
    kind: "var",
    declarations: [{ type: "VariableDeclarator", id: nameNode(name), init }],
  });

/** Makes a node into another, wherever it stands. */
export function become(node: AnyNode, other: AnyNode): void {
  const copy = { ...other };
  for (const key of Object.keys(node)) Reflect.deleteProperty(node, key);
  Object.assign(node, copy);
}

/** In the order of the text. The name of a field is no variable, and is left out. */
export function childrenOf(node: AnyNode): AnyNode[] {
  if (node.type === "MemberExpression" && !node.computed) return [node.object];
  if (node.type === "Property") return [node.value];
  const children: AnyNode[] = [];
  for (const value of Object.values(node)) {
    if (Array.isArray(value)) children.push(...value.filter(Boolean));
    else if (value?.type) children.push(value);
  }
  return children;
}

/** The node and all within it, but for what lies within a node that `skips`. */
export function nodesOf(node: AnyNode, skips?: (node: AnyNode) => boolean, nodes: AnyNode[] = []): AnyNode[] {
  nodes.push(node);
  if (!skips?.(node)) for (const child of childrenOf(node)) nodesOf(child, skips, nodes);
  return nodes;
}

export const isFunction = (node: AnyNode): boolean => "params" in node;

export function namesIn(node: AnyNode): string[] {
  return nodesOf(node).flatMap((inner) => (inner.type === "Identifier" ? inner.name : []));
}

/** The variables that are given a value anywhere but in their declaration. */
export function assignedIn(node: AnyNode): Set<string> {
  const targets = nodesOf(node).map((inner) =>
    inner.type === "AssignmentExpression" ? inner.left : inner.type === "UpdateExpression" && inner.argument,
  );
  return new Set(targets.flatMap((target) => (target && target.type === "Identifier" ? target.name : [])));
}

export function isNumber(node: AnyNode | null): boolean {
  const bare = node?.type === "UnaryExpression" && node.operator === "-" ? node.argument : node;
  return bare?.type === "Literal" && typeof bare.value === "number";
}
