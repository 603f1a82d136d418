/** [A] = start * exp(-k t). */
export const DECAY = `units; time = d; concentration = umol/L
species A
param k = 1 1/d
param start = 10 umol/L
param T = 12 degC
reaction decay: A ->; k = k
initial; [A] = start
run; until = 2 d; every = 1 d
`;

/** [A] = top * cosh((1 - x) * sqrt(k)) / cosh(sqrt(k)) at steady state. */
export const COLUMN = `species A; diffusion = 1
param k = 4
param top = 2
param length = 1
reaction decay: A ->; k = k
water above; [A] = top
column; depth = length; cells = 80; porosity = 0.5; top = above
output uptake = flux([A])
output [A]
`;

/** [A] = 1 / (1 - k t), which has no value at the end from k = 1/2 on. */
export const BLOW_UP = `species A
param k = 0.1
reaction growth: 2 A -> 3 A; k = k
initial; [A] = 1
run; until = 2
`;
