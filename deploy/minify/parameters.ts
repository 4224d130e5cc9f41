/** Removes each parameter that gets the same number at every call, which a minifier does only for the last. */
import type { AnyNode, CallExpression, FunctionDeclaration, Identifier } from "acorn";
import { transform } from "esbuild";
import { Edits, eachNode, isRead, parseScript } from "./edits.ts";

interface Use {
  node: Identifier;
  parent: AnyNode;
  within: AnyNode[];
}

/** The bundler has already renamed every name that would hide another, so a name within a function is one variable. */
function dropOnce(text: string): string {
  const tree = parseScript(text);
  const uses = new Map<string, Use[]>();
  eachNode(tree, (node, within) => {
    if (node.type !== "Identifier") return;
    if (!uses.has(node.name)) uses.set(node.name, []);
    uses.get(node.name)?.push({ node, parent: within[within.length - 1], within });
  });
  const edits = new Edits(text);
  for (const declared of tree.body.filter(
    (node): node is FunctionDeclaration => node.type === "FunctionDeclaration",
  )) {
    const mentions = (uses.get(declared.id.name) ?? []).filter(({ node }) => node !== declared.id);
    if (!mentions.every(({ node, parent }) => parent.type === "CallExpression" && parent.callee === node))
      continue;
    for (const [place, parameter] of (declared.params as Identifier[]).entries()) {
      const given = mentions.map(({ parent }) => (parent as CallExpression).arguments[place]);
      const values = new Set(given.map((node) => (node?.type === "Literal" ? node.value : undefined)));
      const [value] = values;
      const inside = (uses.get(parameter.name) ?? []).filter(
        ({ node, within }) => node !== parameter && within[1] === declared,
      );
      const onlyRead = inside.every(({ node, parent }) => isRead(node, parent));
      if (values.size > 1 || typeof value !== "number" || !onlyRead) continue;
      for (const node of [parameter, ...given]) edits.removeItem(node);
      for (const { node, parent } of inside) {
        const shorthand = parent.type === "Property" && parent.shorthand;
        edits.replace(node, shorthand ? `${node.name}: ${value}` : `(${value})`);
      }
    }
  }
  return edits.toString();
}

/** The bundler prints the text anew each time, so that no argument is left in parentheses. */
export async function dropParameters(script: string): Promise<string> {
  const text = (await transform(script)).code;
  const shorter = dropOnce(text);
  return shorter === text ? text : dropParameters(shorter);
}
