import type { Kernels } from '../../backends/cpu/memory.ts';
import { LIGHT_M_PER_NS } from '../../math/constants.ts';
import type { Vec3 } from '../../math/vector.ts';
import type { Path } from '../../result/link.ts';
import type { Settings } from '../../settings/index.ts';
import { waveformPulse } from '../../signal/expected.ts';
import { gridFor, type FrequencyGrid, type Spectrum } from '../../signal/grid.ts';
import { channelPulse, type Pulse } from '../../signal/pulse.ts';
import { synthesisOf } from '../../signal/synthesis.ts';
import { Band } from './band.ts';
import { STRAIGHT, startsOf } from './chain-list.ts';
import type { Stage } from './records.ts';
import { PathSolver, type Blocks, type SpectrumSum } from './solver.ts';

/** A path this far below free space, 200 dB, carries no power. */
const LEAST_POWER_RATIO = 1e-20;
/** For a path's mean power across a pulse's band. */
const TONES_PER_SHARE = 8;

export interface GridSpectra {
  grid: FrequencyGrid;
  spectra: Spectrum[];
}

/** What a receiver's exact paths add up to. */
export interface ExactSum {
  /** Energy in the profile's bins. */
  profile: Float64Array;
  spectra: GridSpectra[];
  lineOfSight: boolean;
}

const isSameGrid = (a: FrequencyGrid, b: FrequencyGrid) =>
  a.startGhz === b.startGhz && a.stepGhz === b.stepGhz;

export function spectraOn(grid: FrequencyGrid, among: GridSpectra[]): Spectrum[] {
  const found = among.find((entry) => isSameGrid(entry.grid, grid));
  if (!found) throw new Error('The exact paths were not evaluated on the grid asked for.');
  return found.spectra;
}

/** Adds up exact paths: as fields when there is a pulse, and as powers when there is none. */
export class ExactSummer {
  readonly solver: PathSolver;
  readonly band: Band;
  /** For a path's mean power over the band. */
  readonly mean: Blocks;
  private readonly maxDelayNs: number;
  private readonly sums: SpectrumSum[];
  private readonly straight: number;
  private profile: Float64Array;

  /** `pulses` are those that the channel will be seen through, besides the profile's own. */
  constructor(kernels: Kernels, stage: Stage, settings: Settings, pulses: Pulse[]) {
    const band = (this.band = new Band(settings));
    const solver = (this.solver = new PathSolver(kernels, stage, band.lowGhz));
    const grids = [...(band.pulse ? [band.pulse] : []), ...pulses].map((pulse) =>
      gridFor(pulse, settings.maxDelayNs),
    );
    this.sums = grids
      .filter((grid, i) => grids.findIndex((other) => isSameGrid(grid, other)) === i)
      .map((grid) => solver.newSpectrum(grid));
    this.mean = solver.blocks(band.tones(TONES_PER_SHARE * band.toneCount));
    this.maxDelayNs = settings.maxDelayNs;
    this.straight = kernels.put(STRAIGHT);
    this.profile = new Float64Array(band.bins.count);
  }

  /** Adds the solver's path, unless it comes too late for the profile. Tells which. */
  add(): boolean {
    const { solver, band } = this;
    if (solver.excessNs >= this.maxDelayNs) return false;
    for (const sum of this.sums) solver.addTo(sum);
    if (!band.pulse) this.profile[Math.floor(solver.excessNs / band.bins.stepNs)] += solver.power(this.mean);
    return true;
  }

  /** Gives what has been added, and starts again. */
  take(): ExactSum {
    const { solver, profile } = this;
    const { pulse, bins } = this.band;
    const spectra = this.sums.map((sum) => ({ grid: sum.grid, spectra: solver.take(sum) }));
    if (pulse)
      for (const port of spectra[0].spectra)
        synthesisOf(pulse, spectra[0].grid).addEnergy(port, bins, profile);
    this.profile = new Float64Array(bins.count);
    return { profile, spectra, lineOfSight: solver.find(this.straight) && solver.call.pathEvents() === 0 };
  }
}

export interface ExactPart extends ExactSum {
  paths: Path[];
  /** Mean powers over the band: of the straight path, the listed mirror paths, and those past the profile's end. */
  direct: number;
  mirror: number;
  late: number;
}

/** The pulse that a link's waveform is seen through, and the chip's. */
function viewingPulses(settings: Settings): Pulse[] {
  const chip = settings.channel === undefined ? [] : [channelPulse(settings.channel)];
  return [waveformPulse(settings), ...chip];
}

export interface ExactRequest extends Stage {
  settings: Settings;
  /** The chains of the paths to list. */
  listed: Int32Array;
  /** The antennas, in the scene's own coordinates. */
  points: [Vec3, Vec3];
}

/** A worker's task: the fields of a link's listed paths. */
export function measurePaths(request: ExactRequest, kernels: Kernels): ExactPart {
  const { settings, listed, points } = request;
  const summer = new ExactSummer(kernels, request, settings, viewingPulses(settings));
  const { solver, band, mean } = summer;
  const centreGhz = band.pulse?.centreGhz ?? settings.frequencyGhz;
  const centre = solver.blocks([{ frequencyGhz: centreGhz, weight: 1 }]);
  const part = {
    paths: [] as Path[],
    direct: 0,
    mirror: 0,
    late: 0,
  };

  const listedAt = kernels.put(listed);
  for (const start of startsOf(listed)) {
    if (!solver.find(listedAt + 4 * start)) continue;
    const power = solver.power(mean);
    if (!(power > LEAST_POWER_RATIO * (LIGHT_M_PER_NS / (4 * Math.PI * centreGhz * solver.lengthM)) ** 2))
      continue;
    const path = solver.describe(centre, points);
    part.paths.push(path);
    part[!summer.add() ? 'late' : path.order === 0 ? 'direct' : 'mirror'] += power;
  }
  part.paths.sort((a, b) => a.lengthM - b.lengthM);
  return { ...part, ...summer.take() };
}

/**
 * A worker's task: the power of one part of the tail's solved mirror paths, in the tail's fine bins and in one
 * more for what comes too late.
 */
export function measureMirrors(
  request: Stage & { settings: Settings; solved: Int32Array; part: number; parts: number },
  kernels: Kernels,
): Float64Array {
  const { solved, part, parts } = request;
  const band = new Band(request.settings);
  const solver = new PathSolver(kernels, request, band.lowGhz);
  const tones = solver.blocks(band.tones(2 * band.toneCount));
  const list = kernels.put(solved);
  const power = new Float64Array(band.fineCount + 1);
  startsOf(solved).forEach((start, index) => {
    if (index % parts !== part || !solver.find(list + 4 * start)) return;
    power[Math.min(band.fineCount, Math.floor(solver.excessNs / band.fineStepNs))] += solver.power(tones);
  });
  return power;
}
