import { packRecords, Records, type RecordOf } from '../../../backends/records.ts';
import type { Gpu } from '../../../backends/webgpu/device.ts';
import type { GpuJob, Range } from '../../../backends/webgpu/job.ts';
import { LIGHT_M_PER_NS } from '../../../math/constants.ts';
import { distance } from '../../../math/vector.ts';
import type { Settings } from '../../../settings/index.ts';
import { Ensemble } from '../../../signal/ensemble.ts';
import { memoize } from '../../../signal/memo.ts';
import { profileStartNs, pulseOf, type Pulse } from '../../../signal/pulse.ts';
import { quadratureFor } from '../../../signal/ray-profile.ts';
import { addValue } from '../../../signal/tally.ts';
import { STATISTIC_NAMES } from '../../../signal/types.ts';
import type { Run } from '../../types.ts';
import { itemsOf, samplerOf, type Plan, type Span } from '../job.ts';
import {
  BinSample,
  Echo,
  GROUP_REALIZATIONS,
  NONE,
  OrderSpan,
  Summary,
  Survivor,
  TEAM,
  Wave,
} from '../layouts.ts';
import type { ChunkOutput } from '../tasks.ts';
import { ENSEMBLE_SHADER } from './shaders.ts';

/** Past these a dispatch could meet a driver's time-out, or a count overflow, and the workers convolve instead. */
const MOST = { echoes: 2 ** 16, bins: 2 ** 14, samplesPerBin: 256, samplesPerEcho: 1024, attempts: 2 ** 28 };
const MOST_WAVE_BINS = 2 ** 23;
/** Steps of the pulse's table in a period of its highest frequency. A line between two is good to 1e-5. */
const STEPS_PER_PERIOD = 400;
/** No hop of a free bridge is likely ever to be longer, in sigmas. */
const LONGEST_HOP = 8;
const KERNELS = ['listEchoes', 'convolve', 'measure', 'sumProfiles'];

/** The points at which a bin is sampled, and the pulse, with times in bins. */
const samplingOf = memoize(
  (pulse: Pulse | null, binNs: number) => `${pulse?.id} ${binNs}`,
  (pulse, binNs) => {
    if (!pulse)
      return { samples: new Uint8Array(0), table: new Float32Array(0), samplesPerBin: 0, pulseSteps: 0 };
    const { cells, places, weights } = quadratureFor(pulse, binNs);
    const samples = Array.from({ length: cells }, (_, cell) =>
      places.map((place, i) => ({ time: (cell + place) / cells, weight: (weights[i] * binNs) / cells })),
    ).flat();
    const stepNs = 1 / (STEPS_PER_PERIOD * (pulse.highGhz - pulse.carrierGhz));
    const table = new Float32Array(Math.ceil(pulse.reachNs / stepNs) + 2).map((_, i) =>
      pulse.shape(i * stepNs),
    );
    return {
      samples: packRecords(BinSample, samples),
      table,
      samplesPerBin: samples.length,
      pulseSteps: binNs / stepNs,
    };
  },
);

/** How much longer than the straight line a path can be: a bound for `exact`, and a safe guess for `bbm`. */
function longestExcessM({ scene, settings }: Run, { tx, rx, sigma, shares }: Plan): number {
  const hops = 1 + Math.max(...shares.map(({ order }) => order));
  const scale = { brownian: 1, multiplicative: Math.sqrt(hops), langevin: settings.langevinB }[
    settings.process
  ];
  const free = hops * LONGEST_HOP * sigma * scale;
  if (samplerOf(settings) === 'free') return free;
  // The kernels' origin is the middle of the surfaces' box.
  const across = distance(scene.surfaces.min, scene.surfaces.max);
  return hops * across + Math.hypot(...tx) + Math.hypot(...rx) - across;
}

/** Convolves waves of realizations on the device, and takes their statistics and their mean profile there. */
export class DeviceEnsemble {
  /** In a wave. */
  readonly mostRealizations: number;
  private readonly settings: Settings;
  private readonly plan: Plan;
  private readonly wave: RecordOf<typeof Wave> & { echoes: number; bins: number };
  private readonly sampling: ReturnType<typeof samplingOf>;
  private pipelines: GPUComputePipeline[] = [];

  private constructor(run: Run, plan: Plan) {
    const { binNs, thresholdDb, pathLossExponent, phases } = (this.settings = run.settings);
    const pulse = pulseOf(run.settings);
    const zero = -profileStartNs(pulse, binNs) / binNs;
    const reach = (pulse?.reachNs ?? 0) / binNs;
    const binsPerMetre = 1 / (LIGHT_M_PER_NS * binNs);
    const hasDirect = Number(plan.directEnergy > 0);
    this.plan = plan;
    this.sampling = samplingOf(pulse, binNs);
    this.wave = {
      linkKey: plan.key,
      echoes: plan.shares.reduce((sum, { count }) => sum + count, hasDirect),
      bins: Math.min(MOST.bins, Math.ceil(zero + longestExcessM(run, plan) * binsPerMetre + reach) + 1),
      hasDirect,
      directLogEnergy: Math.log(plan.directEnergy || 1),
      straightM: distance(plan.tx, plan.rx),
      pathLossExponent,
      phaseMask: phases - 1,
      binsPerMetre,
      carrierCyclesPerMetre: (pulse?.carrierGhz ?? 0) / LIGHT_M_PER_NS,
      zero,
      binNs,
      reach,
      pulseSteps: this.sampling.pulseSteps,
      samplesPerBin: this.sampling.samplesPerBin,
      floorShare: thresholdDb === undefined ? 0 : 10 ** (-thresholdDb / 10),
      echoBins: Math.ceil((pulse?.resolutionNs ?? 0) / binNs - 1e-9) + 1,
    };
    this.mostRealizations = Math.min(2 ** 15, Math.floor(MOST_WAVE_BINS / this.wave.bins));
  }

