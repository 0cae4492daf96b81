import { exportMap, type MapQuantity } from '../../io/export.ts';
import type { MapGrid, MapResult } from '../../map-result.ts';
import { mapLoaded } from '../../map.ts';
import { checkLimit } from '../../scene/limits.ts';
import type { LoadedScene } from '../../scene/types.ts';
import type { Call } from './rpc.ts';
import { fractionsTo } from './runs.ts';
import { sceneOf, type Source } from './scenes.ts';

/** The page paints every cell, so it takes fewer than the command line does. */
const MOST_CELLS = 250_000;

let latest: { map: MapResult; scene: LoadedScene } | undefined;

export async function map(
  { source, grid }: { source: Source; grid: MapGrid },
  call: Call<number>,
): Promise<MapResult> {
  const scene = await sceneOf(source);
  const { min, max } = scene.surfaces;
  const [columns, rows] = [0, 1].map((axis) => Math.round((max[axis] - min[axis]) / grid.stepM));
  checkLimit(columns * rows * scene.transmitters.length, MOST_CELLS, 'cells', 'Cell size');
  latest = { map: await mapLoaded(scene, grid, {}, fractionsTo(call)), scene };
  return latest.map;
}

/** A picture is of the quantity and the transmitter on show. A table has them all. */
export async function exportLastMap(choice: { extension: string; quantity: MapQuantity; layer: number }) {
  if (!latest) throw new Error('There is no map yet.');
  const { extension, ...shown } = choice;
  return exportMap(latest.map, extension, extension === '.png' ? { ...shown, scene: latest.scene } : {});
}
