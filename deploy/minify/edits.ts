/** Changing a program's text by its syntax tree. */
import { type AnyNode, type Node, type Program, parse } from "acorn";
import { fullAncestor } from "acorn-walk";

export function parseScript(text: string): Program {
  return parse(text, { ecmaVersion: "latest" });
}

/** Calls `visit` on every node, children first. `parents` ends with the node's own parent. */
export function eachNode(tree: Node, visit: (node: AnyNode, parents: AnyNode[]) => void): void {
  fullAncestor(tree, (node, _state, ancestors) =>
    visit(node as AnyNode, ancestors.slice(0, -1) as AnyNode[]),
  );
}

/** `b` for `a.b`, and `a` for `a`. */
export function lastName(node: AnyNode | null | undefined): string | undefined {
  if (node?.type === "Identifier") return node.name;
  return node?.type === "MemberExpression" && !node.computed ? lastName(node.property) : undefined;
}

export class Edits {
  private readonly edits: { start: number; end: number; text: string }[] = [];

  constructor(private readonly text: string) {}

  replace({ start, end }: { start: number; end: number }, text: string): void {
    this.edits.push({ start, end, text });
  }

  /** Takes an item, and the comma after it, out of a list. */
  removeItem(item: Node): void {
    const comma = /^\s*,/.exec(this.text.slice(item.end, item.end + 200));
    this.replace({ start: item.start, end: item.end + (comma?.[0].length ?? 0) }, "");
  }

  /** An edit that lies within another gives way to it. */
  toString(): string {
    let [result, at] = ["", 0];
    for (const { start, end, text } of this.edits.sort((a, b) => a.start - b.start || b.end - a.end)) {
      if (start < at) continue;
      result += this.text.slice(at, start) + text;
      at = end;
    }
    return result + this.text.slice(at);
  }
}

/** Whether a name or field is only read here, and not declared or assigned. */
export function isRead(node: AnyNode, parent: AnyNode): boolean {
  if (parent.type === "VariableDeclarator") return parent.id !== node;
  if (parent.type === "AssignmentExpression") return parent.left !== node;
  if ("params" in parent) return parent.body === node;
  return parent.type !== "UpdateExpression" && parent.type !== "CatchClause";
}
