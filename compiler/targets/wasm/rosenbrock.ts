// The runtime's `RosenbrockStages` for a single cell: a whole step with no call back to the host.

import { A, C, GAMMA, STAGES, TIME_SLOPES, TIMES } from "../../../math/rodas5p.js";
import type { RosenbrockStages } from "../../../runtime/step-arithmetic.js";
import { call, get, giveBack, i32, set, TYPE, when, type Code } from "./instructions.js";
import type { Lanes } from "./lanes.js";
import type { Layout } from "./layout.js";
import type { SolverFunctions } from "./sparse-lu.js";

/** Below this many states, waiting to load a pair that was stored singly costs more than it saves. */
const FEWEST_FOR_PAIRS = 12;
const [TIME, STEP, RTOL, EARLIEST, LATEST] = [0, 1, 2, 3, 4].map(get);

export interface StepFunctions extends SolverFunctions {
  readonly rates: number;
  /** Absent when the rates do not depend on the time. */
  readonly setTime?: number;
}

export function defineRosenbrock(
  layout: Layout,
  functions: StepFunctions,
): (memory: ArrayBuffer, exports: WebAssembly.Exports) => RosenbrockStages {
  const { module, kernel, scalar: s } = layout;
  const size = kernel.states.length;
  const lanes = size >= FEWEST_FOR_PAIRS ? layout.vector : s;
  const [start, end, atol, stages] = [size, size, size, STAGES * size].map((count) =>
    module.allocate(count),
  );
  const [state, change] = (["state", "change"] as const).map(
    (buffer) => layout.address({ buffer, index: 0 }).offset,
  );
  const clock = (index: number) => layout.address({ buffer: "clock", index });
  const stage = (j: number) => stages + 8 * j * size;

  /** No step passes a row of a forcing, so each is a straight line from where the clock stands. */
  const moveClock = module.define({ parameters: [TYPE.f64] }, () => [
    kernel.forcings.map((_, k) =>
      s.store(
        clock(1 + 2 * k),
        s.add(
          s.load(clock(1 + 2 * k)),
          s.mul(s.load(clock(2 + 2 * k)), s.sub(get(0), s.load(clock(0)))),
        ),
      ),
    ),
    s.store(clock(0), get(0)),
    functions.setTime === undefined ? [] : call(functions.setTime),
  ]);

  module.define(
    { exported: "attempt", parameters: Array(5).fill(TYPE.f64), result: TYPE.f64 },
    (locals) => {
      const [perStep, error] = [locals.add(TYPE.f64), locals.add(TYPE.f64)];
      const sweep = (body: (v: Lanes, at: Code) => Code) => layout.sweep(locals, size, lanes, body);
      /** The newest stage comes last, since all else can be summed while it is being solved for. */
      const combine = (v: Lanes, at: Code, weights: readonly number[], first: Code[]) =>
        [
          ...first,
          ...weights.map((weight, j) => {
            const k = v.load({ offset: j === weights.length - 1 ? change : stage(j), at });
            return weight === 1 ? k : v.mul(v.constant(weight), k);
          }),
        ].reduce(v.add);
      const takeStage = (index: number) => [
        sweep((v, at) => [
          v.store({ offset: state, at }, combine(v, at, A[index], [v.load({ offset: start, at })])),
          index === 0
            ? []
            : [
                v.store(
                  { offset: stage(index), at },
                  v.mul(v.splat(get(perStep)), combine(v, at, C[index], [])),
                ),
                v.store({ offset: stage(index - 1), at }, v.load({ offset: change, at })),
              ],
        ]),
        functions.setTime === undefined || TIMES[index] === TIMES[index - 1]
          ? []
          : call(
              moveClock,
              s.min(s.max(s.add(TIME, s.mul(s.constant(TIMES[index]), STEP)), EARLIEST), LATEST),
            ),
        call(functions.rates),
        index === 0
          ? []
          : layout.sweep(locals, size, s, (v, at) =>
              v.store(
                { offset: change, at },
                v.add(v.load({ offset: change, at }), v.load({ offset: stage(index), at })),
              ),
            ),
        (TIME_SLOPES[index] === 0 ? [] : kernel.pattern.timeRows).map((row, k) => {
          const slope = s.load(
            layout.address({ buffer: "jacobian", index: kernel.pattern.entries.length + k }),
          );
          return s.store(
            { offset: change + 8 * row },
            s.add(
              s.load({ offset: change + 8 * row }),
              s.mul(s.mul(STEP, s.constant(TIME_SLOPES[index])), slope),
            ),
          );
        }),
        call(functions.solve),
      ];
      const finish = (v: Lanes, at: Code) => {
        const read = (offset: number) => v.load({ offset, at });
        const tolerance = v.add(
          read(atol),
          v.mul(RTOL, v.max(v.abs(read(start)), v.abs(read(end)))),
        );
        return [
          v.store({ offset: stage(STAGES - 1), at }, read(change)),
          v.store({ offset: end, at }, v.add(read(state), read(change))),
          set(error, v.max(get(error), v.div(v.abs(read(change)), tolerance))),
        ];
      };
      return [
        set(perStep, s.div(s.constant(1), STEP)),
        when(
          i32.not(call(functions.factor, s.mul(get(perStep), s.constant(1 / GAMMA)))),
          giveBack(s.constant(-1)),
        ),
        TIMES.map((_, index) => takeStage(index)),
        layout.sweep(locals, size, s, finish),
        get(error),
      ];
    },
  );

  return (memory, exports) => ({
    start: new Float64Array(memory, start, size),
    end: new Float64Array(memory, end, size),
    atol: new Float64Array(memory, atol, size),
    stages: new Float64Array(memory, stages, STAGES * size),
    attempt: exports.attempt as RosenbrockStages["attempt"],
  });
}
