import { columnsOf, EXAMPLE_ABOUT, MAX_STEPS, rowCount, STEP_CONTROL } from "../cell/example.js";
import type { CellKernel } from "../cell/kernel.js";
import { fortranDialect } from "./dialect.js";

/** Characters of a heading on one line, which keeps it within 132 bytes. */
const HEADING_PIECE = 24;

function headingOf(kernel: CellKernel): string[] {
  return columnsOf(kernel).flatMap((name, k) =>
    [...`${k > 0 ? "," : ""}${name}`.matchAll(new RegExp(`.{1,${HEADING_PIECE}}`, "gu"))].map(
      ([piece]) => `  write (*, "(a)", advance="no") "${piece.replaceAll('"', '""')}"`,
    ),
  );
}

export function example(kernel: CellKernel): string {
  const { prefix: p, run } = kernel;
  const printer = fortranDialect();
  const number = (value: number) => printer.literal(value).text;
  const control = STEP_CONTROL.map(
    ([name, value, meaning]) => `  real(dp), parameter :: ${name} = ${number(value)} ! ${meaning}`,
  );
  return `${EXAMPLE_ABOUT.flatMap((text) => printer.comment(text)).join("\n")}
!
!   gfortran -O2 ${p}_kernel.f90 ${p}_example.f90 -o example && ./example

program example
  use, intrinsic :: iso_fortran_env, only: dp => real64, error_unit
  use ${p}_kernel
  implicit none
  integer, parameter :: n = ${p}_n_states, rows = ${rowCount(kernel)}, most_steps = ${MAX_STEPS}
  real(dp), parameter :: start = ${number(run.from)}, until = ${number(run.until)}
  real(dp), parameter :: every = ${number(run.every)}
${control.join("\n")}
  real(dp) :: parameters(${p}_n_parameters), state(n), species(${p}_n_species)
  real(dp) :: now, stride
  real(dp), allocatable :: matrix(:, :)
  integer, allocatable :: pivots(:)
  integer :: row, failed

  allocate (matrix(n, n), pivots(n))
  now = start
  stride = every
  call ${p}_default_parameters(parameters)
  call ${p}_initial(parameters, now, inputs(now), state)
${headingOf(kernel).join("\n")}
  write (*, "(a)") ""
  do row = 0, rows
    call advance(merge(start + row * every, until, row < rows))
    failed = ${p}_check(parameters, now, inputs(now), state)
    if (failed > 0) then
      write (error_unit, "(a, i0, a, g0)") "requirement ", failed, " of the module fails at t = ", now
      stop 1
    end if
    call ${p}_speciate(parameters, now, inputs(now), state, species)
    write (*, "(*(g0.10, :, ','))") now, species, state(${kernel.totals + 1}:)
  end do
  deallocate (matrix, pivots)

contains

  ! The cell is the file's first. A host would give its own inputs here.
  function inputs(t)
    real(dp), intent(in) :: t
    real(dp) :: inputs(${p}_n_inputs)
    call ${p}_default_inputs(parameters, t, ${number(run.x)}, 1, inputs)
  end function inputs

  subroutine factor()
    integer :: j, k
    do k = 1, size(pivots)
      pivots(k) = k - 1 + max(1, maxloc(abs(matrix(k:, k)), dim=1))
      if (pivots(k) /= k) matrix([k, pivots(k)], k:) = matrix([pivots(k), k], k:)
      matrix(k + 1:, k) = matrix(k + 1:, k) / matrix(k, k)
      do j = k + 1, size(pivots)
        matrix(k + 1:, j) = matrix(k + 1:, j) - matrix(k + 1:, k) * matrix(k, j)
      end do
    end do
  end subroutine factor

  function solved(right) result(b)
    real(dp), intent(in) :: right(:)
    real(dp) :: b(size(right))
    integer :: k
    b = right
    do k = 1, size(b)
      if (pivots(k) /= k) b([k, pivots(k)]) = b([pivots(k), k])
      b(k + 1:) = b(k + 1:) - matrix(k + 1:, k) * b(k)
    end do
    do k = size(b), 1, -1
      b(k) = b(k) / matrix(k, k)
      b(:k - 1) = b(:k - 1) - matrix(:k - 1, k) * b(k)
    end do
  end function solved

  ! Gives the state after one step, and its error as a share of what is allowed.
  subroutine step(t, h, next, error)
    real(dp), intent(in) :: t, h
    real(dp), intent(out) :: next(n), error
    real(dp), parameter :: d = 1 / (2 + sqrt(2.0_dp)), e = 6 + sqrt(2.0_dp)
    real(dp), dimension(n) :: f0, f1, f2, k1, k2, k3, drift, shares
    integer :: k
    call ${p}_jacobian(parameters, t, inputs(t), state, matrix)
    matrix(:, :) = -h * d * matrix
    do k = 1, size(pivots)
      matrix(k, k) = matrix(k, k) + 1
    end do
    call factor()
    call ${p}_rates(parameters, t, inputs(t), state, f0)
    call ${p}_rates(parameters, t + nudge * h, inputs(t + nudge * h), state, drift)
    drift = d * (drift - f0) / nudge
    k1 = solved(f0 + drift)
    call ${p}_rates(parameters, t + h / 2, inputs(t + h / 2), state + h / 2 * k1, f1)
    k2 = solved(f1 - k1) + k1
    next = state + h * k2
    call ${p}_rates(parameters, t + h, inputs(t + h), next, f2)
    k3 = solved(f2 - e * (k2 - f1) - 2 * (k1 - f0) + drift)
    shares = abs(h / 6 * (k1 - 2 * k2 + k3)) / (abs_tol + rel_tol * max(abs(state), abs(next)))
    error = merge(max(tiny(h), maxval(shares)), huge(h), all(shares < huge(h)))
  end subroutine step

  subroutine advance(finish)
    real(dp), intent(in) :: finish
    real(dp) :: next(n), h, least, error
    logical :: forced
    integer :: tries
    forced = .false.
    do tries = 1, most_steps
      if (now >= finish) return
      least = 16 * epsilon(now) * abs(now)
      h = min(max(stride, least), finish - now)
      call step(now, h, next, error)
      stride = h * min(most_growth, max(1 / most_growth, safety / error**(1.0_dp / 3)))
      if (error > 1 .and. h > least) cycle
      ! One step as short as the time can tell gets across a jump in the rates, whatever its error.
      if (error > 1 .and. (forced .or. error >= huge(h))) exit
      forced = error > 1
      state = next
      now = merge(now + h, finish, h < finish - now)
    end do
    write (error_unit, "(a, g0)") "the integration fails at t = ", now
    stop 1
  end subroutine advance

end program example
`;
}
