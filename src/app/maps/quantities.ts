import type { MapQuantity as Quantity } from '../../io/export.ts';
import type { MapResult } from '../../result/map.ts';

export const QUANTITIES: Record<Quantity, { label: string; unit: string }> = {
  pathGainDb: { label: 'Path gain', unit: 'dB' },
  rmsDelaySpreadNs: { label: 'RMS delay spread', unit: 'ns' },
  lineOfSight: { label: 'Line of sight', unit: '' },
  rangeErrorM: { label: 'Range error', unit: 'm' },
  positionErrorM: { label: 'Position error', unit: 'm' },
};

export type { Quantity };

export const needsRanging = (quantity: Quantity): boolean =>
  quantity === 'rangeErrorM' || quantity === 'positionErrorM';

/** A quantity's value in each cell, for one transmitter; undefined if the map was made without it. */
export function valuesOf(map: MapResult, quantity: Quantity, tx: number): (number | null)[] | undefined {
  if (quantity === 'positionErrorM') return map.positionErrorM;
  return quantity === 'lineOfSight' ? map.layers[tx]?.lineOfSight.map(Number) : map.layers[tx]?.[quantity];
}

/** The column and row of the cell that holds a point, if one does. */
export function cellAt({ x, y, stepM }: MapResult, point: readonly number[]): [number, number] | undefined {
  const [column, row] = [x, y].map((centres, axis) => Math.round((point[axis] - centres[0]) / stepM));
  return x[column] === undefined || y[row] === undefined ? undefined : [column, row];
}
