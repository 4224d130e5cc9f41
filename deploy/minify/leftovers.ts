/** Shortens what folding and nesting leave behind, and the minifier dares not touch. */
import type {
  AnyNode,
  AssignmentExpression,
  Expression,
  Program,
  VariableDeclaration,
  VariableDeclarator,
} from "acorn";
import { become, made, namesIn, nodesOf } from "./tree.ts";

/** It has no effect, and reads no variable. */
function isConstant(node: AnyNode): boolean {
  return nodesOf(node).every(({ type }) => /^(Literal|Property$|(Array|Object|Unary|Binary)Exp)/.test(type));
}

/** A list that is written out only to be counted: `[5, 7].length` is `2`, and `[5, 7].map(() => 0)` is `[0, 0]`. */
export function foldLists(tree: Program): void {
  const listOf = (node: AnyNode, field: string): unknown[] | undefined =>
    node.type === "MemberExpression" &&
    !node.computed &&
    namesIn(node.property)[0] === field &&
    node.object.type === "ArrayExpression" &&
    isConstant(node.object)
      ? node.object.elements
      : undefined;
  for (const node of nodesOf(tree).reverse()) {
    const counted = listOf(node, "length");
    if (counted) become(node, made({ type: "Literal", value: counted.length }));
    if (node.type !== "CallExpression") continue;
    const [mapped, given] = [listOf(node.callee, "map"), node.arguments[0]];
    if (!mapped || given.type !== "ArrowFunctionExpression" || !isConstant(given.body)) continue;
    become(node, made({ type: "ArrayExpression", elements: mapped.map(() => structuredClone(given.body)) }));
  }
}

/** The expressions whose value nothing reads. */
function unreadIn(tree: Program): Set<AnyNode> {
  const unread = new Set<AnyNode>();
  for (const node of nodesOf(tree)) {
    if (node.type === "ExpressionStatement") unread.add(node.expression);
    if (node.type === "UnaryExpression" && node.operator === "!" && unread.has(node))
      unread.add(node.argument);
    if (node.type === "SequenceExpression")
      for (const part of unread.has(node) ? node.expressions : node.expressions.slice(0, -1))
        unread.add(part);
  }
  return unread;
}

/** An arrow that is called on the spot, and has no variable of its own, is only its expressions. */
export function unwrapCalls(tree: Program): void {
  const unread = unreadIn(tree);
  for (const node of nodesOf(tree).reverse()) {
    if (node.type !== "CallExpression" || node.callee.type !== "ArrowFunctionExpression") continue;
    const { params, body } = node.callee;
    if (params.length + node.arguments.length > 0) continue;
    if (body.type !== "BlockStatement") become(node, body);
    else if (unread.has(node) && body.body.length > 0) {
      const expressions = body.body.flatMap((statement): Expression[] =>
        statement.type === "ExpressionStatement" ? [statement.expression] : [],
      );
      if (expressions.length === body.body.length)
        become(node, made({ type: "SequenceExpression", expressions }));
    }
  }
}

/**
 * Moves into the script's first declaration the constants that it begins by assigning. `Math.floor` and its like
 * count as constants: declarations.ts has given them names with a `$`.
 */
export function joinFirstValues(tree: Program): void {
  const at = tree.body.findIndex(({ type }) => type === "VariableDeclaration");
  const { declarations } = tree.body[at] as VariableDeclaration;
  const blankOf = (node: Expression): VariableDeclarator | undefined => {
    if (node.type !== "AssignmentExpression" || node.operator !== "=" || node.left.type !== "Identifier")
      return;
    const { name } = node.left;
    if (!isConstant(node.right) && !/^(Math|String)\$/.test(name)) return;
    return declarations.find(({ id, init }) => !init && namesIn(id)[0] === name);
  };
  for (const statement of tree.body.slice(at + 1)) {
    if (statement.type === "FunctionDeclaration") continue;
    if (statement.type !== "ExpressionStatement") return;
    const { expression } = statement;
    const parts = (
      expression.type === "SequenceExpression" ? expression.expressions : [expression]
    ) as AssignmentExpression[];
    const blanks = parts.map(blankOf);
    if (!blanks.every((blank) => blank !== undefined)) return;
    for (const [place, blank] of blanks.entries()) blank.init = parts[place].right;
    tree.body.splice(tree.body.indexOf(statement), 1);
  }
}
