// The sandbox's `Evaluate`. PFLOTRAN's residual is accumulation minus sources, in mol/s for the
// whole cell, and it already holds other terms.

import { CELSIUS_ZERO } from "../../../dsl/units/symbols.js";
import type { Node } from "../../graph/node.js";
import type { Library } from "../library.js";
import type { Assignment } from "../usage.js";
import type { Cell } from "./cell.js";
import type { Kinetics } from "./kinetics.js";
import { indent } from "./text.js";

export function evaluateRoutine(library: Library, cell: Cell, kinetics: Kinetics): string {
  const { inputs, network } = cell;
  const { g } = cell.model;
  const volume = inputs.add("material_auxvar%volume", "volume");
  const nameOf = (k: number) => network.species[k].name;
  const row = (k: number) => `this%row(${k + 1})`;
  const subtract = (target: string, value: Node, aside: string): Assignment => ({
    kind: "assignment",
    target,
    value: g.sub(inputs.add(target), g.mul(volume, value)),
    aside,
  });
  const residuals = [
    ...kinetics.rates.map(({ value }, k): Assignment => ({
      kind: "assignment",
      target: `rt_auxvar%auxiliary_data(this%first_rate + ${k})`,
      value,
    })),
    ...kinetics.sources.map(({ species, value }) =>
      subtract(`Residual(${row(species)})`, value, nameOf(species)),
    ),
  ];
  const jacobian = kinetics.sources.flatMap(({ species, slopes }) =>
    [...slopes].map(([k, slope]) =>
      subtract(`Jacobian(${row(species)}, ${row(k)})`, slope, `${nameOf(species)} by ${nameOf(k)}`),
    ),
  );
  const unlessWanted = {
    kind: "lines",
    lines: ["", "if (.not. compute_derivative) return", ""],
  } as const;
  const { declarations, statements } = inputs.body(library, [...residuals, unlessWanted], jacobian);
  return `
subroutine Evaluate(this, Residual, Jacobian, compute_derivative, rt_auxvar, global_auxvar, &
                    material_auxvar, reaction, option)
  use Global_Aux_module, only : global_auxvar_type
  use Material_Aux_module, only : material_auxvar_type
  use Reactive_Transport_Aux_module, only : reactive_transport_auxvar_type
  class(sandbox_type) :: this
  class(reaction_rt_type) :: reaction
  PetscReal :: Residual(reaction%ncomp)
  PetscReal :: Jacobian(reaction%ncomp, reaction%ncomp)
  PetscBool :: compute_derivative
  type(reactive_transport_auxvar_type) :: rt_auxvar
  type(global_auxvar_type) :: global_auxvar
  type(material_auxvar_type) :: material_auxvar
  type(option_type) :: option
  real(dp) :: p(parameter_count)
${indent(declarations)}

  p = merge(global_auxvar%temp + ${library.dialect.literal(CELSIUS_ZERO).text}, this%p, this%is_cell_temperature)
${indent(statements)}
end subroutine Evaluate`;
}
