// The routines for rates of reactions, outputs, declared invariants, the sparse Jacobian and
// speciation from a guess, against the closed form of one weak acid.

import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { generate } from "../../../library/targets.js";
import { folderWith } from "../../cli/stoich.js";
import { near } from "../../engines.js";
import { compile, generated, INSTALLED, output } from "./toolchains.js";

const text = `units; time = h; concentration = mmol/L
species HA, A-, H+, P
equilibrium acid: HA <=> A- + H+; K = 0.01 mmol/L
invariant TA = [A-] - [H+]
invariant AT = [HA] + [A-]
param k = 0.5 1/h
param shown = 3
reaction loss: HA -> P; rate = k * [HA]
reaction decay: P -> ; rate = 2 1/h * [P]
initial; [H+] = 0.03; AT = 4; [P] = 7
output ratio = shown * [HA] / [A-], free = [A-] in umol/L
run; until = 1`;

// [H+] is 3 K, so [HA] = 3 and [A-] = 1.
const EXPECTED = [1.5, 14, 9, 1000, 3 - Math.log10(0.03), 0.97, 4, 3, 3];
const expectAll = (values) => expect(values).toEqual(EXPECTED.map((value) => near(value, 1e-12)));
const numbersIn = (printed) => printed.trim().split(/\s+/).map(Number);

const C_HOST = `#include <stdio.h>
#include "net_kernel.h"
int main(void) {
  double p[net_n_parameters], in[1] = {0}, y[net_n_states], r[net_n_reactions], o[net_n_outputs];
  double c[net_n_species], warm[net_n_species], wild[net_n_species], guess[net_n_species];
  double dense[net_n_states * net_n_states], entries[net_n_nonzeros];
  int starts[net_n_states + 1], rows[net_n_nonzeros];
  net_default_parameters(p);
  net_initial(p, 0, in, y);
  net_reactions(p, 0, in, y, r);
  net_outputs(p, 0, in, y, o);
  net_speciate(p, 0, in, y, c);
  net_speciate_from(p, 0, in, y, c, warm);
  for (int k = 0; k < net_n_species; k++) guess[k] = 1e300;
  net_speciate_from(p, 0, in, y, guess, wild);
  net_jacobian(p, 0, in, y, dense);
  net_sparse_jacobian(p, 0, in, y, entries);
  net_sparse_pattern(starts, rows);
  for (int j = 0; j < net_n_states; j++)
    for (int k = starts[j]; k < starts[j + 1]; k++) dense[rows[k] + net_n_states * j] -= entries[k];
  for (int k = 0; k < net_n_states * net_n_states; k++) if (dense[k] != 0) return 1;
  printf("%.17g %.17g %.17g %.17g %.17g %.17g %.17g %.17g %.17g", r[net_reaction_loss],
    r[net_reaction_decay], o[net_output_ratio], o[net_output_free], o[net_output_pH],
    net_invariant_TA(c), net_invariant_AT(c), warm[net_species_HA], wild[net_species_HA]);
  return net_n_parameters - 1;
}`;

const FORTRAN_HOST = `program host
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use net_kernel
  implicit none
  real(dp) :: p(net_n_parameters), in(net_n_inputs), y(net_n_states), r(net_n_reactions), o(net_n_outputs)
  real(dp), dimension(net_n_species) :: c, warm, wild, guess
  real(dp) :: dense(net_n_states, net_n_states), entries(net_n_nonzeros)
  integer :: starts(net_n_states + 1), rows(net_n_nonzeros), j, k
  call net_default_parameters(p)
  call net_initial(p, 0.0_dp, in, y)
  call net_reactions(p, 0.0_dp, in, y, r)
  call net_outputs(p, 0.0_dp, in, y, o)
  call net_speciate(p, 0.0_dp, in, y, c)
  call net_speciate_from(p, 0.0_dp, in, y, c, warm)
  guess = 1e300_dp
  call net_speciate_from(p, 0.0_dp, in, y, guess, wild)
  call net_jacobian(p, 0.0_dp, in, y, dense)
  call net_sparse_jacobian(p, 0.0_dp, in, y, entries)
  call net_sparse_pattern(starts, rows)
  do j = 1, net_n_states
    do k = starts(j), starts(j + 1) - 1
      dense(rows(k), j) = dense(rows(k), j) - entries(k)
    end do
  end do
  if (any(abs(dense) > 0)) error stop
  print *, r(net_reaction_loss), r(net_reaction_decay), o(net_output_ratio), o(net_output_free), &
    o(net_output_pH), net_invariant_TA(c), net_invariant_AT(c), warm(net_species_HA), wild(net_species_HA)
end program host
`;

describe("a host reads one cell", () => {
  test.skipIf(!INSTALLED.c)("in C", async () => {
    const { folder } = await generated({ text }, "c", { "host.c": C_HOST });
    compile(folder, "c", ["host"]);
    expectAll(numbersIn(output(folder, "./host", [])));
  });

  test.skipIf(!INSTALLED.fortran)("in Fortran", async () => {
    const { folder } = await generated({ text }, "fortran", { "host.f90": FORTRAN_HOST });
    compile(folder, "fortran", ["host"]);
    expectAll(numbersIn(output(folder, "./host", [])));
  });

  test.skipIf(!INSTALLED.r)("in R", async () => {
    const host = `source("net.R")
y <- net_initial()
cat(sprintf("%.17g", c(net_reactions(y)[c("loss", "decay")], net_outputs(y)[c("ratio", "free", "pH")],
  net_declared(y)[c("TA", "AT")])))`;
    const { folder } = await generated({ text }, "r", { "host.R": host });
    expect(numbersIn(output(folder, "Rscript", ["host.R"]))).toEqual(
      EXPECTED.slice(0, 7).map((value) => near(value, 1e-12)),
    );
  });

  test("in TypeScript", async () => {
    const { files } = await generate({ recipe: { text } }, new Map(), "ts-chemistry", "net");
    const net = await import(join(folderWith(Object.fromEntries(files)), "net-chemistry.ts"));
    const [p, y, r, o, c, warm, wild] = [
      "PARAMETERS",
      "STATES",
      "REACTIONS",
      "OUTPUTS",
      "SPECIES",
      "SPECIES",
      "SPECIES",
    ].map((name) => new Float64Array(net[`N_${name}`]));
    net.defaultParameters(p);
    net.initial(p, 0, [], y);
    net.reactions(p, 0, [], y, r);
    net.outputs(p, 0, [], y, o);
    net.speciate(p, 0, [], y, c);
    net.speciateFrom(p, 0, [], y, c, warm);
    net.speciateFrom(
      p,
      0,
      [],
      y,
      c.map(() => NaN),
      wild,
    );
    const { Reaction, Output, Species } = net;
    expectAll([
      ...[r[Reaction.loss], r[Reaction.decay], o[Output.ratio], o[Output.free], o[Output.pH]],
      ...[net.TA(c), net.AT(c), warm[Species.HA], wild[Species.HA]],
    ]);
  });
});
