/** Shorter functions. The minifier leaves them, since it cannot know that none is called with `new`. */
import type { AnyNode, FunctionDeclaration, Program, VariableDeclaration } from "acorn";
import { become, made, namesIn, nodesOf } from "./tree.ts";

/** A function that has no `this` of its own is shorter as an arrow, and costs Espruino the same. */
function arrowOf({ params, body }: FunctionDeclaration): AnyNode {
  const [only] = body.body;
  const value = body.body.length === 1 && only.type === "ReturnStatement" && only.argument;
  return made({ type: "ArrowFunctionExpression", params, body: value || body, expression: Boolean(value) });
}

const hasNoThis = (node: AnyNode): boolean => nodesOf(node).every(({ type }) => type !== "ThisExpression");

/** The script's first statements must declare its variables, as speed.ts leaves them. */
export function toArrows(tree: Program): void {
  for (const node of nodesOf(tree).reverse())
    if (node.type === "FunctionExpression" && !node.id && hasNoThis(node))
      become(node, arrowOf(node as unknown as FunctionDeclaration));
  const { declarations } = tree.body.find(
    ({ type }) => type === "VariableDeclaration",
  ) as VariableDeclaration;
  tree.body = tree.body.filter((node) => {
    if (node.type !== "FunctionDeclaration" || !hasNoThis(node)) return true;
    const declared = declarations.find(({ id }) => namesIn(id)[0] === node.id.name);
    if (declared) declared.init = made(arrowOf(node));
    else declarations.push(made({ type: "VariableDeclarator", id: node.id, init: arrowOf(node) }));
    return false;
  });
}
