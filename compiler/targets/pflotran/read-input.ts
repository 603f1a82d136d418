// The sandbox's block in a deck: one `PARAMETER name value` a line. The word in front keeps a
// name such as `skip` or `END` from being taken for one of PFLOTRAN's.

import type { Dialect } from "../dialect.js";
import type { Cell } from "./cell.js";
import { isTemperature } from "./parameters.js";
import { indent, numeral, quoted, type Names } from "./text.js";

/** In place of a temperature's value. */
export const CELL_TEMPERATURE = "CELL_TEMPERATURE";

/** The block's lines with the file's values. One that follows a formula is a comment. */
export function parameterLines(cell: Cell, offered: readonly number[]): string[] {
  return offered.map((index) => {
    const { name, unit } = cell.network.parameters[index];
    const value = (cell.constant({ kind: "parameter", index }) - unit.offset) / unit.scale;
    const follows = cell.given.has(index);
    const notes = [unit.label, follows ? "follows other parameters unless it is given" : ""];
    const note = notes.filter(Boolean).join("; ");
    return `${follows ? "# " : ""}PARAMETER ${name} ${numeral(value)}${note && `  # ${note}`}`;
  });
}

export function readInputRoutine(
  f: Dialect,
  cell: Cell,
  offered: readonly number[],
  names: Names,
): string {
  const cases = offered.flatMap((k) => {
    const parameter = cell.network.parameters[k];
    const { scale, offset } = parameter.unit;
    const numbers = [scale, offset].map((value) => f.literal(value).text).join(", ");
    return [
      `case(${quoted(parameter.name)})`,
      `  call ReadValue(${k + 1}, ${numbers}, .${isTemperature(parameter)}.)`,
    ];
  });
  return `
subroutine ReadInput(this, input, option)
  use Input_Aux_module
  use String_module, only : StringToUpper
  class(sandbox_type) :: this
  type(input_type), pointer :: input
  type(option_type) :: option
  character(len=MAXWORDLENGTH) :: word, name
  character(len=MAXSTRINGLENGTH) :: block

  block = 'CHEMISTRY,REACTION_SANDBOX,${names.keyword}'
  call InputPushBlock(input, option)
  do
    call InputReadPflotranString(input, option)
    if (InputError(input)) exit
    if (InputCheckExit(input, option)) exit
    call InputReadCard(input, option, word)
    call InputErrorMsg(input, option, 'keyword', block)
    call StringToUpper(word)
    if (word /= 'PARAMETER') call InputKeywordUnrecognized(input, word, block, option)
    call InputReadWord(input, option, name, PETSC_TRUE)
    call InputErrorMsg(input, option, 'parameter name', block)
    select case(trim(name))
${indent(cases, 3)}
      case default
        call Refuse('is not one that a deck can set; see ${names.readme}.')
    end select
  enddo
  call InputPopBlock(input, option)
${offered.length > 0 ? READ_VALUE : "\ncontains\n"}
  subroutine Refuse(reason)
    character(len=*), intent(in) :: reason
    option%io_buffer = trim(block) // ': parameter ' // trim(name) // ' ' // reason
    call PrintErrMsg(option)
  end subroutine Refuse
end subroutine ReadInput`;
}

const READ_VALUE = `
contains

  subroutine ReadValue(k, unit_size, unit_zero, is_temperature)
    integer, intent(in) :: k
    real(dp), intent(in) :: unit_size, unit_zero
    logical, intent(in) :: is_temperature
    character(len=MAXSTRINGLENGTH) :: rest
    PetscReal :: number

    rest = adjustl(input%buf)
    call StringToUpper(rest)
    this%given(k) = 1
    this%is_cell_temperature(k) = is_temperature .and. rest == '${CELL_TEMPERATURE}'
    if (this%is_cell_temperature(k)) return
    call InputReadDouble(input, option, number)
    call InputErrorMsg(input, option, trim(name), block)
    ! Fortran would read 1/3 as 1, and PFLOTRAN would pass over a unit.
    if (index(rest, '/') > 0 .or. verify(input%buf, ' ' // achar(9)) > 0) &
      call Refuse('takes one number, in the unit that the network gives it.')
    this%p(k) = number * unit_size + unit_zero
  end subroutine ReadValue
`;
