/** Cheaper declarations. On a board each global costs variable blocks, and so does each block with a `let`. */
import type { AnyNode } from "acorn";
import { Edits, eachNode, isRead, lastName, parseScript } from "./edits.ts";

/** Puts each number or flag that is named in capitals in the place of its name. */
export function inlineConstants(text: string): string {
  const tree = parseScript(text);
  const constants = new Map<string, string>();
  for (const { id, init } of tree.body.flatMap((node) =>
    node.type === "VariableDeclaration" ? node.declarations : [],
  )) {
    const name = lastName(id as AnyNode) ?? "";
    if (/^[A-Z_\d]+$/.test(name) && init?.type === "Literal") constants.set(name, `(${init.raw})`);
  }
  const edits = new Edits(text);
  eachNode(tree, (node, parents) => {
    const value = node.type === "Identifier" && constants.get(node.name);
    if (value && isRead(node, parents[parents.length - 1])) edits.replace(node, value);
  });
  return edits.toString();
}

/**
 * Turns `let` and `const` into `var`. The bundler has left no name that hides another, so only a loop can tell
 * the difference: by a closure, or by a variable that starts each turn without a value.
 */
export function declareWithVar(text: string): string {
  const tree = parseScript(text);
  const holdsClosure = new Set<AnyNode>();
  eachNode(tree, (node, parents) => {
    if ("params" in node) for (const parent of parents) holdsClosure.add(parent);
  });
  const edits = new Edits(text);
  eachNode(tree, (node, parents) => {
    if (node.type !== "VariableDeclaration") return;
    const loops = parents.filter(({ type }) => /^(For|While|DoWhile)/.test(type));
    const isSet =
      node.declarations.every(({ init }) => init) || parents[parents.length - 1].type === "ForOfStatement";
    if (loops.every((loop) => isSet && !holdsClosure.has(loop))) {
      edits.replace({ start: node.start, end: node.start + node.kind.length }, "var");
    }
  });
  return edits.toString();
}

/** Gives each much used function of the standard library a name. That is shorter, and far quicker to look up. */
export function nameBuiltIns(text: string): string {
  const edits = new Edits(text);
  const names = new Set<string>();
  eachNode(parseScript(text), (node) => {
    const name = node.type === "MemberExpression" && `${lastName(node.object)}$${lastName(node)}`;
    if (!name || !/^(Math\$(floor|ceil|max|min|abs)|String\$fromCharCode)$/.test(name)) return;
    names.add(name);
    edits.replace(node, name);
  });
  return `${[...names].map((name) => `var ${name} = ${name.replace("$", ".")};`).join("")}${edits}`;
}

/** A quotient of integers that is exactly this float: a convergent of its continued fraction, or else its bits. */
function ratioOf(value: number): string {
  let [rest, above, below] = [value, [0, 1], [1, 0]];
  while (above[1] / below[1] !== value && Math.max(above[1], below[1]) < 1e14) {
    const whole = Math.floor(rest);
    [above, below] = [above, below].map(([before, last]) => [last, whole * last + before]);
    rest = 1 / (rest - whole);
  }
  if (above[1] / below[1] === value && Math.max(above[1], below[1]) < 1e14)
    return `(${above[1]}/${below[1]})`;
  let [whole, halvings] = [value, ""];
  for (; !Number.isInteger(whole); whole *= 256) halvings += "/256";
  return `(${BigInt(whole)}${halvings})`;
}

/** The minifier works out quotients, and Espruino reads a float's digits inexactly. It divides exactly. */
export function withoutFloats(text: string): string {
  const edits = new Edits(text);
  eachNode(parseScript(text), (node) => {
    if (node.type === "Literal" && typeof node.value === "number" && !Number.isInteger(node.value))
      edits.replace(node, ratioOf(node.value));
  });
  return edits.toString();
}
