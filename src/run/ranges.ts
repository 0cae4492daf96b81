import { InputError } from '../core/errors.ts';
import type { Antenna, LoadedScene } from '../scene/types.ts';
import type { Settings } from '../settings/index.ts';
import { toDb } from '../signal/chip-levels.ts';
import { Frames, gridReceivers, quantile, runField, type CellGrid } from './field.ts';
import { settingsFor, type RunOptions } from './state.ts';

/** What the cells of a grid get from one anchor. Levels are medians, and NaN where no frame is heard. */
export interface Ranges {
  realizations: number;
  /** Each cell's realizations of the reported range less the true one; NaN where the frame is lost. */
  errorM: Float32Array;
  firstPathDbm: Float32Array;
  totalDbm: Float32Array;
  lineOfSight: Uint8Array;
  warnings: string[];
}

/** Ranges from an anchor to every cell, whose antenna is the scene's first receiver, moved. */
export async function rangeField(
  scene: LoadedScene,
  anchor: Antenna,
  grid: CellGrid,
  given: Partial<Settings>,
  options: RunOptions = {},
): Promise<Ranges> {
  const settings = settingsFor(scene, { ...given, model: 'physical' });
  if (settings.channel === undefined) throw new InputError('channel', 'ranging needs a channel or a chip.');
  const { realizations } = settings;
  const cells = grid.columns * grid.rows;
  const [errorM, firstPathDbm, totalDbm] = [realizations, 1, 1].map((each) => new Float32Array(each * cells));
  const lineOfSight = new Uint8Array(cells);
  const job = { ...gridReceivers(scene, grid), transmitters: [anchor], wanted: 'ranges' as const };
  const run = await runField(
    scene,
    settings,
    job,
    (piece) => {
      const frames = new Frames(piece, settings);
      piece.indices.forEach((cell, i) => {
        const heard = frames.load(i);
        errorM.set(frames.errorM, cell * realizations);
        firstPathDbm[cell] = toDb(quantile(frames.firstPathMw.sort(), heard, 0.5));
        totalDbm[cell] = toDb(quantile(frames.totalMw.sort(), heard, 0.5));
        lineOfSight[cell] = piece.lineOfSight[i];
      });
    },
    options,
  );
  return { realizations, errorM, firstPathDbm, totalDbm, lineOfSight, warnings: run.finish().warnings };
}