  /** Undefined where the workers have to convolve. The receiver of `channel` runs on them alone. */
  static async open(gpu: Gpu, run: Run, plan: Plan, attempts: number): Promise<DeviceEnsemble | undefined> {
    const { settings } = run;
    if (settings.realizations === 1 || settings.channel !== undefined || samplerOf(settings) === 'rejection')
      return undefined;
    const ensemble = new DeviceEnsemble(run, plan);
    const { echoes, samplesPerBin = 0, reach = 0 } = ensemble.wave;
    const isTooFine = samplesPerBin > MOST.samplesPerBin || 2 * reach * samplesPerBin > MOST.samplesPerEcho;
    if (isTooFine || echoes > MOST.echoes || attempts > MOST.attempts) return undefined;
    ensemble.pipelines = await Promise.all(
      KERNELS.map((kernel) => gpu.pipeline(`bridge ${kernel}`, ENSEMBLE_SHADER, kernel)),
    );
    return ensemble;
  }

  /** Dispatches the work on each share's records, and gives what `outputOf` needs read. */
  dispatch(job: GpuJob, span: Span, records: Range[]): Range[] {
    const { gpu } = job;
    const { echoes, bins, hasDirect = 0 } = this.wave;
    const realizations = span.to - span.from;
    const groups = Math.ceil(realizations / GROUP_REALIZATIONS);
    const survivors = job.buffer('bridge wave survivors', realizations * echoes * Survivor.bytes);
    let paths = 0;
    const spans = this.plan.shares.map(({ order, count }, i) => {
      const firstRecord = paths * realizations;
      job.copy(records[i], survivors, firstRecord * Survivor.bytes);
      paths += count;
      return { order, count, firstEcho: hasDirect + paths - count, firstRecord };
    });
    const waveRecord = packRecords(Wave, [{ ...this.wave, firstRealization: span.from, realizations }]);
    const wave = job.buffer('bridge wave', waveRecord, 'uniform');
    const orders = job.buffer('bridge orders', packRecords(OrderSpan, spans));
    const list = job.buffer('bridge echoes', realizations * echoes * Echo.bytes);
    const profiles = job.buffer('bridge profiles', 4 * realizations * bins);
    const summaries = job.buffer('bridge summaries', realizations * Summary.bytes);
    const sums = job.buffer('bridge profile sums', 4 * groups * bins);
    const pulse = {
      6: gpu.table('bin samples', this.sampling.samples),
      7: gpu.table('pulse', this.sampling.table),
    };
    const [listEchoes, convolve, measure, sumProfiles] = this.pipelines;
    const columns = Math.ceil(bins / TEAM);
    job.dispatch(listEchoes, { 0: wave, 1: list, 2: summaries, 4: survivors, 5: orders }, realizations);
    job.dispatch(convolve, { 0: wave, 1: list, 2: summaries, 3: profiles, ...pulse }, [
      columns,
      realizations,
    ]);
    job.dispatch(measure, { 0: wave, 2: summaries, 3: profiles }, realizations);
    job.dispatch(sumProfiles, { 0: wave, 3: profiles, 8: sums }, [columns, groups]);
    // The next wave's work comes later in the queue, so it can have these at once.
    for (const buffer of [survivors, list, profiles]) job.release(buffer);
    return [
      [summaries, realizations * Summary.bytes],
      [sums, 4 * groups * bins],
    ];
  }

  /** Undefined if a realization did not fit: a path was too late, or too strong for single precision. */
  outputOf(span: Span, [summaryBytes, sumBytes]: ArrayBuffer[]): ChunkOutput | undefined {
    const { plan, wave } = this;
    const summaries = new Records(Summary, summaryBytes);
    const [bins, attempts, rayEnergy, totalPower] = (
      ['bins', 'attempts', 'rayEnergy', 'totalPower'] as const
    ).map((name) => summaries.column(name));
    const { state } = new Ensemble(this.settings, { key: plan.key, distanceM: distance(plan.tx, plan.rx) });
    let candidates = 0;
    for (let i = 0; i < summaries.count; i++) {
      state.bins = Math.max(state.bins, bins(i));
      state.rayEnergy += rayEnergy(i);
      candidates += attempts(i);
    }
    if (state.bins > wave.bins) return undefined;
    state.realizations = summaries.count;
    state.energy = new Float64Array(state.bins);
    const sums = new Float32Array(sumBytes);
    for (let at = 0; at < sums.length; at += wave.bins)
      for (let bin = 0; bin < state.bins; bin++) state.energy[bin] += sums[at + bin];
    for (const name of STATISTIC_NAMES) {
      const valueOf = summaries.column(name);
      for (let i = 0; i < summaries.count; i++) {
        const hasOne = name === 'totalPower' || (totalPower(i) > 0 && valueOf(i) > NONE / 2);
        if (hasOne) addValue(state.tallies[name], valueOf(i));
      }
    }
    return { state, candidates, valid: plan.shares.map((share) => itemsOf(share, span)) };
  }
}
