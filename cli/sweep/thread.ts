// What each thread of the pool runs.

import { workerData } from "piscina";
import { BatchSolver, type MemberRange } from "./batch.js";
import type { Plan } from "./plan.js";

const solver = new BatchSolver(workerData as Plan);

export default (stretch: MemberRange) => solver.time(stretch);
