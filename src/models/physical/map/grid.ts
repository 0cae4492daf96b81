import type { Vec3 } from '../../../math/vector.ts';

/** A rectangle of cells at one height, relative to the geometry's origin. */
export interface Grid {
  /** The first cell's antenna. */
  corner: Vec3;
  step: number;
  columns: number;
  rows: number;
  /** The first cell's number in the whole map. */
  firstIndex: number;
}

/** The `Grid` record of kernels/physical/cells.ts. */
export const gridRecord = ({ corner, step, columns, rows }: Grid): Float64Array =>
  Float64Array.of(...corner, step, columns, rows);

/** The grid as bands of whole rows, with about `cells` cells in each. */
export function bandsOf(grid: Grid, cells: number): Grid[] {
  const { corner, step, columns } = grid;
  const rows = Math.ceil(grid.rows / Math.ceil((grid.rows * columns) / cells));
  return Array.from({ length: Math.ceil(grid.rows / rows) }, (_, band) => ({
    ...grid,
    corner: [corner[0], corner[1] + band * rows * step, corner[2]],
    rows: Math.min(rows, grid.rows - band * rows),
    firstIndex: grid.firstIndex + band * rows * columns,
  }));
}
