import type { KernelDescription } from "../../runtime/kernel.js";
import type { Column, Reporter } from "../../runtime/reporting.js";

export interface GridDifference {
  /** The largest difference between the two grids, over all rows and cells. */
  readonly change: number;
  /** That as a share of the output's largest value. */
  readonly relative: number;
}

/** Compares the outputs on a grid with those on the same grid with every cell split in two. */
export class Refinement {
  private readonly found = new Map<string, { change: number; size: number }>();

  constructor(
    private readonly coarse: KernelDescription,
    private readonly fine: KernelDescription,
  ) {}

  compare(coarse: Reporter, fine: Reporter): void {
    for (const column of coarse.columns) {
      const other = fine.columns.find(({ name }) => name === column.name);
      if (!other) continue;
      const record = this.found.get(column.name) ?? { change: 0, size: 0 };
      for (let cell = 0; cell < (column.perCell ? this.coarse.cells : 1); cell++) {
        const [before, after] = [
          coarse.row[column.start + cell],
          this.valueAt(fine.row, other, cell),
        ];
        record.change = Math.max(record.change, Math.abs(after - before));
        record.size = Math.max(record.size, Math.abs(before), Math.abs(after));
      }
      this.found.set(column.name, record);
    }
  }

  get movements(): Map<string, GridDifference> {
    return new Map(
      [...this.found].map(([name, { change, size }]) => [
        name,
        { change, relative: size > 0 ? change / size : 0 },
      ]),
    );
  }

  /** A profile is interpolated to the coarse cell's centre, from the two cells that it holds. */
  private valueAt(row: Float64Array, { start, perCell }: Column, cell: number): number {
    if (!perCell) return row[start];
    const [centre, x] = [this.coarse.x?.[cell] ?? 0, this.fine.x ?? []];
    const share = (centre - x[2 * cell]) / (x[2 * cell + 1] - x[2 * cell]);
    return row[start + 2 * cell] * (1 - share) + row[start + 2 * cell + 1] * share;
  }
}
