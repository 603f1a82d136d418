import { along } from "../graph/derivative.js";
import { reachable, Stage, type Node } from "../graph/node.js";
import type { Model } from "../model/model.js";
import { clockRates } from "../system/time.js";
import type { Program } from "../program/program.js";
import type { Tangent } from "./tangents.js";

/** A comparison at which a rate can jump or an event can fire. */
export interface Guard {
  /** Changes when the guard is crossed. */
  readonly standing: Node;
  /** The event that it can set off, or -1. */
  readonly event: number;
  /** How far its two sides are apart, beyond rounding, and how fast they part. */
  readonly gap: Node;
  readonly speed: Node;
  /** The derivative, by each parameter, of the time at which it is crossed. */
  readonly delays: readonly Node[];
}

const ROUNDING = 1e-12;
const JUMPING = new Set(["lt", "le", "floor"]);

/** None where no parameter can move any of them. */
export function guardsOf(model: Model, { tasks, description }: Program, tangent: Tangent): Guard[] {
  const { g, written } = model;
  const within = (roots: readonly Node[]) =>
    reachable(roots, (node) => node.stage > Stage.parameters).filter(
      (node) =>
        node.kind === "apply" &&
        JUMPING.has(node.operator) &&
        !node.loops &&
        (node.stage === Stage.time || written.has(node)),
    );
  const change = tasks.rates.map(({ value }) => value);
  const events = new Map(within(change).map((node) => [node, -1]));
  description.events.forEach(({ kind }, k) => {
    const trigger = tasks.triggers[k].value;
    for (const node of kind === "at" ? [g.le(trigger, g.load("clock", 0))] : within([trigger]))
      events.set(node, k);
  });
  const rateOf = along(
    g,
    new Map([
      ...clockRates(model),
      ...change.map((rate, k) => [g.load("state", k), rate] as const),
    ]),
  );
  const guards = [...events].map(([standing, event]) => {
    const [left = g.zero, right = g.zero] = standing.args;
    const margin = g.sub(left, right);
    const speed = rateOf(margin);
    const delays = tangent(margin).map((slope) =>
      g.select(g.apply("eq", slope, 0), 0, g.neg(g.div(slope, speed))),
    );
    const isFloor = standing.args.length === 1;
    const apart = isFloor ? g.sub(left, g.apply("floor", g.add(left, 0.5))) : margin;
    const gap = g.sub(g.abs(apart), g.mul(ROUNDING, g.abs(left)));
    return { standing, event, gap, speed, delays };
  });
  return guards.some(({ delays }) => delays.some((delay) => delay !== g.zero)) ? guards : [];
}
