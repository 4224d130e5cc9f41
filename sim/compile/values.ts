/**
 * What an expression stands for while it is translated, and the arithmetic on that. Whatever is known is
 * worked out at once. Numbers are doubles, as in JavaScript; only tests, loop counters and indices
 * from an Int32Array are 32-bit integers.
 */
import { type Assembler, F64, f64, I32, i32, OP, type Type, unsigned } from "./assembler.ts";

export interface Known {
  known: unknown;
}

export interface Local {
  local: number;
  type: Type;
  /** A constant that is yet to be added to an integer, so that it can become part of an address. */
  plus?: number;
}

export type Value = Known | Local;

/** The source uses something that the translator does not know. */
export class Untranslatable extends Error {}

type Operator = [fold: (a: number, b: number) => unknown, onDoubles: number, onIntegers?: number];

const ARITHMETIC: Record<string, Operator> = {
  "+": [(a, b) => a + b, OP.f64Add, OP.i32Add],
  "-": [(a, b) => a - b, OP.f64Sub, OP.i32Sub],
  "*": [(a, b) => a * b, OP.f64Mul, OP.i32Mul],
  "/": [(a, b) => a / b, OP.f64Div],
};

const TESTS: Record<string, Operator> = {
  "===": [(a, b) => a === b, OP.f64Eq, OP.i32Eq],
  "!==": [(a, b) => a !== b, OP.f64Ne, OP.i32Ne],
  "<": [(a, b) => a < b, OP.f64Lt, OP.i32Lt],
  ">": [(a, b) => a > b, OP.f64Gt, OP.i32Gt],
  "<=": [(a, b) => a <= b, OP.f64Le, OP.i32Le],
  ">=": [(a, b) => a >= b, OP.f64Ge, OP.i32Ge],
};

const ROUNDINGS = new Map<unknown, number>([
  [Math.abs, OP.f64Abs],
  [Math.floor, OP.f64Floor],
  [Math.ceil, OP.f64Ceil],
]);

export const isKnown = (value: Value): value is Known => "known" in value;

export const isInteger = (value: Value): boolean =>
  isKnown(value) ? Number(value.known) === (Number(value.known) | 0) : value.type === I32;

/** The code that puts a value on the stack. */
export function push(value: Value, type: Type): number[] {
  if (isKnown(value)) {
    if (!["number", "boolean"].includes(typeof value.known))
      throw new Untranslatable(`a variable that holds ${typeof value.known}`);
    return (type === I32 ? i32 : f64)(Number(value.known));
  }
  const code = [OP.get, ...unsigned(value.local), ...(value.plus ? [...i32(value.plus), OP.i32Add] : [])];
  return type === value.type ? code : [...code, type === I32 ? OP.i32FromF64 : OP.f64FromI32];
}

/** The code that puts something other than 0 on the stack if a value counts as true. */
export function truth(value: Value): number[] {
  if (isKnown(value)) return i32(value.known ? 1 : 0);
  return value.type === I32 ? push(value, I32) : [...push(value, F64), ...f64(0), OP.f64Ne];
}

export function assign(out: Assembler, target: Local, value: Value): void {
  if (target.type === I32 && !isInteger(value)) throw new Untranslatable("an index that becomes a double");
  out.emit(push(value, target.type), OP.set, unsigned(target.local));
}

/** A new local that holds what the code leaves on the stack. */
export function computed(out: Assembler, type: Type, ...code: (number | number[])[]): Local {
  const local = out.newLocal(type);
  out.emit(...code, OP.set, unsigned(local));
  return { local, type };
}

export function copyOf(out: Assembler, value: Value, type: Type = isKnown(value) ? F64 : value.type): Local {
  return computed(out, type, push(value, type));
}

/** One of two numbers, without a jump. Processors can do that for integers only, so it goes by their bits. */
export function selected(out: Assembler, test: Value, ifTrue: Value, ifFalse: Value): Local {
  const sides = [ifTrue, ifFalse];
  if (sides.every(isInteger) && !sides.every(isKnown))
    return computed(out, I32, push(ifTrue, I32), push(ifFalse, I32), truth(test), OP.select);
  const bits = (value: Value): number[] => [...push(value, F64), OP.bitsOfF64];
  return computed(out, F64, bits(ifTrue), bits(ifFalse), truth(test), OP.select, OP.f64OfBits);
}

export function unary(out: Assembler, operator: string, value: Value): Value {
  if (operator === "!")
    return isKnown(value) ? { known: !value.known } : computed(out, I32, truth(value), OP.i32Eqz);
  if (operator !== "-") throw new Untranslatable(`the operator ${operator}`);
  return isKnown(value) ? { known: -Number(value.known) } : computed(out, F64, push(value, F64), OP.f64Neg);
}

export function binary(out: Assembler, operator: string, left: Value, right: Value): Value {
  if (operator === "%") {
    // Exact for the integers that the firmware keeps to.
    const whole = computed(out, F64, push(left, F64), push(right, F64), OP.f64Div, OP.f64Trunc);
    return binary(out, "-", left, binary(out, "*", whole, right));
  }
  const [fold, onDoubles, onIntegers] = ARITHMETIC[operator] ?? TESTS[operator] ?? [];
  if (!fold) throw new Untranslatable(`the operator ${operator}`);
  if (isKnown(left) && isKnown(right)) return { known: fold(left.known as number, right.known as number) };
  if (onIntegers && isInteger(left) && isInteger(right)) {
    if (operator === "+" && !isKnown(left) && isKnown(right))
      return { ...left, plus: (left.plus ?? 0) + Number(right.known) };
    return computed(out, I32, push(left, I32), push(right, I32), onIntegers);
  }
  return computed(out, operator in TESTS ? I32 : F64, push(left, F64), push(right, F64), onDoubles);
}

/** A call to a function of the standard library; undefined if it is none of those. */
export function builtIn(out: Assembler, callee: unknown, values: Value[]): Value | undefined {
  const rounding = ROUNDINGS.get(callee);
  if (rounding) return computed(out, F64, push(values[0], F64), rounding);
  if (callee === Number) return copyOf(out, values[0]);
  if (callee !== Math.min && callee !== Math.max) return undefined;
  const beats = callee === Math.min ? OP.f64Lt : OP.f64Gt;
  return values.reduce((best, value) => {
    const both = [...push(best, F64), ...push(value, F64)];
    return computed(out, F64, both, both, beats, OP.select);
  });
}
