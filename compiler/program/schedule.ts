import { Stage, type Call, type Loop, type Node, type Slot } from "../graph/node.js";
import { blocksOf } from "./blocks.js";
import type { Block, Program, Schedule, Statement, Store } from "./program.js";

/**
 * Orders a program. What `rates` needs of parameters or time alone moves to `prepare` and
 * `setTime`; the other frequent routines move only what depends on parameters, so that they add
 * nothing to the cost of a step.
 */
export function schedule(
  program: Program,
  blockSize: number,
  isWorthKeeping: (value: Node) => boolean = () => true,
): Schedule {
  const { tasks, description, labels } = program;
  const reserved = tasks.begin.length + tasks.prepare.length;
  const used = { scratch: 0, shared: reserved };
  const allocate = (varies: boolean): Slot =>
    varies
      ? { buffer: "scratch", index: used.scratch++ }
      : { buffer: "shared", index: used.shared++ };
  const hoisted: Store[][] = [[...tasks.prepare], []];
  const homes = new Map<Node, Slot>();
  const temporaries: Slot[][] = [[], []];

  /** Reads what routines of stages below `reads` have left, and leaves more to those below `hoists`. */
  function order(stores: readonly Store[], reads: Stage, hoists: Stage): Block[] {
    const taken = [0, 0];
    return blocksOf(stores, {
      blockSize,
      temporary: (varies) => (temporaries[+varies][taken[+varies]++] ??= allocate(varies)),
      outside(value) {
        if (value.stage < hoists && !homes.has(value) && isWorthKeeping(value)) {
          const slot = allocate(value.varies);
          homes.set(value, slot);
          hoisted[value.stage].push({ kind: "store", slot, value, everyCell: value.varies });
        }
        return value.stage < reads ? homes.get(value) : undefined;
      },
    });
  }
  const frequent = (stores: readonly Store[]) => order(stores, Stage.state, Stage.time);
  const rare = (stores: readonly Store[]) => order(stores, Stage.state, Stage.parameters);
  const early = (stores: readonly Store[]) => order(stores, Stage.parameters, Stage.parameters);

  const routines = {
    rates: order(tasks.rates, Stage.state, Stage.state),
    jacobian: frequent(tasks.jacobian),
    outputs: frequent(tasks.outputs),
    triggers: frequent(tasks.triggers),
    requirements: frequent(tasks.requirements),
    ...(tasks.margins && { margins: frequent(tasks.margins) }),
    ...(tasks.gaps && { gaps: frequent(tasks.gaps) }),
    ...(tasks.guards && { guards: frequent(tasks.guards), delays: frequent(tasks.delays ?? []) }),
    setTime: order(hoisted[Stage.time], Stage.time, Stage.time),
    initial: rare(tasks.initial),
    speciate: rare(tasks.speciate),
    invariants: rare(tasks.invariants),
    processes: rare(tasks.processes),
    settings: early(tasks.settings),
    begin: early(tasks.begin),
    prepare: early(hoisted[Stage.parameters]),
  };
  const events = program.events.map(rare);

  const guesses = new Map<Loop | Call, number>();
  let guessCount = 0;
  const findLoops = (statement: Statement) => {
    if (statement.kind !== "loop" && statement.kind !== "call") return;
    const solver = statement.kind === "loop" ? statement.loop : statement.call;
    if (guesses.has(solver)) return;
    guesses.set(solver, guessCount);
    guessCount += solver.results.length;
    if (statement.kind === "loop") statement.loop.body.forEach(findLoops);
  };
  for (const block of [...Object.values(routines), ...events].flat()) {
    if (block.kind === "code") block.statements.forEach(findLoops);
  }
  const reports = [
    tasks.outputs,
    tasks.settings,
    tasks.requirements,
    tasks.triggers,
    tasks.processes,
    tasks.margins ?? [],
    tasks.gaps ?? [],
    tasks.delays ?? [],
    ...program.events,
  ];
  const values = Math.max(...reports.map((stores) => stores.length));
  const sizes = {
    ...used,
    jacobian: tasks.jacobian.length,
    values,
    guesses: guessCount,
    bands: tasks.gaps?.length ?? 0,
  };
  return { description: { ...description, sizes }, routines, events, guesses, labels };
}
