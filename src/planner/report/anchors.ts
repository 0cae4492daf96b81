import { type Cell, writeCsv } from '../../io/csv.ts';
import type { LoadedScene } from '../../scene/types.ts';
import { Fixings, STAND_OFF_M } from '../place/mounts.ts';
import type { AnchorScore, Assessment } from '../types.ts';
import { clockText, length } from '../words.ts';

export interface AnchorRow extends AnchorScore {
  /** What it is fixed to, in words. */
  fixing: string;
  aboveFloorM: number;
  locked: boolean;
}

/** `locked` has the indices of the anchors that are already installed. */
export function anchorRows(
  scene: LoadedScene,
  { anchors, x, y, maps, requirement }: Assessment,
  locked: number[] = [],
): AnchorRow[] {
  const fixings = new Fixings(scene);
  const judged = [...maps.pass.keys()].filter((cell) => maps.pass[cell] !== null);
  const floorM = fixings.floorUnder(
    judged.map((cell) => [x[cell % x.length], y[Math.floor(cell / x.length)], requirement.heightM]),
  );
  return anchors.map((anchor, i) => {
    const dropM = fixings.dropAt(anchor.position);
    const overhead = dropM < Infinity ? `Ceiling, ${length(dropM)} below it` : 'Free-standing';
    return {
      ...anchor,
      fixing: fixings.wallGapAt(anchor.position) <= 2 * STAND_OFF_M ? 'Wall' : overhead,
      aboveFloorM: Number((anchor.position[2] - floorM).toFixed(3)),
      locked: locked.includes(i),
    };
  });
}

export function csvOf(rows: AnchorRow[]): string {
  const hasClocks = rows.some(({ clock }) => clock);
  const cells = (row: AnchorRow): Cell[] => [
    row.name,
    ...row.position,
    row.aboveFloorM,
    row.fixing,
    row.locked ? 'yes' : 'no',
    clockText(row),
  ];
  return writeCsv(
    [
      'name',
      'x_m',
      'y_m',
      'z_m',
      'above_floor_m',
      'fixing',
      'installed',
      ...(hasClocks ? ['time_from'] : []),
    ],
    rows.map(cells),
  );
}

/** The installer's table, as CSV. */
export const anchorTable = (scene: LoadedScene, assessment: Assessment, locked?: number[]): string =>
  csvOf(anchorRows(scene, assessment, locked));
