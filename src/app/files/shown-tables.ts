import type { Cell } from '../../io/csv.ts';
import { STATISTIC_NAMES } from '../../signal/types.ts';
import { aspectsOf } from '../state/likeness.ts';
import type { Curve } from '../state/overlays.ts';

export interface Table {
  header: string[];
  rows: Cell[][];
}

/** The table of statistics: a row for the run on show and for each overlay, with what each was made with. */
export function statisticsTable(curves: Curve[]): Table {
  const aspects = aspectsOf(curves.map(({ basis }) => basis));
  return {
    header: ['profile', ...STATISTIC_NAMES, 'powerIsPathGain', ...aspects.map(({ name }) => name)],
    rows: curves.map(({ label, stats, reference }, i) => [
      label,
      ...STATISTIC_NAMES.map((name) => stats[name]),
      reference === 'physical',
      ...aspects.map(({ texts }) => texts[i]),
    ]),
  };
}

/** Every bin of every profile on show, at its centre. */
export const profilesTable = (curves: Curve[]): Table => ({
  header: ['profile', 'excessDelayNs', 'power'],
  rows: curves.flatMap(({ label, pdp: { startNs, stepNs, power } }) =>
    power.map((value, i) => [label, Number((startNs + (i + 0.5) * stepNs).toFixed(6)), value]),
  ),
});
