// The WebAssembly instructions that Stoich uses (WebAssembly Core Specification 2.0, section 5.4).

/** Bytes, nested as the expressions that they encode. */
export type Code = number | readonly Code[];

export const TYPE = { i32: 0x7f, i64: 0x7e, f64: 0x7c, v128: 0x7b } as const;
export type ValueType = (typeof TYPE)[keyof typeof TYPE];
const NO_RESULT = 0x40;
export const DROP = 0x1a;
export const END = 0x0b;

export function unsigned(value: number): Code {
  return value < 0x80 ? value : [(value & 0x7f) | 0x80, unsigned(value >>> 7)];
}

function signed(value: number): Code {
  return value >= -0x40 && value < 0x40
    ? value & 0x7f
    : [(value & 0x7f) | 0x80, signed(value >> 7)];
}

export const get = (local: number): Code => [0x20, unsigned(local)];
export const set = (local: number, value: Code): Code => [value, 0x21, unsigned(local)];
export const call = (index: number, ...args: Code[]): Code => [args, 0x10, unsigned(index)];
export const when = (condition: Code, body: Code): Code => [condition, 0x04, NO_RESULT, body, END];
export const doWhile = (body: Code, condition: Code): Code => [
  0x03,
  NO_RESULT,
  body,
  condition,
  0x0d,
  0,
  END,
];
export const giveBack = (value: Code): Code => [value, 0x0f];

export const unary =
  (opcode: Code) =>
  (a: Code): Code => [a, opcode];
export const binary =
  (opcode: Code) =>
  (a: Code, b: Code): Code => [a, b, opcode];
export const simd = (opcode: number): Code => [0xfd, unsigned(opcode)];

export const i32 = {
  constant: (value: number): Code => [0x41, signed(value)],
  add: binary(0x6a),
  mul: binary(0x6c),
  and: binary(0x71),
  or: binary(0x72),
  not: unary(0x45),
  eq: binary(0x46),
  ne: binary(0x47),
  lt: binary(0x48),
  load: ({ offset, at }: Address): Code => [at ?? i32.constant(0), 0x28, 2, unsigned(offset)],
};

/** A byte address: a constant, plus what `at` computes. */
export interface Address {
  readonly offset: number;
  readonly at?: Code;
}

export const loader =
  (opcode: Code) =>
  ({ offset, at }: Address): Code => [at ?? i32.constant(0), opcode, 3, unsigned(offset)];
export const storer =
  (opcode: Code) =>
  ({ offset, at }: Address, value: Code): Code => [
    at ?? i32.constant(0),
    value,
    opcode,
    3,
    unsigned(offset),
  ];

export const lane = (vector: Code, index: number): Code => [vector, simd(0x21), index];
export const pair = (first: Code, second: Code): Code => [first, simd(0x14), second, simd(0x22), 1];
export const withLane = (vector: Code, index: number, value: Code): Code => [
  vector,
  value,
  simd(0x22),
  index,
];
export const ZERO: Code = [0x44, 0, 0, 0, 0, 0, 0, 0, 0];
