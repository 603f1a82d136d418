// The runtime's `BdfVectors`, with each pass fused into one loop.

import type { BdfVectors } from "../../../runtime/step-arithmetic.js";
import { call, get, giveBack, i32, set, TYPE, when, type Code } from "./instructions.js";
import type { Lanes } from "./lanes.js";
import type { Layout } from "./layout.js";
import type { Locals, Signature } from "./module.js";

const ORDERS = [1, 2, 3, 4, 5];
const { f64, i32: int } = TYPE;
type Passes = Pick<BdfVectors, "predict" | "residual" | "correct" | "blend" | "advance">;

export function defineBdf(
  layout: Layout,
): (memory: ArrayBuffer, exports: WebAssembly.Exports) => BdfVectors {
  const { module, cells, wide, scalar: s } = layout;
  const kinds = layout.kernel.states.length;
  const size = kinds * cells;
  const differences = [0, ...ORDERS, 0].map(() => module.allocate(size));
  const [slope, correction, weights] = [size, size, size].map((count) => module.allocate(count));
  const [factors, slopeFactors, atol, floors, findings] = [
    ORDERS.length + 1,
    ORDERS.length + 1,
    kinds,
    kinds,
    2,
  ].map((count) => module.allocate(count));
  const [state, change] = (["state", "change"] as const).map(
    (buffer) => layout.address({ buffer, index: 0 }).offset,
  );

  /** One loop's view of the arrays. What `once` is given is evaluated before the loop. */
  function access(locals: Locals, v: Lanes, at: Code, before: Code[]) {
    const keep = (into: Code[]) => (value: Code) => {
      const local = locals.add(v.type);
      into.push(set(local, value));
      return get(local);
    };
    const body: Code[] = [];
    return {
      v,
      body,
      keep: keep(body),
      once: (value: Code) => keep(before)(v.splat(value)),
      read: (offset: number, shift: Code = []) => v.load({ offset, at: [at, shift] }),
      write: (offset: number, value: Code) => body.push(v.store({ offset, at }, value)),
    };
  }
  type Access = ReturnType<typeof access>;

  function overAll(
    locals: Locals,
    pass: (arrays: Access) => void,
    count = size,
    first?: Code,
  ): Code {
    const before: Code[] = [];
    const loops = layout.sweep(locals, count, wide, (v, at) => {
      const arrays = access(locals, v, first ? i32.add(first, at) : at, before);
      pass(arrays);
      return arrays.body;
    });
    return [before, loops];
  }

  /** Runs a pass state by state, and leaves in `norms` the norm of each value that it returns. */
  function overStates(
    locals: Locals,
    norms: readonly number[],
    pass: (arrays: Access, kind: Code) => Code[],
  ): Code {
    const sums = norms.map(() => new Map<Lanes, number>());
    const first = locals.add(int);
    const loop = locals.count(0, 8 * kinds, 8, (kind) => {
      const inner = overAll(
        locals,
        (arrays) => {
          const { v, keep, body } = arrays;
          pass(arrays, kind).forEach((value, k) => {
            const [sum, kept] = [locals.add(v.type), keep(value)];
            sums[k].set(v, sum);
            body.push(set(sum, v.add(get(sum), v.mul(kept, kept))));
          });
        },
        cells,
        get(first),
      );
      const total = (k: number) => [...sums[k]].map(([v, sum]) => v.across(get(sum))).reduce(s.add);
      return [
        set(first, i32.mul(kind, i32.constant(cells))),
        sums.map((parts) => [...parts].map(([v, sum]) => set(sum, v.constant(0)))),
        inner,
        norms.map((norm, k) => set(norm, s.add(get(norm), total(k)))),
      ];
    });
    return [loop, norms.map((norm) => set(norm, s.sqrt(s.mul(get(norm), s.constant(1 / cells)))))];
  }

  /** Exports a function that has a version of its own for each value of one whole argument. */
  function specialise(
    signature: Signature,
    argument: number,
    values: readonly number[],
    write: (locals: Locals, value: number) => Code,
  ) {
    const versions = values.map((value) =>
      module.define({ ...signature, exported: undefined }, (locals) => write(locals, value)),
    );
    const args = (signature.parameters ?? []).map((_, k) => get(k));
    const choose = versions.map((version, k) =>
      when(i32.eq(get(argument), i32.constant(values[k])), giveBack(call(version, ...args))),
    );
    module.define(signature, () => [choose, signature.result ? s.constant(NaN) : []]);
  }
  const item = (offset: number, k: number) => s.load({ offset: offset + 8 * k });

  specialise({ exported: "predict", parameters: [int, f64] }, 0, ORDERS, (locals, order) =>
    overStates(locals, [], ({ v, keep, once, read, write }, kind) => {
      const [last, ...history] = differences
        .slice(0, order + 1)
        .map((offset) => keep(read(offset)));
      const combine = (offset: number) =>
        history.map((difference, j) => v.mul(once(item(offset, j + 1)), difference)).reduce(v.add);
      write(state, v.add(last, combine(factors)));
      write(slope, combine(slopeFactors));
      write(
        weights,
        v.div(
          once(s.constant(1)),
          v.add(once(s.load({ offset: atol, at: kind })), v.mul(once(get(1)), v.abs(last))),
        ),
      );
      return [];
    }),
  );

  specialise({ exported: "residual", parameters: [f64, int] }, 1, [1, 0], (locals, first) =>
    overAll(locals, ({ v, once, read, write }) =>
      write(
        change,
        v.sub(
          read(change),
          first ? read(slope) : v.add(read(slope), v.mul(once(get(0)), read(correction))),
        ),
      ),
    ),
  );

  specialise(
    { exported: "correct", parameters: [f64, int], result: f64 },
    1,
    [1, 0],
    (locals, first) => {
      const norms = first ? [locals.add(f64)] : [locals.add(f64), locals.add(f64)];
      const below: [Lanes, number][] = [];
      const loop = overStates(locals, norms, ({ v, keep, once, read, write, body }, kind) => {
        const step = keep(v.mul(once(get(0)), read(change)));
        const [all, value, weight] = [
          first ? step : keep(v.add(read(correction), step)),
          keep(v.add(read(state), step)),
          keep(read(weights)),
        ];
        write(correction, all);
        write(state, value);
        const mask = locals.add(v.maskType);
        below.push([v, mask]);
        body.push(
          set(mask, v.or(get(mask), v.lt(value, once(s.load({ offset: floors, at: kind }))))),
        );
        return [step, all].slice(0, norms.length).map((part) => v.mul(part, weight));
      });
      const any = below.map(([v, mask]) => v.any(get(mask))).reduce(i32.or);
      return [
        loop,
        s.store({ offset: findings }, get(norms[norms.length - 1])),
        s.store({ offset: findings + 8 }, s.fromMask(any)),
        get(norms[0]),
      ];
    },
  );

  module.define({ exported: "blend", parameters: [int, f64, f64], result: f64 }, (locals) => {
    const norm = locals.add(f64);
    const chosen = i32.add([], i32.mul(get(0), i32.constant(differences[1] - differences[0])));
    const loop = overStates(locals, [norm], ({ v, once, read }) => [
      v.mul(
        v.add(
          v.mul(once(get(1)), read(differences[0], chosen)),
          v.mul(once(get(2)), read(correction)),
        ),
        read(weights),
      ),
    ]);
    return [loop, get(norm)];
  });

  specialise({ exported: "advance", parameters: [int, f64] }, 0, ORDERS, (locals, order) =>
    overAll(locals, ({ v, keep, once, read, write }) => {
      let above = keep(v.mul(once(get(1)), read(correction)));
      write(differences[order + 1], above);
      for (let j = order; j >= 0; j--) {
        above = keep(v.add(read(differences[j]), v.mul(once(item(factors, j)), above)));
        write(differences[j], above);
      }
    }),
  );

  return (memory, exports) => {
    const view = (offset: number, length: number) => new Float64Array(memory, offset, length);
    const { predict, residual, correct, blend, advance } = exports as unknown as Passes;
    return {
      differences: differences.map((offset) => view(offset, size)),
      factors: view(factors, ORDERS.length + 1),
      slopeFactors: view(slopeFactors, ORDERS.length + 1),
      atol: view(atol, kinds),
      floors: view(floors, kinds),
      findings: view(findings, 2),
      predict,
      residual,
      correct,
      blend,
      advance,
    };
  };
}
