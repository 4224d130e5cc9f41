/** Writes a WebAssembly module with one function, `run(f64)`, which works on an imported memory. */

export const I32 = 0x7f;
export const F64 = 0x7c;
export type Type = typeof I32 | typeof F64;

export const OP = {
  block: 0x02,
  loop: 0x03,
  if: 0x04,
  else: 0x05,
  end: 0x0b,
  br: 0x0c,
  brIf: 0x0d,
  select: 0x1b,
  get: 0x20,
  set: 0x21,
  i32Load: 0x28,
  f64Load: 0x2b,
  i32Store: 0x36,
  f64Store: 0x39,
  i32Const: 0x41,
  f64Const: 0x44,
  i32Eqz: 0x45,
  i32Eq: 0x46,
  i32Ne: 0x47,
  i32Lt: 0x48,
  i32Gt: 0x4a,
  i32Le: 0x4c,
  i32Ge: 0x4e,
  f64Eq: 0x61,
  f64Ne: 0x62,
  f64Lt: 0x63,
  f64Gt: 0x64,
  f64Le: 0x65,
  f64Ge: 0x66,
  i32Add: 0x6a,
  i32Sub: 0x6b,
  i32Mul: 0x6c,
  f64Abs: 0x99,
  f64Neg: 0x9a,
  f64Ceil: 0x9b,
  f64Floor: 0x9c,
  f64Trunc: 0x9d,
  f64Add: 0xa0,
  f64Sub: 0xa1,
  f64Mul: 0xa2,
  f64Div: 0xa3,
  i32FromF64: 0xaa,
  f64FromI32: 0xb7,
  bitsOfF64: 0xbd,
  f64OfBits: 0xbf,
};

const NO_RESULT = 0x40;

/** LEB128. */
export function unsigned(value: number): number[] {
  return value < 128 ? [value] : [(value % 128) + 128, ...unsigned(Math.floor(value / 128))];
}

function signed(value: number): number[] {
  return value >= -64 && value < 64 ? [value & 127] : [(value & 127) + 128, ...signed(value >> 7)];
}

export const i32 = (value: number): number[] => [OP.i32Const, ...signed(value)];
export const f64 = (value: number): number[] => [
  OP.f64Const,
  ...new Uint8Array(Float64Array.of(value).buffer),
];

const sized = (bytes: number[]): number[] => unsigned(bytes.length).concat(bytes);
const named = (name: string): number[] => sized([...Buffer.from(name)]);

export class Assembler {
  readonly code: number[] = [];
  /** Local 0 is the parameter. */
  private readonly locals: Type[] = [];
  private depth = 0;

  emit(...parts: (number | number[])[]): void {
    this.code.push(...parts.flat());
  }

  newLocal(type: Type): number {
    return this.locals.push(type);
  }

  /** A block, a loop or an if. `body` gets its label. */
  nest(opcode: number, body: (label: number) => void): void {
    this.emit(opcode, NO_RESULT);
    body(++this.depth);
    this.depth--;
    this.emit(OP.end);
  }

  jump(opcode: number, label: number): void {
    this.emit(opcode, unsigned(this.depth - label));
  }

  /** `before` and `after` go around the code. */
  module(before: number[], after: number[]): Uint8Array<ArrayBuffer> {
    const locals = unsigned(this.locals.length).concat(this.locals.flatMap((type) => [1, type]));
    const section = (id: number, entry: number[]): number[] => [id].concat(sized([1].concat(entry)));
    return Uint8Array.from(
      [0, ...Buffer.from("asm"), 1, 0, 0, 0].concat(
        section(1, [0x60, 1, F64, 0]),
        section(2, [...named("host"), ...named("memory"), 2, 0, 0]),
        section(3, [0]),
        section(7, [...named("run"), 0, 0]),
        section(10, sized(locals.concat(before, this.code, after, OP.end))),
      ),
    );
  }
}
