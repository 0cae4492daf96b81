import { InputError } from '../core/errors.ts';
import type { MapResult } from '../result/map.ts';
import type { LoadedScene, Surfaces } from '../scene/types.ts';
import type { Point } from './plot/font.ts';
import { heatMap } from './plot/heat.ts';
import { writePng } from './plot/png.ts';
import { pngOrigin } from './provenance.ts';

const LABELS = {
  pathGainDb: 'Path gain (dB)',
  rmsDelaySpreadNs: 'RMS delay spread (ns)',
  lineOfSight: 'Line of sight',
  rangeErrorM: 'Range error (m)',
  positionErrorM: 'Position error (m)',
};

export type MapQuantity = keyof typeof LABELS;
export const MAP_QUANTITIES = Object.keys(LABELS) as MapQuantity[];

const MOST_PANELS = 12;
const EXTREME_SHARE = 0.02;

/** Where the surfaces pass through a height. */
function sectionAt({ positions }: Surfaces, z: number): Point[][] {
  const lines: Point[][] = [];
  for (let at = 0; at < positions.length; at += 9) {
    const ends: Point[] = [];
    for (let edge = 0; edge < 3; edge++) {
      const [a, b] = [at + 3 * edge, at + 3 * ((edge + 1) % 3)];
      if (positions[a + 2] > z === positions[b + 2] > z) continue;
      const share = (z - positions[a + 2]) / (positions[b + 2] - positions[a + 2]);
      ends.push([0, 1].map((k) => positions[a + k] + share * (positions[b + k] - positions[a + k])) as Point);
    }
    if (ends.length === 2) lines.push(ends);
  }
  return lines;
}

/** The values of each panel, and the transmitter that it is for, if it is for one. */
function panelsOf(map: MapResult, quantity: MapQuantity): { tx?: string; values: (number | null)[] }[] {
  const panels =
    quantity === 'positionErrorM'
      ? [{ values: map.positionErrorM }]
      : map.layers.map((layer) => ({ tx: layer.tx, values: layer[quantity] }));
  return panels.slice(0, MOST_PANELS).map((panel) => {
    if (panel.values)
      return { ...panel, values: panel.values.map((value) => (value === null ? null : Number(value))) };
    const needs = quantity === 'positionErrorM' ? 'a channel and three or more transmitters' : 'a channel';
    throw new InputError('quantity', `this map has no ${quantity}, which needs ${needs}.`);
  });
}

/** The ends of the colour bar. A few extreme cells would leave all the others one colour, so they are passed over. */
function colourRange(values: number[]): { min?: number; max?: number } {
  const sorted = Float64Array.from(values).sort();
  const extremes = Math.floor(EXTREME_SHARE * sorted.length);
  return { min: sorted.at(extremes), max: sorted.at(-1 - extremes) };
}

/** A panel for each transmitter, all on one colour scale. With `scene`, they show its walls and transmitters. */
export function mapPng(
  map: MapResult,
  quantity: MapQuantity,
  scene?: Pick<LoadedScene, 'surfaces' | 'transmitters'>,
): Uint8Array {
  const panels = panelsOf(map, quantity);
  const range = colourRange(panels.flatMap(({ values }) => values.filter((value) => value !== null)));
  const axis = (label: string, centres: number[]) => ({
    label,
    min: centres[0] - map.stepM / 2,
    max: centres[centres.length - 1] + map.stepM / 2,
  });
  const lines = scene && sectionAt(scene.surfaces, map.heightM);
  const plots = panels.map(({ tx, values }, i) => {
    const count =
      tx !== undefined && map.layers.length > panels.length ? ` (${i + 1} of ${map.layers.length})` : '';
    const shown = scene?.transmitters.filter(({ name }) => tx === undefined || name === tx);
    return heatMap({
      title: `${LABELS[quantity]} at z = ${map.heightM} m${tx === undefined ? '' : `, from ${tx}`}${count}`,
      x: axis('x (m)', map.x),
      y: axis('y (m)', map.y),
      columns: map.x.length,
      values,
      colourBar: { label: LABELS[quantity], ...range },
      classes: quantity === 'lineOfSight' ? ['no', 'yes'] : undefined,
      lines,
      markers: shown?.map(({ name, position }) => ({ label: name, at: [position[0], position[1]] })),
    });
  });
  return writePng(plots, { ...pngOrigin(map), columns: plots.length > 6 ? 3 : 2 });
}
