import { messageOf } from '../../core/errors.ts';
import type { MapGrid, MapResult } from '../../result/map.ts';
import { engine, sourceOf } from '../engine/client.ts';
import type { Quantity } from '../maps/quantities.ts';
import { minus } from '../plan/geometry.ts';
import { roundStep } from '../plan/viewport.ts';
import { currentScene, editor, modelOf } from './editor.ts';
import { wasCancelled } from './notices.ts';
import { drawing, floorCorners } from './outline.ts';
import { Store } from './store.ts';
import { keepInTab } from './tab-memory.ts';
import { trackCall } from './tasks.ts';
import { view } from './view.ts';

/** Until the user sets a cell size, it is the round one that gives at most this many cells. */
const USUAL_CELLS = 2100;
const FINE_STEPS_M = [0.1, 0.2, 0.25];

interface MapState extends Partial<MapGrid> {
  quantity: Quantity;
  result?: MapResult;
  /** Painted in the result's place until that is ready. Nothing is read or exported from it. */
  draft?: MapResult;
  status: 'running' | 'done' | 'cancelled' | 'failed';
  error?: string;
}

export const maps = new Store<MapState>({ quantity: 'pathGainDb', status: 'running' });

/** The user's grid, or else a usual one at the first tag's height. */
export function mapGrid(): MapGrid {
  const [low, high] = floorCorners();
  const [width, depth] = minus(high, low);
  const leastM = Math.sqrt((width * depth) / USUAL_CELLS);
  const {
    stepM = FINE_STEPS_M.find((step) => step >= leastM) ?? roundStep(leastM),
    heightM = currentScene().receivers[0].position[2],
  } = maps.state;
  return { heightM, stepM };
}

let abort = new AbortController();

export async function makeMap(): Promise<void> {
  abort.abort();
  const mine = (abort = new AbortController());
  maps.set({ status: 'running', error: undefined, draft: undefined });
  const job = { source: sourceOf(editor.present), grid: mapGrid() };
  try {
    maps.set({ draft: await trackCall('Drafting', (call) => engine.draftMap(job, call), mine) });
    const result = await trackCall('Mapping', (call) => engine.map(job, call), mine);
    maps.set({ result, draft: undefined, status: 'done' });
  } catch (error) {
    if (abort !== mine) return;
    maps.set(wasCancelled(error) ? { status: 'cancelled' } : { status: 'failed', error: messageOf(error) });
  }
}

/** What a map depends on. The tags' places are not among it. */
function inputs(): unknown[] {
  const { scene, files } = editor.present;
  const cell = JSON.stringify([{ ...scene.receivers[0], position: undefined }, mapGrid()]);
  return [scene.objects, scene.materials, scene.transmitters, scene.settings, files, cell];
}

/** Keeps the map in step with the scene while it is on show. It waits for a drag to end. */
export function followMap(): void {
  keepInTab('map', maps, ['quantity', 'heightM', 'stepM']);
  let made: unknown[] = [];
  let workId = editor.present.id;
  const drop = () => {
    made = [];
    const stale = abort;
    abort = new AbortController();
    stale.abort();
    if (maps.state.status !== 'running' || maps.state.draft)
      maps.set({ status: 'running', draft: undefined });
  };
  const update = () => {
    if (editor.present.id !== workId) {
      workId = editor.present.id;
      return maps.set({
        result: undefined,
        draft: undefined,
        heightM: undefined,
        stepM: undefined,
        quantity: 'pathGainDb',
      });
    }
    if (view.state.view !== 'map' || modelOf(currentScene()) !== 'physical') {
      if (maps.state.status === 'running') drop();
      return;
    }
    const now = inputs();
    if (now.every((input, i) => input === made[i])) return;
    if (editor.dragging || drawing.state.workId !== workId) return drop();
    made = now;
    void makeMap();
  };
  for (const store of [editor, view, maps, drawing]) store.subscribe(update);
  update();
}
