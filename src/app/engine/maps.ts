import { exportMap, type MapQuantity } from '../../io/export.ts';
import type { MapGrid, MapResult } from '../../result/map.ts';
import { mapLoaded } from '../../run/map.ts';
import { settingsFor } from '../../run/state.ts';
import { checkLimit } from '../../scene/limits.ts';
import type { LoadedScene } from '../../scene/types.ts';
import type { Call } from './rpc.ts';
import { fractionsTo } from './runs.ts';
import { sceneOf, type Source } from './scenes.ts';

/** The page paints every cell, so it takes fewer than the command line does. */
const MOST_CELLS = 250_000;

/** A map of more cells than this is slow enough to be worth a draft, whose cells are this much wider. */
const DRAFT = { overCells: 1000, widening: 3, samples: 20_000 };

let latest: { map: MapResult; scene: LoadedScene } | undefined;

interface MapJob {
  source: Source;
  grid: MapGrid;
}

function checkedCells({ surfaces: { min, max }, transmitters }: LoadedScene, { stepM }: MapGrid): number {
  const [columns, rows] = [0, 1].map((axis) => Math.round((max[axis] - min[axis]) / stepM));
  const cells = columns * rows * transmitters.length;
  checkLimit(cells, MOST_CELLS, 'cells', 'Cell size');
  return cells;
}

/** A coarse and noisy map, to look at while the real one is made. A small map gets none. */
export async function draftMap({ source, grid }: MapJob, call: Call<number>): Promise<MapResult | undefined> {
  const scene = await sceneOf(source);
  if (checkedCells(scene, grid) <= DRAFT.overCells) return undefined;
  const samples = Math.min(settingsFor(scene, {}).samples ?? Infinity, DRAFT.samples);
  return mapLoaded(scene, { ...grid, stepM: DRAFT.widening * grid.stepM }, { samples }, fractionsTo(call));
}

export async function map({ source, grid }: MapJob, call: Call<number>): Promise<MapResult> {
  const scene = await sceneOf(source);
  checkedCells(scene, grid);
  latest = { map: await mapLoaded(scene, grid, {}, fractionsTo(call)), scene };
  return latest.map;
}

/** A picture is of the quantity and the transmitter on show. A table has them all. */
export async function exportLastMap(choice: {
  extension: string;
  quantity: MapQuantity;
  layer: number;
  colourRange?: [number, number];
}) {
  if (!latest) throw new Error('There is no map yet.');
  const { extension, ...shown } = choice;
  return exportMap(latest.map, extension, extension === '.png' ? { ...shown, scene: latest.scene } : {});
}
