/** A JSON document as the types at each of its paths, and the rule by which those may change. */

/** Figures that grade a run against the central optimum. They are null where that is unknown. */
const GRADE =
  /\.(optimum|optimalPrice|optimalCost|error|epsilon|paperEpsilon|shift|medianError|worstError)(\[\])?$/;

const typeOf = (value) => (value === null ? "null" : Array.isArray(value) ? "array" : typeof value);

/** Such as { "$.agents[].min": "string" }. A path with several types has "|" between them. */
export function shapeOf(document) {
  const types = new Map();
  function visit(path, value) {
    const type = typeOf(value);
    if (type === "undefined") return;
    types.set(path, (types.get(path) ?? new Set()).add(type));
    if (type === "array") for (const item of value) visit(`${path}[]`, item);
    if (type === "object") for (const [key, item] of Object.entries(value)) visit(`${path}.${key}`, item);
  }
  visit("$", document);
  return Object.fromEntries([...types].map(([path, set]) => [path, [...set].sort().join("|")]));
}

/** A sentence for each path of the release's that has gone or has another type. New paths are welcome. */
export function lossesOf(released, present) {
  const unknown = Object.keys(present).filter((path) => GRADE.test(path) && present[path] === "null");
  // No particular warning is promised.
  const mayGo = (path) =>
    path.endsWith(".warnings[]") || unknown.some((parent) => path.startsWith(`${parent}[]`));
  return Object.entries(released).flatMap(([path, types]) => {
    if (!(path in present)) return mayGo(path) ? [] : [`${path} is missing`];
    const allowed = types.split("|");
    if (GRADE.test(path)) allowed.push(types === "null" ? "number" : "null");
    const kept = present[path].split("|").every((type) => allowed.includes(type));
    return kept ? [] : [`${path} was ${types}, and is ${present[path]}`];
  });
}
