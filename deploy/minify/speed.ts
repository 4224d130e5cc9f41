/**
 * Shapes the firmware for an interpreter that reads a function's whole text at each call, also what it skips, and
 * that finds a variable by going through all of them in the order of their declarations.
 */
import type { AnyNode, Expression, FunctionDeclaration, Program, Statement } from "acorn";
import { Inliner } from "./inline.ts";
import {
  assignedIn,
  become,
  childrenOf,
  isNumber,
  made,
  nameNode,
  namesIn,
  nodesOf,
  statementOf,
} from "./tree.ts";

/** The functions that every round begins in, and those that it may call but seldom does. */
export interface Profile {
  roots: string[];
  seldom: string[];
  /** Those that are quicker to call than to skip. */
  apart: string[];
}

/** A function of at most this many nodes is copied to each call in a round, and one of a few to any call. */
const SMALL_NODES = 45;
const TINY_NODES = 7;
/** Espruino looks these up among the globals whenever a string's or an array's method is used; and `E`. */
const BUILT_INS = ["String", "Object", "Array", "E"];

function functionsOf(tree: Program): Map<string, FunctionDeclaration> {
  return new Map(
    tree.body.flatMap((node) => (node.type === "FunctionDeclaration" ? [[node.id.name, node]] : [])),
  );
}

function hotFunctions(tree: Program, { roots, seldom }: Profile): Set<string> {
  const functions = functionsOf(tree);
  const hot = new Set(roots.filter((name) => functions.has(name)));
  for (const name of hot) {
    for (const other of namesIn(functions.get(name) as FunctionDeclaration))
      if (functions.has(other) && !seldom.includes(other)) hot.add(other);
  }
  return hot;
}

/** Drops each local name for one of the optimizer's arrays, which never change, or for a list of numbers. */
function dropAliases(declared: FunctionDeclaration): void {
  const nodes = nodesOf(declared);
  const changed = assignedIn(declared);
  const declarators = nodes.filter((node) => node.type === "VariableDeclarator");
  for (const { id, init } of declarators) {
    const [name] = namesIn(id);
    if (changed.has(name) || declarators.filter((other) => namesIn(other.id)[0] === name).length > 1)
      continue;
    const isIt = (node: AnyNode): boolean => node !== id && node.type === "Identifier" && node.name === name;
    if (init?.type === "Identifier" && /^optimizer\$\w+Rows$/.test(init.name)) {
      for (const node of nodes.filter(isIt)) become(node, init);
    } else if (
      init?.type === "ArrayExpression" &&
      init.elements.length > 0 &&
      init.elements.every(isNumber)
    ) {
      const reads = nodes
        .filter((node) => node.type === "MemberExpression")
        .filter(({ object }) => isIt(object));
      const cells = reads.map(
        ({ property }) => property.type === "Literal" && init.elements[property.value as number],
      );
      const isWritten = nodes.some(
        (node) =>
          /^(Assignment|Update)/.test(node.type) && reads.some((read) => childrenOf(node)[0] === read),
      );
      if (isWritten || !cells.every(Boolean) || reads.length < nodes.filter(isIt).length) continue;
      for (const [at, node] of reads.entries()) become(node, structuredClone(cells[at] as Expression));
    }
  }
}

/** What folding leaves: x·1, x/1, x − 0, and an index + 0. The minifier keeps them, for x might be text. */
function dropNeutrals(tree: Program): void {
  const is = (node: AnyNode, value: number): boolean => node.type === "Literal" && node.value === value;
  const isArithmetic = (node: AnyNode): boolean =>
    node.type === "CallExpression" &&
    node.callee.type === "Identifier" &&
    node.callee.name.startsWith("Math$");
  const dropZero = (node: AnyNode, isNumeric: boolean): void => {
    if (node.type !== "BinaryExpression" || node.operator !== "+") return;
    if (is(node.right, 0) && (isNumeric || isArithmetic(node.left))) become(node, node.left);
    else if (is(node.left, 0) && (isNumeric || isArithmetic(node.right))) become(node, node.right);
  };
  for (const node of nodesOf(tree).reverse()) {
    if (node.type === "MemberExpression" && node.computed) dropZero(node.property, true);
    if (node.type !== "BinaryExpression") continue;
    if (is(node.right, 1) && "*/".includes(node.operator)) become(node, node.left);
    else if (is(node.right, 0) && node.operator === "-") become(node, node.left);
    else dropZero(node, false);
  }
}

