/** The part of JavaScript that Espruino runs as Node does. */
import type { AnyNode, Node } from "acorn";
import { eachNode, lastName, parseScript } from "./edits.ts";
import { earlyUses } from "./hoisting.ts";

export interface Flaw {
  what: string;
  /** The offending text, cut short. */
  text: string;
}

const MISSING_NODES: Record<string, string> = {
  ArrayPattern: "destructuring",
  ObjectPattern: "destructuring",
  AssignmentPattern: "a default argument",
  RestElement: "a rest argument",
  SpreadElement: "spread",
  LabeledStatement: "a label",
  ChainExpression: "?.",
  TaggedTemplateExpression: "a tagged template",
  PropertyDefinition: "a class field",
};
const MISSING_OPERATORS = ["**", "**=", "||=", "&&=", "??="];
const MISSING_GLOBALS = ["Map", "Set", "WeakMap", "WeakSet", "BigInt", "Symbol", "Proxy", "Reflect"];
const MISSING_MEMBERS = /^(Math\.(imul|trunc|clz32|log2|fround)|Number\.is(Safe)?Integer)$/;

/** All of the standard library and of Espruino's own that the firmware may use. Each is exact on a board. */
const FIRMWARE_GLOBALS = (
  "Math String Object Array Error Float64Array Int32Array Uint8Array Infinity NaN undefined " +
  "JSON require print getTime setTimeout setInterval changeInterval process E NRF"
).split(" ");
export const FIRMWARE_MEMBERS = (
  "abs floor ceil min max apply fromCharCode charCodeAt substr split trim length indexOf includes slice splice concat " +
  "join push pop shift unshift reverse fill map filter forEach every some reduce set " +
  "parse stringify connect on read write getStats trashBytes compact clsNow hwRand CRC32 toArrayBuffer reboot enableWatchdog kickWatchdog " +
  "setOptions mode sleep stopAP"
).split(" ");

function isFunction(node: AnyNode): boolean {
  return "params" in node;
}

/** A closure made in a loop sees one variable for all turns on Espruino, if the loop's head declares it. */
function capturesLoopVariable(name: string, parents: AnyNode[]): boolean {
  const at = parents.findLastIndex((node) => {
    const head = node.type === "ForStatement" ? node.init : "left" in node && "body" in node && node.left;
    const isLexical = head && head.type === "VariableDeclaration" && head.kind !== "var";
    return isLexical && head.declarations.some(({ id }) => lastName(id as AnyNode) === name);
  });
  return (
    at >= 0 &&
    parents.slice(at).some((node, i, path) => {
      const outer = path[i - 1];
      return isFunction(node) && !(outer.type === "CallExpression" && outer.callee === node);
    })
  );
}

function missing(node: AnyNode, parents: AnyNode[]): string | undefined {
  if (MISSING_NODES[node.type]) return MISSING_NODES[node.type];
  if ("operator" in node && MISSING_OPERATORS.includes(node.operator)) return node.operator;
  if ("async" in node && (node.async || node.generator)) return "an async function or generator";
  if (node.type === "Property" && node.computed) return "a computed key";
  if (node.type === "Literal" && node.bigint) return "BigInt";
  if (node.type === "MemberExpression")
    return MISSING_MEMBERS.exec(`${lastName(node.object)}.${lastName(node)}`)?.[0];
  if (node.type !== "Identifier") return undefined;
  if (MISSING_GLOBALS.includes(node.name)) return node.name;
  return capturesLoopVariable(node.name, parents) ? "a closure over a loop's variable" : undefined;
}

function flawAt(script: string, node: Node, what: string): Flaw {
  return { what, text: script.slice(node.start, Math.min(node.end, node.start + 60)) };
}

/** What Espruino lacks, or runs in another way. */
export function languageFlaws(script: string): Flaw[] {
  const tree = parseScript(script);
  const flaws = earlyUses(tree).map(({ use }) => flawAt(script, use, "a use before the declaration"));
  eachNode(tree, (node, parents) => {
    const what = missing(node, parents);
    if (what) flaws.push(flawAt(script, node, what));
  });
  return flaws;
}

/** The names that a script uses and declares nowhere. */
export function globalsOf(script: string): string[] {
  const [used, declared] = [new Set<string>(), new Set<string>()];
  eachNode(parseScript(script), (node, parents) => {
    if (node.type !== "Identifier") return;
    const parent = parents[parents.length - 1];
    const isParameter = ("params" in parent && parent.body !== node) || parent.type === "CatchClause";
    (isParameter || ("id" in parent && parent.id === node) ? declared : used).add(node.name);
  });
  return [...used].filter((name) => !declared.has(name));
}

/** The fields that a script's own object literals define. */
export function ownFieldsOf(script: string): Set<string> {
  const own = new Set<string>();
  eachNode(parseScript(script), (node) => {
    if (node.type === "Property" && node.key.type === "Identifier") own.add(node.key.name);
  });
  return own;
}

/** What firmware must not hold besides: anything inexact, and anything that is not on the lists above. */
export function firmwareFlaws(script: string, isOwnField: (name: string) => boolean): Flaw[] {
  const flaws = languageFlaws(script);
  for (const name of globalsOf(script)) {
    if (!FIRMWARE_GLOBALS.includes(name)) flaws.push({ what: "an unlisted global", text: name });
  }
  eachNode(parseScript(script), (node) => {
    if (node.type === "Literal" && typeof node.value === "number" && !Number.isInteger(node.value)) {
      flaws.push(flawAt(script, node, "a float"));
    }
    const name = node.type === "MemberExpression" && lastName(node);
    if (!name || FIRMWARE_MEMBERS.includes(name)) return;
    if (lastName(node.object) === "Math" || !isOwnField(name))
      flaws.push(flawAt(script, node, "an unlisted member"));
  });
  return flaws;
}
