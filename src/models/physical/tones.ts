// The frequencies at which exact paths are evaluated. A path's amplitude varies far more slowly than its phase, so a
// few tones serve a whole grid.
import { packRecords } from '../../backends/records.ts';
import { InputError } from '../../core/errors.ts';
import type { FrequencyGrid } from '../../signal/grid.ts';
import type { Pulse } from '../../signal/pulse.ts';
import type { Band } from './band.ts';
import { MOST_BLOCKS, Stencil, Tones } from './layouts.ts';
import { rippleNs, type Stack } from './walls.ts';

interface Block {
  frequencyGhz: number[];
  weight?: number[];
  chipWeight?: number[];
}

/** Tone 4 + i is at `startGhz + i * stepGhz`, for i below `count`. The first four are the centre and a chip's. */
export interface TonePlan {
  blocks: Block[];
  startGhz: number;
  stepGhz: number;
  count: number;
  leastShare?: number;
}

/**
 * How closely spectra follow the paths: to about 1e-4 of the field for a link, and 1e-2 in bulk. `turn` is the most
 * that a wall's ripple turns from one tone to the next, in radians; `tones` the fewest across the first grid; and
 * `leastShare` the power of the weakest path that is summed, beside the strongest.
 */
export const CLOSENESS = {
  link: { turn: 0.25, tones: 16, leastShare: 1e-10 },
  bulk: { turn: 0.9, tones: 9, leastShare: 1e-5 },
};
/** Edges and bodies add waves of about this delay to a path. */
const LEAST_RIPPLE_NS = 0.8;
/** Three tones for the mean over an rrc pulse's spectrum: their offset, as a share of half its band, and weights. */
const CHIP_OFFSET = 0.56;
const CHIP_WEIGHTS = [0, 0.27, 0.46, 0.27];

/** Enough for the paths' amplitudes at the centre, and for what `chip` sees of them. */
export function centrePlan(band: Band, chip?: Pulse): TonePlan {
  const { centreGhz, highGhz } = chip ?? { centreGhz: band.centreGhz, highGhz: band.centreGhz };
  const ofChip = [-1, 0, 1].map((side) => centreGhz + side * CHIP_OFFSET * (highGhz - centreGhz));
  const block = { frequencyGhz: [band.centreGhz, ...ofChip], weight: [1, 0, 0, 0], chipWeight: CHIP_WEIGHTS };
  return { blocks: [block], startGhz: 0, stepGhz: 0, count: 0 };
}

/** Enough for the paths' mean powers over the band. */
export function powerPlan(band: Band): TonePlan {
  const tones = band.tones(4);
  const lanes = [0, 1, 2, 3].map((lane) => tones[lane] ?? { ...tones[0], weight: 0 });
  const block = {
    frequencyGhz: lanes.map((tone) => tone.frequencyGhz),
    weight: lanes.map((tone) => tone.weight),
  };
  return { blocks: [block], startGhz: 0, stepGhz: 0, count: 0 };
}

/** Enough for all of that, and for their spectra on these grids. The tones fall on the first grid. */
export function spectrumPlan(
  band: Band,
  stacks: Stack[],
  grids: FrequencyGrid[],
  closeness: typeof CLOSENESS.link,
  chip?: Pulse,
): TonePlan {
  const [{ startGhz: first, stepGhz: fine }] = grids;
  const ends = grids.flatMap(({ startGhz, stepGhz, count }) => [startGhz, startGhz + (count - 1) * stepGhz]);
  const [low, high] = [Math.min(...ends), Math.max(...ends)];
  const smooth = closeness.turn / (2 * Math.PI * Math.max(LEAST_RIPPLE_NS, rippleNs(stacks, low)));
  const wanted = Math.min(smooth, (grids[0].count * fine) / closeness.tones);
  const stepGhz =
    fine * Math.max(1, Math.floor(wanted / fine), Math.ceil((high - low) / (4 * MOST_BLOCKS - 16) / fine));
  const below = Math.ceil((first - low) / stepGhz - 1e-9);
  const startGhz = first - Math.min(below, Math.ceil(first / stepGhz) - 1) * stepGhz;
  const count = 4 * Math.ceil(((high - startGhz) / stepGhz + 1 - 1e-9) / 4);
  if (count >= 4 * MOST_BLOCKS) throw new InputError('pulse', 'its band and the channel are too far apart.');

  const frequencies = Array.from({ length: count }, (_, i) => startGhz + i * stepGhz);
  const { pulse } = band;
  const energies = frequencies.map((f) => (pulse && f <= pulse.highGhz ? pulse.spectrum(f) ** 2 : 0));
  const total = energies.reduce((sum, energy) => sum + energy) || 1;
  const blocks = Array.from({ length: count / 4 }, (_, i) => ({
    frequencyGhz: frequencies.slice(4 * i, 4 * i + 4),
    weight: energies.slice(4 * i, 4 * i + 4).map((energy) => energy / total),
  }));
  const [centre] = centrePlan(band, chip).blocks;
  return {
    blocks: [pulse ? { ...centre, weight: undefined } : centre, ...blocks],
    startGhz,
    stepGhz,
    count,
    leastShare: closeness.leastShare,
  };
}

export const toneRecords = ({ blocks }: TonePlan): Uint8Array => packRecords(Tones, blocks);

/** How four frequencies of a grid come from the tones `first` to `first + 3`: four weights for each tone. */
export interface GridStencil {
  first: number;
  weights: number[];
}

export function stencilsOf(plan: TonePlan, grid: FrequencyGrid): GridStencil[] {
  return Array.from({ length: Math.ceil(grid.count / 4) }, (_, block) => {
    const frequencyAt = (lane: number) => grid.startGhz + (4 * block + lane) * grid.stepGhz;
    const placeOf = (lane: number) => (frequencyAt(lane) - plan.startGhz) / plan.stepGhz;
    const first = Math.max(0, Math.min(plan.count - 4, Math.round(placeOf(1.5) - 1.5)));
    const weights: number[] = [];
    for (let tone = 0; tone < 4; tone++) {
      for (let lane = 0; lane < 4; lane++) {
        // The cubic goes through amplitude times frequency, which is constant in free space.
        let weight = (plan.startGhz + (first + tone) * plan.stepGhz) / frequencyAt(lane);
        for (let other = 0; other < 4; other++)
          if (other !== tone) weight *= (placeOf(lane) - first - other) / (tone - other);
        weights.push(weight);
      }
    }
    return { first: 4 + first, weights };
  });
}

export const stencilRecords = (stencils: GridStencil[]): Uint8Array => packRecords(Stencil, stencils);
