/** Espruino does not hoist: a name exists only from its declaration on, and an earlier assignment makes a global. */
import type { AnyNode, Identifier, Node, Program } from "acorn";
import { Edits, eachNode, parseScript } from "./edits.ts";

export interface EarlyUse {
  name: string;
  use: Node;
  /** The function or program that declares it, too late. */
  scope: AnyNode;
  isVar: boolean;
}

function scopeOf(parents: AnyNode[]): AnyNode {
  return parents.findLast((node) => node.type === "Program" || "params" in node) as AnyNode;
}

/** From a declaration to the end of its block or branch: where it is sure to have run. */
function reachOf(name: Identifier, parents: AnyNode[]): [number, number] {
  const isHead = parents[parents.length - 3].type.startsWith("For");
  const [outer, statement] = parents.slice(isHead ? -4 : -3);
  return [name.start, /^(Program|BlockStatement|SwitchCase)$/.test(outer.type) ? outer.end : statement.end];
}

/**
 * Each `var` or function that its own scope may use before declaring it. A use within a function that is called on
 * the spot counts; one within any other function is taken to come later.
 */
export function earlyUses(tree: Program): EarlyUse[] {
  const declared = new Map<AnyNode, Map<string, { reaches: number[][]; isVar: boolean }>>();
  const uses: { node: Identifier; parents: AnyNode[] }[] = [];
  function declare(
    scope: AnyNode,
    { name, start }: Identifier,
    isVar: boolean,
    reach = [start, Infinity],
  ): void {
    const names = declared.get(scope) ?? new Map();
    if (!names.has(name)) names.set(name, { reaches: [], isVar });
    names.get(name).reaches.push(reach);
    declared.set(scope, names);
  }
  eachNode(tree, (node, parents) => {
    if (node.type !== "Identifier") return;
    const [grandparent, parent] = parents.slice(-2);
    if (parent?.type === "FunctionDeclaration" && parent.id === node)
      declare(scopeOf(parents.slice(0, -1)), node, false);
    else if (parent && "params" in parent && parent.body !== node) declare(parent, node, false);
    else if (parent?.type === "VariableDeclarator" && parent.id === node) {
      // A `let` or `const` may hide a name in its block, but a correct program never uses it early.
      const isVar = grandparent.type === "VariableDeclaration" && grandparent.kind === "var";
      if (isVar) declare(scopeOf(parents), node, true, reachOf(node, parents));
      else declare(parents[parents.length - 3], { ...node, start: 0 }, false);
    } else uses.push({ node, parents });
  });

  const early: EarlyUse[] = [];
  for (const { node, parents } of uses) {
    for (let at = parents.length - 1; at >= 0; at--) {
      const [outer, scope] = [parents[at - 1], parents[at]];
      const declaration = declared.get(scope)?.get(node.name);
      if (declaration && !declaration.reaches.some(([from, to]) => from <= node.start && node.start < to))
        early.push({ name: node.name, use: node, scope, isVar: declaration.isVar });
      if (declaration || ("params" in scope && !(outer.type === "CallExpression" && outer.callee === scope)))
        break;
    }
  }
  return early;
}

/** Declares at the top of its scope each `var` that is used early, as a minifier's temporaries are. */
export function hoistVars(text: string): string {
  const tree = parseScript(text);
  const names = new Map<AnyNode, Set<string>>();
  for (const { name, scope, isVar } of earlyUses(tree)) {
    if (isVar) names.set(scope, (names.get(scope) ?? new Set<string>()).add(name));
  }
  const edits = new Edits(text);
  for (const [scope, early] of names) {
    const block = ("params" in scope ? scope.body : scope) as Program;
    const start = block.body[0].start;
    edits.replace({ start, end: start }, `var ${[...early].join()};`);
    for (const node of block.body) {
      if (node.type !== "VariableDeclaration") continue;
      if (node.declarations.every(({ id, init }) => !init && early.has((id as Identifier).name)))
        edits.replace(node, "");
    }
  }
  return edits.toString();
}
