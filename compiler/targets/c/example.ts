import { columnsOf, EXAMPLE_ABOUT, MAX_STEPS, rowCount, STEP_CONTROL } from "../cell/example.js";
import type { CellKernel } from "../cell/kernel.js";
import { LINE_WIDTH } from "../dialect.js";
import { comment, literal, stringLiteral } from "./dialect.js";

export function example(kernel: CellKernel): string {
  const { prefix: p, run } = kernel;
  const number = (value: number) => literal(value).text;
  const control = STEP_CONTROL.map(
    ([name, value, meaning]) => `static const double ${name} = ${number(value)}; // ${meaning}`,
  );
  const columns: string[] = [];
  for (const literal of columnsOf(kernel).map(stringLiteral)) {
    const fits = (columns.at(-1)?.length ?? LINE_WIDTH) + literal.length < LINE_WIDTH;
    columns.push(`${fits ? columns.pop() : "   "} ${literal},`);
  }
  return `${EXAMPLE_ABOUT.flatMap(comment).join("\n")}
//
//   cc -std=c99 -O2 ${p}_example.c ${p}_kernel.c -lm -o example && ./example

#include <float.h>
#include <math.h>
#include <stdio.h>

#include "${p}_kernel.h"

// Each array has one element to spare, since C has no empty ones.
enum { n = ${p}_n_states, rows = ${rowCount(kernel)}, most_steps = ${MAX_STEPS} };
static const double start = ${number(run.from)}, until = ${number(run.until)}, every = ${number(run.every)};
${control.join("\n")}

static double parameters[${p}_n_parameters + 1], inputs[${p}_n_inputs + 1];
static double matrix[n * n + 1];
static int pivots[n + 1];

// The cell is the file's first. A host would give its own inputs here.
static const double *inputs_at(double t) {
  ${p}_default_inputs(parameters, t, ${number(run.x)}, 1, inputs);
  return inputs;
}

static void swap(double *a, double *b) {
  const double kept = *a;
  *a = *b;
  *b = kept;
}

static void factor(void) {
  for (int k = 0; k < n; k++) {
    int best = k;
    for (int i = k + 1; i < n; i++)
      if (fabs(matrix[i + n * k]) > fabs(matrix[best + n * k])) best = i;
    pivots[k] = best;
    for (int j = k; j < n; j++) swap(&matrix[k + n * j], &matrix[best + n * j]);
    for (int i = k + 1; i < n; i++) matrix[i + n * k] /= matrix[k + n * k];
    for (int j = k + 1; j < n; j++)
      for (int i = k + 1; i < n; i++) matrix[i + n * j] -= matrix[i + n * k] * matrix[k + n * j];
  }
}

static void solve(double *b) {
  for (int k = 0; k < n; k++) {
    swap(&b[k], &b[pivots[k]]);
    for (int i = k + 1; i < n; i++) b[i] -= matrix[i + n * k] * b[k];
  }
  for (int k = n - 1; k >= 0; k--) {
    b[k] /= matrix[k + n * k];
    for (int i = 0; i < k; i++) b[i] -= matrix[i + n * k] * b[k];
  }
}

// Writes the state after one step, and returns its error as a share of what is allowed.
static double step(double t, double h, const double *state, double *next) {
  const double d = 1 / (2 + sqrt(2.0)), e = 6 + sqrt(2.0);
  double f0[n + 1], f1[n + 1], k1[n + 1], k2[n + 1], k3[n + 1], drift[n + 1], error = 0;
  ${p}_jacobian(parameters, t, inputs_at(t), state, matrix);
  for (int k = 0; k < n * n; k++) matrix[k] = (k % (n + 1) == 0) - h * d * matrix[k];
  factor();
  ${p}_rates(parameters, t, inputs_at(t), state, f0);
  ${p}_rates(parameters, t + nudge * h, inputs_at(t + nudge * h), state, drift);
  for (int i = 0; i < n; i++) {
    drift[i] = d * (drift[i] - f0[i]) / nudge;
    k1[i] = f0[i] + drift[i];
  }
  solve(k1);
  for (int i = 0; i < n; i++) next[i] = state[i] + h / 2 * k1[i];
  ${p}_rates(parameters, t + h / 2, inputs_at(t + h / 2), next, f1);
  for (int i = 0; i < n; i++) k2[i] = f1[i] - k1[i];
  solve(k2);
  for (int i = 0; i < n; i++) {
    k2[i] += k1[i];
    next[i] = state[i] + h * k2[i];
  }
  ${p}_rates(parameters, t + h, inputs_at(t + h), next, k3);
  for (int i = 0; i < n; i++) k3[i] -= e * (k2[i] - f1[i]) + 2 * (k1[i] - f0[i]) - drift[i];
  solve(k3);
  for (int i = 0; i < n; i++) {
    const double allowed = abs_tol + rel_tol * fmax(fabs(state[i]), fabs(next[i]));
    const double share = fabs(h / 6 * (k1[i] - 2 * k2[i] + k3[i])) / allowed;
    error = isnan(share) ? HUGE_VAL : fmax(error, share);
  }
  return error;
}

// Returns whether it reached the end.
static int advance(double *t, double end, double *h, double *state) {
  int forced = 0;
  for (int count = 0; *t < end && count < most_steps; count++) {
    const double least = 16 * DBL_EPSILON * fabs(*t), size = fmin(fmax(*h, least), end - *t);
    double next[n + 1] = {0};
    const double error = step(*t, size, state, next);
    *h = size * fmin(most_growth, fmax(1 / most_growth, safety / cbrt(error)));
    if (error > 1 && size > least) continue;
    // One step as short as the time can tell gets across a jump in the rates, whatever its error.
    if (error > 1 && (forced || isinf(error))) return 0;
    forced = error > 1;
    for (int i = 0; i < n; i++) state[i] = next[i];
    *t = size < end - *t ? *t + size : end;
  }
  return *t >= end;
}

int main(void) {
  const char *const columns[] = {
${columns.join("\n")}
  };
  double t = start, h = every, state[n + 1] = {0}, species[${p}_n_species + 1];
  ${p}_default_parameters(parameters);
  ${p}_initial(parameters, t, inputs_at(t), state);
  for (int k = 0; k < ${columnsOf(kernel).length}; k++) printf("%s%s", k > 0 ? "," : "", columns[k]);
  printf("\\n");
  for (int row = 0; row <= rows; row++) {
    if (!advance(&t, row < rows ? start + row * every : until, &h, state)) {
      fprintf(stderr, "the integration fails at t = %g\\n", t);
      return 1;
    }
    const int failed = ${p}_check(parameters, t, inputs_at(t), state);
    if (failed) {
      fprintf(stderr, "requirement %d of ${p}_kernel.h fails at t = %g\\n", failed, t);
      return 1;
    }
    ${p}_speciate(parameters, t, inputs_at(t), state, species);
    printf("%.10g", t);
    for (int k = 0; k < ${p}_n_species; k++) printf(",%.10g", species[k]);
    for (int k = ${kernel.totals}; k < n; k++) printf(",%.10g", state[k]);
    printf("\\n");
  }
  return 0;
}
`;
}
