/** The arrays and the changing fields that a translated function uses, and their places in its memory. */
import { type Assembler, F64, I32, i32, OP, type Type, unsigned } from "./assembler.ts";
import { isKnown, type Local, push, type Value } from "./values.ts";

export type Fields = Record<string, unknown>;
export type Cells = Float64Array | Int32Array | number[];

/** A cell of an array: the code for its address, and what follows a load or a store. */
export interface Cell {
  type: Type;
  address: number[];
  immediate: number[];
}

interface Field {
  owner: Fields;
  name: string;
  variable: Local;
}

/** Node has this, but its type comes only with those of a browser. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Memory: new (pages: { initial: number }) => { buffer: ArrayBuffer };
  Instance: new (module: object, imports: object) => { exports: { run: (argument: number) => void } };
};

const PAGE_BYTES = 65_536;
/** Arrays start on a cache line, after the fields. */
const LINE_BYTES = 64;
const FIELD_BYTES = 1024;

export class Heap {
  private readonly offsets = new Map<Cells, number>();
  private readonly holders: [owner: Fields, name: string][] = [];
  private readonly fields: Field[] = [];
  private bytes = FIELD_BYTES;

  constructor(private readonly out: Assembler) {}

  /** A field that changes is a local while the function runs. */
  field(owner: Fields, name: string): Local {
    const known = this.fields.find((field) => field.owner === owner && field.name === name);
    if (known) return known.variable;
    const type = typeof owner[name] === "boolean" ? I32 : F64;
    const variable: Local = { local: this.out.newLocal(type), type };
    this.fields.push({ owner, name, variable });
    return variable;
  }

  /** Notes a field that holds a typed array, so that it can follow the array into the memory. */
  noteHolder(owner: Fields, name: string): void {
    this.holders.push([owner, name]);
  }

  cell(cells: Cells, index: Value): Cell {
    const [type, width] = cells instanceof Int32Array ? ([I32, 4] as const) : ([F64, 8] as const);
    const offset = this.offsets.get(cells) ?? this.bytes;
    if (!this.offsets.has(cells)) this.bytes += Math.ceil((cells.length * width) / LINE_BYTES) * LINE_BYTES;
    this.offsets.set(cells, offset);
    const plus = isKnown(index) ? 0 : Math.max(0, index.plus ?? 0);
    const base = plus ? { ...index, plus: 0 } : index;
    return {
      type,
      address: [...push(base, I32), ...i32(width), OP.i32Mul],
      immediate: [0, ...unsigned(offset + plus * width)],
    };
  }

  /**
   * Moves the typed arrays into a new memory, for good, and returns the function. Those that are `blank` are
   * not read, so the system never has to find pages for them.
   */
  link(blank: Cells[]): (argument: number) => void {
    const { fields } = this;
    const place = (at: number): number[] => [0, ...unsigned(8 * at)];
    const module = new WebAssembly.Module(
      this.out.module(
        fields.flatMap(({ variable }, at) => [
          ...i32(0),
          OP.f64Load,
          ...place(at),
          ...(variable.type === I32 ? [OP.i32FromF64] : []),
          OP.set,
          ...unsigned(variable.local),
        ]),
        fields.flatMap(({ variable }, at) => [...i32(0), ...push(variable, F64), OP.f64Store, ...place(at)]),
      ),
    );
    const memory = new WebAssembly.Memory({ initial: Math.ceil(this.bytes / PAGE_BYTES) });
    const { run } = new WebAssembly.Instance(module, { host: { memory } }).exports;
    const moved = new Map<unknown, Cells>();
    for (const [cells, offset] of this.offsets) {
      const view = new (cells instanceof Int32Array ? Int32Array : Float64Array)(
        memory.buffer,
        offset,
        cells.length,
      );
      if (!blank.includes(cells)) view.set(cells);
      moved.set(cells, view);
    }
    for (const [owner, name] of this.holders) owner[name] = moved.get(owner[name]) ?? owner[name];
    return withFields(run, fields, new Float64Array(memory.buffer, 0, FIELD_BYTES / 8));
  }
}

/** The fields are read from their objects before each call, and written back after it. */
function withFields(run: (argument: number) => void, fields: Field[], cells: Float64Array): typeof run {
  return (argument: number): void => {
    for (const [at, { owner, name }] of fields.entries()) cells[at] = Number(owner[name]);
    run(argument);
    for (const [at, { owner, name }] of fields.entries())
      owner[name] = typeof owner[name] === "boolean" ? cells[at] !== 0 : cells[at];
  };
}