/** A function that stands where it is called takes memory only while it runs. It is slower, so this is not for rounds. */
function nestSingles(tree: Program, kept: Set<string>): void {
  const functions = functionsOf(tree);
  const mentions = new Map<string, number>();
  for (const name of namesIn(tree)) mentions.set(name, (mentions.get(name) ?? -1) + 1);
  for (const node of nodesOf(tree)) {
    if (node.type !== "CallExpression") continue;
    const { callee } = node;
    const isMap = callee.type === "MemberExpression" && namesIn(callee.property)[0] === "map";
    const called = isMap ? node.arguments[0] : callee;
    const declared =
      called.type === "Identifier" && mentions.get(called.name) === 1 && functions.get(called.name);
    if (!declared || kept.has(declared.id.name)) continue;
    tree.body.splice(tree.body.indexOf(declared), 1);
    become(called, made({ ...declared, type: "FunctionExpression", id: null }));
  }
}

/** Of the firmware's own fields, whose names have been shortened: drops the unused, and puts those of a round first. */
function arrangeFields(tree: Program, hot: AnyNode[], publicFields: string[]): void {
  const fieldsIn = (node: AnyNode): string[] =>
    nodesOf(node).flatMap((inner) =>
      inner.type === "MemberExpression" && !inner.computed ? namesIn(inner.property) : [],
    );
  const [used, often] = [new Set([...fieldsIn(tree), ...publicFields]), hot.flatMap(fieldsIn)];
  const nameOf = (field: AnyNode): string => (field.type === "Property" ? namesIn(field.key)[0] : "");
  const usesOf = (field: AnyNode): number => often.filter((name) => name === nameOf(field)).length;
  for (const node of nodesOf(tree)) {
    if (node.type !== "ObjectExpression") continue;
    const isPlain = nodesOf(node).every(({ type }) =>
      /^(Object|Property|Literal|Identifier|Unary|Binary)/.test(type),
    );
    if (!isPlain || !node.properties.every((field) => nameOf(field)?.length <= 2)) continue;
    node.properties = node.properties
      .filter((field) => used.has(nameOf(field)))
      .sort((a, b) => usesOf(b) - usesOf(a));
  }
}

/** What is left to do once the minifier has dropped all that is dead. */
export function lighten(tree: Program, profile: Profile, publicFields: string[]): void {
  const hot = hotFunctions(tree, profile);
  arrangeFields(
    tree,
    [...functionsOf(tree).values()].filter(({ id }) => hot.has(id.name)),
    publicFields,
  );
  nestSingles(tree, new Set([...hot, ...profile.seldom]));
  declareInOrder(tree, profile);
}

/** Inlines and tidies, in place. */
export function quicken(tree: Program, profile: Profile): void {
  const hot = hotFunctions(tree, profile);
  for (const declared of functionsOf(tree).values()) dropAliases(declared);
  new Inliner(tree, (caller, callee, mentions, size) => {
    if (profile.apart.includes(callee) || (hot.has(caller) && !hot.has(callee))) return false;
    return mentions === 1 || size <= (hot.has(caller) ? SMALL_NODES : TINY_NODES);
  }).run();
  dropNeutrals(tree);
}

/** Declares all variables first, those of a round before the others, and so gives the most used the shortest names. */
function declareInOrder(tree: Program, profile: Profile): void {
  const functions = functionsOf(tree);
  const counts = new Map<string, number>();
  const count = (names: string[], weight: number): void => {
    for (const name of names) counts.set(name, (counts.get(name) ?? 0) + weight);
  };
  const hot = [...hotFunctions(tree, profile)].flatMap((name) => namesIn(functions.get(name) as AnyNode));
  count(namesIn(tree), 1);
  count(hot, 10);
  const declared = [...functions.keys()].filter(
    (name) => hot.includes(name) && !profile.seldom.includes(name),
  );
  tree.body = tree.body.flatMap((node): Program["body"] => {
    if (node.type !== "VariableDeclaration") return [node];
    declared.push(...node.declarations.flatMap(({ id }) => namesIn(id)));
    return node.declarations.flatMap(({ id: left, init: right }) =>
      right ? statementOf(made({ type: "AssignmentExpression", operator: "=", left, right })) : [],
    );
  });
  const declarations = [...new Set(declared)]
    .sort((one, other) => (counts.get(other) as number) - (counts.get(one) as number))
    .map((name) => ({ type: "VariableDeclarator", id: nameNode(name), init: null }));
  tree.body.unshift(
    ...BUILT_INS.map((name) => statementOf(nameNode(name))),
    made<Statement>({ type: "VariableDeclaration", kind: "var", declarations }),
  );
}
