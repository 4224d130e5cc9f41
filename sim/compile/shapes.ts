/** Shapes of code that have a quicker translation than the general one. */
import type { AnyNode, AssignmentExpression, Identifier, IfStatement } from "acorn";

/** Arithmetic alone, which does no harm where its value is not wanted. */
export function isPlain(node: AnyNode): boolean {
  if (node.type === "BinaryExpression") return isPlain(node.left) && isPlain(node.right);
  if (node.type === "UnaryExpression") return isPlain(node.argument);
  if (node.type === "CallExpression") {
    // A clamp's min or max nearly always goes the same way, and is better left to a jump.
    const { callee } = node;
    const rounds = callee.type === "MemberExpression" && (callee.property as Identifier).name === "floor";
    return rounds && node.arguments.every(isPlain);
  }
  return node.type === "Literal" || node.type === "Identifier";
}

/** An expression that is always true or false. */
export function isTest(node: AnyNode): boolean {
  if (node.type === "LogicalExpression") return isTest(node.left) && isTest(node.right);
  if (node.type === "ConditionalExpression") return isTest(node.consequent) && isTest(node.alternate);
  return "operator" in node && /^(!|[<>]=?|[=!]==)$/.test(node.operator);
}

/** The assignment in `if (test) owner.field = plain;` */
export function loneAssignment({ consequent, alternate }: IfStatement): AssignmentExpression | undefined {
  const only = !alternate && consequent.type === "ExpressionStatement" ? consequent.expression : undefined;
  if (only?.type !== "AssignmentExpression" || only.operator !== "=") return undefined;
  return only.left.type === "MemberExpression" && !only.left.computed && isPlain(only.right)
    ? only
    : undefined;
}

/** The variable of `for (let i = first; …; i++)`, which is taken for an index. */
export function counterOf(node: AnyNode): { name: string; first: AnyNode } | undefined {
  if (node.type !== "ForStatement" || node.init?.type !== "VariableDeclaration") return undefined;
  const [{ id, init: first }, other] = node.init.declarations;
  const { name } = id as Identifier;
  const { update } = node;
  const counts = update?.type === "UpdateExpression" && (update.argument as Identifier).name === name;
  return counts && first && !other ? { name, first } : undefined;
}
