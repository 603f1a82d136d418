// A host that uses every routine and constant of two kernels. It prints a line of CSV for each array.

#include <stdio.h>
#include "bay_kernel.h"
#include "mud_kernel.h"

#define COUNT(list) ((int)(sizeof list / sizeof list[0]))
#define SHOW(label, values, order) show(label, values, order, COUNT(order))

static void show(const char *label, const double *values, const int *order, int count) {
  printf("%s", label);
  for (int k = 0; k < count; k++) {
    double value = values[order[k]];
    if (value == value) printf(",%.12e", value);
    else printf(",NaN");
  }
  printf("\n");
}

static void use_bay(void) {
  const int each_parameter[] = {
    bay_parameter_k, bay_parameter_piston, bay_parameter_slow, bay_parameter_warm,
    bay_parameter_load};
  const int each_input[] = {
    bay_input_air, bay_input_depth};
  const int each_state[] = {
    bay_state_CH2O, bay_state_O2, bay_state_total_H_p, bay_state_total_CO2, bay_state_T};
  const int each_species[] = {
    bay_species_CH2O, bay_species_O2, bay_species_CO2, bay_species_HCO3_m,
    bay_species_CO3_m2, bay_species_H_p};
  enum { n = bay_n_states };
  double parameters[bay_n_parameters], inputs[2 * bay_n_inputs], species[2 * bay_n_species];
  double state[2 * n], change[2 * n], jacobian[2 * n * n];
  const double t = 1;

  bay_default_parameters(parameters);
  SHOW("parameters", parameters, each_parameter);
  parameters[bay_parameter_k] *= 2;
  for (int cell = 0; cell < 2; cell++) {
    bay_default_inputs(parameters, t, 1.5, 1, inputs + cell * bay_n_inputs);
    bay_initial(parameters, t, inputs, state + cell * n);
  }
  SHOW("inputs", inputs, each_input);
  SHOW("initial", state, each_state);
  inputs[bay_n_inputs + bay_input_depth] = 4;
  state[bay_state_CH2O] += 10;
  state[n + bay_state_CH2O] += 30;
  state[n + bay_state_total_CO2] *= 1.1;

  bay_rates(parameters, t, inputs, state, change);
  SHOW("rates", change, each_state);
  bay_jacobian(parameters, t, inputs, state, jacobian);
  for (int j = 0; j < n; j++) SHOW("jacobian", jacobian + each_state[j] * n, each_state);
  bay_speciate(parameters, t, inputs, state, species);
  SHOW("speciate", species, each_species);
  species[bay_species_HCO3_m] += 1;
  bay_invariants(parameters, t, inputs, species, state);
  SHOW("invariants", state, each_state);

  bay_rates_cells(2, parameters, t, inputs, state, change);
  SHOW("rates_cells", change + n, each_state);
  bay_jacobian_cells(2, parameters, t, inputs, state, jacobian);
  for (int j = 0; j < n; j++) SHOW("jacobian_cells", jacobian + (n + each_state[j]) * n, each_state);
  bay_speciate_cells(2, parameters, t, inputs, state, species);
  SHOW("speciate_cells", species + bay_n_species, each_species);
  species[bay_n_species + bay_species_HCO3_m] += 1;
  bay_invariants_cells(2, parameters, t, inputs, species, state);
  SHOW("invariants_cells", state + n, each_state);

  printf("check,%d\n", bay_check(parameters, t, inputs, state));
  parameters[bay_parameter_piston] = -1;
  printf("check,%d\n", bay_check(parameters, t, inputs, state));
}

static void use_mud(void) {
  const int each_parameter[] = {
    mud_parameter_k};
  const int each_input[] = {
    mud_input_porosity};
  const int each_state[] = {
    mud_state_O2, mud_state_total_H_p, mud_state_total_CO2, mud_state_CH2O};
  const int each_species[] = {
    mud_species_O2, mud_species_CO2, mud_species_HCO3_m, mud_species_H_p,
    mud_species_CH2O};
  enum { n = mud_n_states };
  double parameters[mud_n_parameters], inputs[2 * mud_n_inputs], species[2 * mud_n_species];
  double state[2 * n], change[2 * n], jacobian[2 * n * n];
  const double t = 1;

  mud_default_parameters(parameters);
  SHOW("parameters", parameters, each_parameter);
  parameters[mud_parameter_k] *= 2;
  for (int cell = 0; cell < 2; cell++) {
    mud_default_inputs(parameters, t, 1.5, 1, inputs + cell * mud_n_inputs);
    mud_initial(parameters, t, inputs, state + cell * n);
  }
  SHOW("inputs", inputs, each_input);
  SHOW("initial", state, each_state);
  inputs[mud_n_inputs + mud_input_porosity] = 0.6;
  state[mud_state_CH2O] += 10;
  state[n + mud_state_CH2O] += 30;
  state[n + mud_state_total_CO2] *= 1.1;

  mud_rates(parameters, t, inputs, state, change);
  SHOW("rates", change, each_state);
  mud_jacobian(parameters, t, inputs, state, jacobian);
  for (int j = 0; j < n; j++) SHOW("jacobian", jacobian + each_state[j] * n, each_state);
  mud_speciate(parameters, t, inputs, state, species);
  SHOW("speciate", species, each_species);
  species[mud_species_HCO3_m] += 1;
  mud_invariants(parameters, t, inputs, species, state);
  SHOW("invariants", state, each_state);

  mud_rates_cells(2, parameters, t, inputs, state, change);
  SHOW("rates_cells", change + n, each_state);
  mud_jacobian_cells(2, parameters, t, inputs, state, jacobian);
  for (int j = 0; j < n; j++) SHOW("jacobian_cells", jacobian + (n + each_state[j]) * n, each_state);
  mud_speciate_cells(2, parameters, t, inputs, state, species);
  SHOW("speciate_cells", species + mud_n_species, each_species);
  species[mud_n_species + mud_species_HCO3_m] += 1;
  mud_invariants_cells(2, parameters, t, inputs, species, state);
  SHOW("invariants_cells", state + n, each_state);

  printf("check,%d\n", mud_check(parameters, t, inputs, state));
}

int main(void) {
  use_bay();
  use_mud();
  return 0;
}
