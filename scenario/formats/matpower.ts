/** A MATPOWER case as economic dispatch: its generators in service share the demand of its buses. */

import Big from "big.js";
import { DECIMAL, keepSpelling, toAmount } from "../decimal.ts";
import { InputError } from "../input-error.ts";
import type { Amount, FieldPath } from "../scenario.ts";
import type { Source } from "../source.ts";
import { show } from "../wording.ts";
import { type MatrixRow, readMatrices } from "./matlab.ts";

/** Columns, counted from 1 as in MATPOWER's manual. */
const COLUMNS = { BUS_TYPE: 2, PD: 3, GEN_STATUS: 8, PMAX: 9, PMIN: 10, MODEL: 1, NCOST: 4 };
const PIECEWISE = 1;
const POLYNOMIAL = 2;
const ISOLATED = "4";

export function readMatpower(text: string, file: string): Source {
  const names = ["bus", "gen", "gencost"];
  const matrices = readMatrices(text, file, names);
  const [buses, generators, costs] = names.map((name) => {
    const rows = matrices.get(name);
    if (rows?.length) return rows;
    throw new InputError(
      `${file} has no mpc.${name} rows. A case needs mpc.bus, mpc.gen and mpc.gencost (MATPOWER's format 2).`,
    );
  });
  checkWidths(buses);
  checkWidths(generators);
  // A second block of rows prices reactive power, which plays no part here.
  if (costs.length !== generators.length && costs.length !== 2 * generators.length) {
    throw new InputError(
      `${file}: mpc.gencost has ${costs.length} rows for ${generators.length} generators. It needs one for each, or two with reactive costs.`,
    );
  }

  const inService = [...generators.keys()].filter(
    (row) => Number(cell(generators[row], COLUMNS.GEN_STATUS)) > 0,
  );
  if (inService.length === 0)
    throw new InputError(`${file}: no generator is in service (column 8 of mpc.gen).`);
  const agents = inService.map((row) => ({
    id: `g${row + 1}`,
    cost: costOf(costs[row]),
    ...(/^-inf$/i.test(generators[row].cells[COLUMNS.PMIN - 1])
      ? {}
      : { min: cell(generators[row], COLUMNS.PMIN) }),
    ...(/^\+?inf$/i.test(generators[row].cells[COLUMNS.PMAX - 1])
      ? {}
      : { max: cell(generators[row], COLUMNS.PMAX) }),
  }));
  const total = buses.reduce((sum, bus) => sum.plus(cell(bus, COLUMNS.PD)), new Big(0)).toFixed();
  const isolated = buses.find(
    (bus) => cell(bus, COLUMNS.BUS_TYPE) === ISOLATED && cell(bus, COLUMNS.PD) !== "0",
  );

  function locate([field, index, part]: FieldPath): string {
    if (field === "total") return `${file}, the demand in mpc.bus`;
    if (field !== "agents" || typeof index !== "number") return file;
    return (part === "cost" ? costs : generators)[inService[index]]?.place ?? file;
  }
  return {
    value: { unit: "MW", total, agents },
    locate,
    warnings: isolated
      ? [`${isolated.place}: the total includes the demand of isolated buses such as this one.`]
      : [],
  };
}

/** A row with a number too few or too many would be read from the wrong columns. */
function checkWidths(rows: MatrixRow[]): void {
  const width = rows[0].cells.length;
  const odd = rows.find((row) => row.cells.length !== width);
  if (odd)
    throw new InputError(
      `${odd.place}: this row has ${odd.cells.length} columns, but the first has ${width}.`,
    );
}

function cell({ cells, place }: MatrixRow, column: number): Amount {
  if (column > cells.length)
    throw new InputError(`${place}: column ${column} is missing; the row has ${cells.length}.`);
  const text = cells[column - 1].replace(/(?<=[\d.])d/i, "e");
  const value = DECIMAL.test(text) ? toAmount(text) : undefined;
  if (value !== undefined) return value;
  throw new InputError(
    `${place}: column ${column} must be a number such as 12.5, but is ${show(cells[column - 1])}.`,
  );
}

function costOf(row: MatrixRow): Record<string, unknown> {
  const model = Number(cell(row, COLUMNS.MODEL));
  const count = Number(cell(row, COLUMNS.NCOST));
  if (model !== PIECEWISE && model !== POLYNOMIAL) {
    throw new InputError(
      `${row.place}: the cost model is ${model}. It must be 1 (piecewise) or 2 (polynomial).`,
    );
  }
  const values = row.cells.slice(COLUMNS.NCOST).map((_, at) => Number(cell(row, COLUMNS.NCOST + 1 + at)));
  const used = model === PIECEWISE ? 2 * count : count;
  // Shorter costs are padded with zeros to the matrix's width.
  if (!Number.isInteger(count) || count < 1 || used > values.length || values.slice(used).some(Boolean)) {
    const things = model === PIECEWISE ? "points" : "coefficients";
    throw new InputError(
      `${row.place}: column 4 announces ${count} ${things}, but ${values.length} numbers follow.`,
    );
  }
  // Their digits tell a cost that is not convex from one that was only rounded.
  const typed = row.cells.slice(COLUMNS.NCOST).map((text) => keepSpelling(text.replace(/d/i, "e")));
  if (model === PIECEWISE) {
    return {
      type: "piecewise",
      points: Array.from({ length: count }, (_, at) => typed.slice(2 * at, 2 * at + 2)),
    };
  }
  const coefficients = values.slice(0, count).reverse();
  while (coefficients.at(-1) === 0) coefficients.pop();
  if (coefficients.length > 3)
    return { type: "polynomial", coefficients: coefficients.map((_, power) => typed[count - 1 - power]) };
  const [c = 0, b = 0, a = 0] = coefficients;
  return { type: "quadratic", a, b, c };
}
