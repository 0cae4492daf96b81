// A map of the office's floor against one link, on the CPU: npm run bench:map
import { EXAMPLES } from '../src/scene/examples.ts';
import { mapLoaded } from '../src/run/map.ts';
import { loadScene } from '../src/load/scene.ts';
import type { Settings } from '../src/settings/index.ts';
import { simulateLoaded } from '../src/run/simulate.ts';
import { figure, machine, median, table, timesOf } from './report.ts';

/** 64 by 40 cells: the office is not square, and this is the nearest to 50 by 50 that is no fewer. */
const GRID = { heightM: 1.1, stepM: 0.19 };
const SAMPLED_CELLS = 20;

const office = await loadScene(EXAMPLES.office);

async function rowFor(pulse: Settings['pulse']): Promise<(string | number)[]> {
  const settings = { backend: 'cpu', pulse } as const;
  const map = await mapLoaded(office, GRID, settings);
  const mapMs = median(await timesOf(() => mapLoaded(office, GRID, settings), 5));
  const cellError = median(map.layers[0].pathGainErrorDb.filter((error) => error !== null));

  /** The median time and error of single links at cells spread over the floor. */
  async function links(extra: Partial<Settings>): Promise<{ ms: number; error: number }> {
    const errors: number[] = [];
    const times = await timesOf(async (run) => {
      const position: [number, number, number] = [
        map.x[(31 + 13 * run) % map.x.length],
        map.y[(20 + 7 * run) % map.y.length],
        GRID.heightM,
      ];
      const scene = { ...office, receivers: [{ ...office.receivers[0], position }] };
      errors.push((await simulateLoaded(scene, { ...settings, ...extra })).links[0].pathGainErrorDb ?? 0);
    }, SAMPLED_CELLS);
    return { ms: median(times), error: median(errors) };
  }

  const atSetting = await links({});
  let samples = 125;
  let atError = await links({ samples });
  while (atError.error > cellError) atError = await links({ samples: (samples *= 2) });
  return [
    pulse,
    map.x.length * map.y.length,
    mapMs,
    cellError.toFixed(2),
    atSetting.ms,
    mapMs / atSetting.ms,
    `${figure(atError.ms)} (${samples} rays)`,
    mapMs / atError.ms,
  ];
}

console.log(`${machine()}\n`);
console.log(
  table(
    [
      'Pulse',
      'Cells',
      'Map, ms',
      "A cell's error, dB",
      'Link at the same accuracyDb, ms',
      'Ratio',
      'Link with the same error, ms',
      'Ratio',
    ],
    [await rowFor('none'), await rowFor('rrc')],
  ),
);
