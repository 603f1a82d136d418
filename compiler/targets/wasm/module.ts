import {
  doWhile,
  END,
  get,
  i32,
  set,
  TYPE,
  unsigned,
  type Code,
  type ValueType,
} from "./instructions.js";

const PAGE = 65536;
/** Addresses are signed 32-bit numbers. */
const MAX_BYTES = 2 ** 31 - PAGE;

/** The locals of a function that is being written. Its parameters come first. */
export class Locals {
  readonly types: ValueType[] = [];

  constructor(private readonly parameters: number) {}

  add(type: ValueType): number {
    return this.parameters + this.types.push(type) - 1;
  }

  /** Runs `body` with a counter at `from`, `from + step` and so on, short of `to`. */
  count(from: number, to: number, step: number, body: (counter: Code) => Code): Code {
    const rounds = Math.ceil((to - from) / step);
    if (rounds <= 0) return [];
    const counter = this.add(TYPE.i32);
    const next = set(counter, i32.add(get(counter), i32.constant(step)));
    const more = i32.ne(get(counter), i32.constant(from + rounds * step));
    return [set(counter, i32.constant(from)), doWhile([body(get(counter)), next], more)];
  }
}

export interface Signature {
  readonly parameters?: readonly ValueType[];
  readonly result?: ValueType;
  readonly exported?: string;
}

class Bytes {
  data = new Uint8Array(1024);
  length = 0;

  write(code: Code): this {
    if (typeof code !== "number") {
      for (let k = 0; k < code.length; k++) this.write(code[k]);
      return this;
    }
    if (this.length === this.data.length) this.reserve(1);
    this.data[this.length++] = code;
    return this;
  }

  /** Appends other bytes, after their length. */
  sized(other: Bytes): this {
    this.write(unsigned(other.length)).reserve(other.length);
    this.data.set(other.data.subarray(0, other.length), this.length);
    this.length += other.length;
    return this;
  }

  private reserve(more: number): void {
    if (this.length + more <= this.data.length) return;
    const data = new Uint8Array(2 * (this.length + more));
    data.set(this.data);
    this.data = data;
  }
}

const list = (items: readonly Code[]): Code => [unsigned(items.length), items];
const text = (name: string): Code => list([...name].map((letter) => letter.charCodeAt(0)));

/** Builds one module: its functions, and the layout of its memory. */
export class Module {
  private readonly signatures: Signature[] = [];
  private readonly bodies: Bytes[] = [];
  private readonly constants = new Map<number | bigint, number>();
  private readonly imports: readonly string[];
  private size = 0;

  /** `host` holds the functions of numbers that the module may call. */
  constructor(private readonly host: Readonly<Record<string, (a: number, b: number) => number>>) {
    this.imports = Object.keys(host);
    for (const f of Object.values(host))
      this.signatures.push({ parameters: Array(f.length).fill(TYPE.f64), result: TYPE.f64 });
  }

  imported(name: string): number {
    return this.imports.indexOf(name);
  }

  /** The address of room for `count` numbers, with a zero on either side that may be read. */
  allocate(count: number): number {
    const address = this.size + 16;
    this.size = address + 16 * Math.ceil(count / 2) + 16;
    if (this.size > MAX_BYTES) throw new RangeError("the model needs more than 2 GB of memory");
    return address;
  }

  /** The address of two copies of a number, or of a pattern of bits. */
  constant(value: number | bigint): number {
    let address = this.constants.get(value);
    if (address === undefined) {
      this.constants.set(value, (address = this.size));
      this.size += 16;
    }
    return address;
  }

  /** Adds a function and returns its index. */
  define(signature: Signature, write: (locals: Locals) => Code): number {
    const locals = new Locals(signature.parameters?.length ?? 0);
    const code = write(locals);
    this.bodies.push(new Bytes().write([list(locals.types.map((type) => [1, type])), code, END]));
    return this.signatures.push(signature) - 1;
  }

  instantiate(): { exports: WebAssembly.Exports; buffer: ArrayBuffer } {
    const { signatures, imports } = this;
    const section = (bytes: Bytes, id: number, items: readonly Code[]) =>
      bytes.write(id).sized(new Bytes().write(list(items)));
    const bytes = new Bytes().write([0, 0x61, 0x73, 0x6d, 1, 0, 0, 0]);
    section(
      bytes,
      1,
      signatures.map(({ parameters = [], result }) => [
        0x60,
        list(parameters),
        list(result ? [result] : []),
      ]),
    );
    section(
      bytes,
      2,
      imports.map((name, k) => [text("host"), text(name), 0, unsigned(k)]),
    );
    section(
      bytes,
      3,
      this.bodies.map((_, k) => unsigned(imports.length + k)),
    );
    const pages = unsigned(Math.ceil((this.size + 16) / PAGE));
    section(bytes, 5, [[1, pages, pages]]);
    const exported = signatures.flatMap(({ exported: name }, k) =>
      name ? [[text(name), 0, unsigned(k)]] : [],
    );
    section(bytes, 7, [[text("memory"), 2, 0], ...exported]);
    bytes
      .write(10)
      .sized(
        this.bodies.reduce(
          (all, body) => all.sized(body),
          new Bytes().write(unsigned(this.bodies.length)),
        ),
      );

    const { exports } = new WebAssembly.Instance(
      new WebAssembly.Module(bytes.data.subarray(0, bytes.length)),
      { host: this.host },
    );
    const { buffer } = exports.memory as WebAssembly.Memory;
    const [numbers, patterns] = [new Float64Array(buffer), new BigUint64Array(buffer)];
    for (const [value, address] of this.constants) {
      if (typeof value === "number") numbers.fill(value, address / 8, address / 8 + 2);
      else patterns.fill(value, address / 8, address / 8 + 2);
    }
    return { exports, buffer };
  }
}
