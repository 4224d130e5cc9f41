/**
 * A board has one agent, one optimizer, one port and one set of settings, and the firmware always calls each by
 * the same name. So their fields become constants or plain variables, and the objects themselves become 0.
 */
import type { AnyNode, ObjectExpression, Property } from "acorn";
import { Edits, eachNode, isRead, lastName, parseScript } from "./edits.ts";

/** The firmware's names for each of those objects. */
const OBJECTS = new Map([
  ["settings", "settings"],
  ["tuning", "settings"],
  ["shape", "settings"],
  ["wiring", "wiring"],
  ["parts", "parts"],
  ["agent", "agent"],
  ["optimizer", "optimizer"],
  ["port", "port"],
  ["reader", "reader"],
  ["given", "given"],
  ["meter", "meter"],
  ["metering", "metering"],
  ["program", "program"],
]);

/** For each object that is known when the program is built, the source text of each of its fields. */
export type Fields = Record<string, Record<string, string>>;

/**
 * The objects that a board with several resources has one of for each. They stay objects. Of those that are known,
 * the fields listed here differ between resources, and only the others are folded in.
 */
export type Several = Record<string, string[]>;

/** The bundler numbers a name that is already taken: agent2. */
function objectOf(name: string | undefined): string | undefined {
  return OBJECTS.get(name?.replace(/\d+$/, "") ?? "");
}

/** The object that a literal makes: in `const agent = {…}`, or in the `return {…}` of `createOptimizer`. */
function madeBy(parents: AnyNode[]): string | undefined {
  const parent = parents[parents.length - 1];
  if (parent.type === "VariableDeclarator") return objectOf(lastName(parent.id as AnyNode));
  const maker = parents[parents.length - 3];
  if (parent.type !== "ReturnStatement" || maker.type !== "FunctionDeclaration") return undefined;
  return objectOf(maker.id?.name.replace(/^(create|new)/, "").toLowerCase());
}

/** These hold only functions, and so are known. */
const TABLES = ["parts", "port", "program"];

/** Turns each other object's literal into assignments to `object$field`. */
function openLiterals(text: string, several: Several): { text: string; tables: Fields } {
  const edits = new Edits(text);
  const tables: Fields = {};
  eachNode(parseScript(text), (node, parents) => {
    const object = node.type === "ObjectExpression" && madeBy(parents);
    if (!object) return;
    const fields = (node as ObjectExpression).properties as Property[];
    if (TABLES.includes(object) && (object === "parts" || !several[object])) {
      tables[object] = Object.fromEntries(fields.map(({ key, value }) => [lastName(key), lastName(value)]));
      edits.replace(node, "0");
      return;
    }
    if (several[object]) return;
    edits.replace({ start: node.start, end: node.start + 1 }, "(");
    for (const { key, value } of fields) {
      const name = lastName(key);
      edits.replace({ start: key.start, end: value.start }, objectOf(name) ? "" : `${object}.${name} = `);
    }
    edits.replace({ start: fields[fields.length - 1].end, end: node.end }, ", 0)");
  });
  return { text: edits.toString(), tables };
}

/** Anything else that had such a name would become 0 too. It shows by what it is made of, or by being reckoned with. */
function refuseNamesakes(bundle: string, several: Several): void {
  eachNode(parseScript(bundle), (node, parents) => {
    const object = node.type === "Identifier" && objectOf(node.name);
    if (!object || object === "parts" || several[object]) return;
    const parent = parents[parents.length - 1];
    const value = parent.type === "VariableDeclarator" && parent.id === node && parent.init;
    const isOther = value && value.type !== "ObjectExpression" && objectOf(lastName(value)) !== object;
    if (isOther || /^(Binary|Unary|Update|Template)/.test(parent.type))
      throw new Error(`The build keeps a name for the ${object}: ${bundle.slice(parent.start, parent.end)}`);
  });
}

export function foldObjects(bundle: string, given: Fields, several: Several = {}): string {
  refuseNamesakes(bundle, several);
  const { text, tables } = openLiterals(bundle, several);
  const known: Fields = { ...given, ...tables };
  const variables = new Set<string>();
  const edits = new Edits(text);
  eachNode(parseScript(text), (node, parents) => {
    const name = lastName(node);
    const object = node.type === "MemberExpression" && name && objectOf(lastName(node.object));
    if (several[objectOf(name) ?? ""]) return;
    if (object && several[object] && (!known[object] || several[object].includes(name))) return;
    // The ledger counts parts too, so a variable of that name is left as it is.
    if (objectOf(name) === "parts" && !object) return;
    if (objectOf(name) && isRead(node, parents[parents.length - 1])) edits.replace(node, "0");
    else if (object && known[object]) edits.replace(node, known[object][name] ?? "(void 0)");
    else if (object) {
      variables.add(`${object}$${name}`);
      edits.replace(node, `${object}$${name}`);
    }
  });
  return `var ${[...variables].join()};\n${edits}`;
}
