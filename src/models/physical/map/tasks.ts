// A map's work for the workers.
import type { Kernels } from '../../../backends/cpu/memory.ts';
import { LIGHT_M_PER_NS } from '../../../math/constants.ts';
import { LEAST_SEPARATION_M } from '../../../scene/antennas.ts';
import type { Settings } from '../../../settings/index.ts';
import { expectedRanging } from '../../../signal/expected.ts';
import { channelPulse } from '../../../signal/pulse.ts';
import { delayMoments, newMoments } from '../../../signal/statistics.ts';
import { tailSpreader } from '../../../signal/tail.ts';
import { startsOf } from '../chain-list.ts';
import { ExactSummer, spectraOn } from '../exact.ts';
import { StagedKernels } from '../kernels.ts';
import type { Stage } from '../records.ts';
import { GLOW_BYTES_PER_RAY, powerScale, type Batch } from '../plan.ts';
import { cellErrors, MOMENT_FLOATS } from './errors.ts';
import { gridRecord, type Grid } from './grid.ts';

export interface CellTails {
  /** Each cell's bins, one cell after another. */
  power: Float32Array;
  moments: Float32Array;
}

/** One estimate of every cell's tail, from one walk of the transmitter's rays. A map's batch has one pass. */
export function traceCells(
  input: Stage & { grid: Grid; batch: Batch; stepNs: number },
  memory: Kernels,
): CellTails {
  const { grid, stepNs } = input;
  const { job, passes } = input.batch;
  const cells = grid.columns * grid.rows;
  const kernels = new StagedKernels(memory, input);
  kernels.call.setKnown(memory.zeros(4));
  kernels.call.setGrid(memory.put(gridRecord(grid)));
  kernels.tune(passes[0].frequencyGhz);
  kernels.setJob({ ...job, key: passes[0].key });
  const bins = memory.zeros(8 * cells * (job.binCount + 1));
  const glows = memory.reserve(job.emitted * GLOW_BYTES_PER_RAY);
  const heads = memory.reserve(4 * (job.cellMask + 1));
  const volumes = memory.zeros(4 * cells);

  const tails = {
    power: new Float32Array(cells * job.binCount),
    moments: new Float32Array(cells * MOMENT_FLOATS),
  };
  const scale = powerScale(passes[0], job);
  const readOut = (firstMoment: number) => {
    const sums = memory.view(Float64Array, bins, cells * (job.binCount + 1));
    for (let cell = 0; cell < cells; cell++) {
      let total = 0;
      let first = 0;
      let second = 0;
      for (let bin = 0; bin < job.binCount; bin++) {
        const power = scale * sums[cell * (job.binCount + 1) + bin];
        const delay = (bin + 0.5) * stepNs;
        tails.power[cell * job.binCount + bin] = power;
        total += power;
        first += power * delay;
        second += power * delay * delay;
      }
      tails.moments.set([total, first, second], cell * MOMENT_FLOATS + firstMoment);
    }
  };
  kernels.call.emitToCells(glows, heads, bins, volumes);
  readOut(3);
  kernels.call.gatherInCells(grid.firstIndex);
  readOut(0);
  return tails;
}

export interface Cell {
  pathGainDb: number | null;
  pathGainErrorDb: number | null;
  rmsDelaySpreadNs: number | null;
  rmsDelaySpreadErrorNs: number | null;
  lineOfSight: boolean;
  rangeErrorM: number | null;
}

const NO_VALUES = {
  pathGainDb: null,
  pathGainErrorDb: null,
  rmsDelaySpreadNs: null,
  rmsDelaySpreadErrorNs: null,
  rangeErrorM: null,
};

export interface CellsRequest extends Stage {
  settings: Settings;
  /** The chains that may give a path to some cell of the map. */
  chains: Int32Array;
  grid: Grid;
  key: number;
  /** The mean of the batches' bins, their width, and each batch's moments. */
  tail: { power: Float32Array; stepNs: number; moments: Float32Array[] };
}

/** For each cell of a grid, the addresses of the listed chains whose beams may light it. */
function chainsByCell({ call, memory }: StagedKernels, chains: Int32Array, grid: Grid): number[][] {
  const list = memory.put(chains);
  const spansAt = memory.reserve(8 * grid.rows);
  call.setGrid(memory.put(gridRecord(grid)));
  const spans = memory.view(Int32Array, spansAt, 2 * grid.rows);
  const byCell = Array.from({ length: grid.columns * grid.rows }, (): number[] => []);
  for (const start of startsOf(chains)) {
    if (!call.spanRows(list + 4 * start, spansAt)) continue;
    for (let row = 0; row < grid.rows; row++) {
      for (let column = spans[2 * row]; column < spans[2 * row + 1]; column++)
        byCell[row * grid.columns + column].push(list + 4 * start);
    }
  }
  return byCell;
}

/** Adds each cell's exact paths to its tail, just as for a single link, and takes the statistics. */
export function finishCells(request: CellsRequest, memory: Kernels): Cell[] {
  const { settings, grid, tail, key } = request;
  const summer = new ExactSummer(
    memory,
    request,
    settings,
    settings.channel === undefined ? [] : [channelPulse(settings.channel)],
  );
  const { solver } = summer;
  const { pulse, bins } = summer.band;
  const spreader = tailSpreader(pulse, tail.stepNs, bins);
  const tailBins = tail.power.length / (grid.columns * grid.rows);
  const moments = newMoments();
  const [x, y, z] = grid.corner;
  return chainsByCell(solver, request.chains, grid).map((chains, cell) => {
    solver.moveReceiver([
      x + (cell % grid.columns) * grid.step,
      y + Math.floor(cell / grid.columns) * grid.step,
      z,
    ]);
    if (solver.straightM < LEAST_SEPARATION_M) return { ...NO_VALUES, lineOfSight: true };
    for (const chain of chains) if (solver.find(chain)) summer.add();
    const { profile, spectra, lineOfSight } = summer.take();
    const power = tail.power.subarray(cell * tailBins, (cell + 1) * tailBins);
    spreader.add(power, profile);
    delayMoments(profile, bins.count, bins.startNs, bins.stepNs, settings.thresholdDb, moments);
    if (!(moments.totalPower > 0)) return { ...NO_VALUES, lineOfSight };
    const [pathGainErrorDb, rmsDelaySpreadErrorNs] = cellErrors(tail.moments, cell, moments);
    const ranging = expectedRanging(
      {
        referenceNs: solver.straightM / LIGHT_M_PER_NS,
        spectrum: (on) => spectraOn(on, spectra),
        tail: { stepNs: tail.stepNs, power },
      },
      settings,
      key,
    );
    return {
      pathGainDb: 10 * Math.log10(moments.totalPower),
      pathGainErrorDb,
      rmsDelaySpreadNs: moments.rmsSpreadNs,
      rmsDelaySpreadErrorNs,
      lineOfSight,
      rangeErrorM: ranging?.errorM ?? null,
    };
  });
}
