! A host that uses every routine and constant of two kernels. It prints a line of CSV for each array.
program host
  use, intrinsic :: iso_fortran_env, only: dp => real64
  implicit none
  call use_bay()
  call use_mud()
contains
  subroutine show(label, values)
    character(*), intent(in) :: label
    real(dp), intent(in) :: values(:)
    write (*, '(a, *(:, ",", g0.13))') label, values
  end subroutine show

  subroutine use_bay()
    use bay_kernel
    integer, parameter :: each_parameter(*) = [ &
      bay_parameter_k, bay_parameter_piston, bay_parameter_slow, bay_parameter_warm, &
      bay_parameter_load]
    integer, parameter :: each_input(*) = [ &
      bay_input_air, bay_input_depth]
    integer, parameter :: each_state(*) = [ &
      bay_state_CH2O, bay_state_O2, bay_state_total_H_p, bay_state_total_CO2, bay_state_T]
    integer, parameter :: each_species(*) = [ &
      bay_species_CH2O, bay_species_O2, bay_species_CO2, bay_species_HCO3_m, &
      bay_species_CO3_m2, bay_species_H_p]
    integer, parameter :: n = bay_n_states
    real(dp), parameter :: t = 1
    real(dp) :: parameters(bay_n_parameters), inputs(bay_n_inputs, 2), species(bay_n_species, 2)
    real(dp) :: state(n, 2), change(n, 2), jacobian(n, n, 2)
    integer :: cell, j

    call bay_default_parameters(parameters=parameters)
    call show("parameters", parameters(each_parameter))
    parameters(bay_parameter_k) = 2 * parameters(bay_parameter_k)
    do cell = 1, 2
      call bay_default_inputs(parameters, t, x=1.5_dp, place=1, inputs=inputs(:, cell))
      call bay_initial(parameters, t, inputs(:, 1), state(:, cell))
    end do
    call show("inputs", inputs(each_input, 1))
    call show("initial", state(each_state, 1))
    inputs(bay_input_depth, 2) = 4.0_dp
    state(bay_state_CH2O, :) = state(bay_state_CH2O, :) + [10, 30]
    state(bay_state_total_CO2, 2) = 1.1_dp * state(bay_state_total_CO2, 2)

    call bay_rates(parameters, t=t, inputs=inputs(:, 1), state=state(:, 1), change=change(:, 1))
    call show("rates", change(each_state, 1))
    call bay_jacobian(parameters, t, inputs(:, 1), state(:, 1), jacobian=jacobian(:, :, 1))
    do j = 1, n
      call show("jacobian", jacobian(each_state, each_state(j), 1))
    end do
    call bay_speciate(parameters, t, inputs(:, 1), state(:, 1), species=species(:, 1))
    call show("speciate", species(each_species, 1))
    species(bay_species_HCO3_m, 1) = species(bay_species_HCO3_m, 1) + 1
    call bay_invariants(parameters, t, inputs(:, 1), species(:, 1), state(:, 1))
    call show("invariants", state(each_state, 1))

    call bay_rates_cells(2, parameters, t, inputs, state, change)
    call show("rates_cells", change(each_state, 2))
    call bay_jacobian_cells(2, parameters, t, inputs, state, jacobian)
    do j = 1, n
      call show("jacobian_cells", jacobian(each_state, each_state(j), 2))
    end do
    call bay_speciate_cells(cells=2, parameters=parameters, t=t, inputs=inputs, state=state, species=species)
    call show("speciate_cells", species(each_species, 2))
    species(bay_species_HCO3_m, 2) = species(bay_species_HCO3_m, 2) + 1
    call bay_invariants_cells(2, parameters, t, inputs, species, state)
    call show("invariants_cells", state(each_state, 2))

    write (*, '(a, i0)') "check,", bay_check(parameters, t, inputs(:, 1), state(:, 1))
    parameters(bay_parameter_piston) = -1
    write (*, '(a, i0)') "check,", bay_check(parameters, t, inputs(:, 1), state(:, 1))
  end subroutine use_bay

  subroutine use_mud()
    use mud_kernel
    integer, parameter :: each_parameter(*) = [ &
      mud_parameter_k]
    integer, parameter :: each_input(*) = [ &
      mud_input_porosity]
    integer, parameter :: each_state(*) = [ &
      mud_state_O2, mud_state_total_H_p, mud_state_total_CO2, mud_state_CH2O]
    integer, parameter :: each_species(*) = [ &
      mud_species_O2, mud_species_CO2, mud_species_HCO3_m, mud_species_H_p, &
      mud_species_CH2O]
    integer, parameter :: n = mud_n_states
    real(dp), parameter :: t = 1
    real(dp) :: parameters(mud_n_parameters), inputs(mud_n_inputs, 2), species(mud_n_species, 2)
    real(dp) :: state(n, 2), change(n, 2), jacobian(n, n, 2)
    integer :: cell, j

    call mud_default_parameters(parameters=parameters)
    call show("parameters", parameters(each_parameter))
    parameters(mud_parameter_k) = 2 * parameters(mud_parameter_k)
    do cell = 1, 2
      call mud_default_inputs(parameters, t, x=1.5_dp, place=1, inputs=inputs(:, cell))
      call mud_initial(parameters, t, inputs(:, 1), state(:, cell))
    end do
    call show("inputs", inputs(each_input, 1))
    call show("initial", state(each_state, 1))
    inputs(mud_input_porosity, 2) = 0.6_dp
    state(mud_state_CH2O, :) = state(mud_state_CH2O, :) + [10, 30]
    state(mud_state_total_CO2, 2) = 1.1_dp * state(mud_state_total_CO2, 2)

    call mud_rates(parameters, t=t, inputs=inputs(:, 1), state=state(:, 1), change=change(:, 1))
    call show("rates", change(each_state, 1))
    call mud_jacobian(parameters, t, inputs(:, 1), state(:, 1), jacobian=jacobian(:, :, 1))
    do j = 1, n
      call show("jacobian", jacobian(each_state, each_state(j), 1))
    end do
    call mud_speciate(parameters, t, inputs(:, 1), state(:, 1), species=species(:, 1))
    call show("speciate", species(each_species, 1))
    species(mud_species_HCO3_m, 1) = species(mud_species_HCO3_m, 1) + 1
    call mud_invariants(parameters, t, inputs(:, 1), species(:, 1), state(:, 1))
    call show("invariants", state(each_state, 1))

    call mud_rates_cells(2, parameters, t, inputs, state, change)
    call show("rates_cells", change(each_state, 2))
    call mud_jacobian_cells(2, parameters, t, inputs, state, jacobian)
    do j = 1, n
      call show("jacobian_cells", jacobian(each_state, each_state(j), 2))
    end do
    call mud_speciate_cells(cells=2, parameters=parameters, t=t, inputs=inputs, state=state, species=species)
    call show("speciate_cells", species(each_species, 2))
    species(mud_species_HCO3_m, 2) = species(mud_species_HCO3_m, 2) + 1
    call mud_invariants_cells(2, parameters, t, inputs, species, state)
    call show("invariants_cells", state(each_state, 2))

    write (*, '(a, i0)') "check,", mud_check(parameters, t, inputs(:, 1), state(:, 1))
  end subroutine use_mud
end program host
