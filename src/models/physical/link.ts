import { LIGHT_M_PER_NS } from '../../math/constants.ts';
import { distance } from '../../math/vector.ts';
import type { LinkResult } from '../../result/link.ts';
import { ExpectedRanging, expectedWaveform, type ExpectedChannel } from '../../signal/expected.ts';
import { hasChannel } from '../../signal/receiver.ts';
import { delayStatistics } from '../../signal/statistics.ts';
import type { Link, Report, Run } from '../types.ts';
import { Band } from './band.ts';
import { DB_PER_NEPER_OF_POWER, Estimate } from './estimate.ts';
import { spectraOn, type ExactPart } from './exact.ts';
import { batchOf, LEAST_BATCHES, linkJob, planRays, type RayPlan } from './plan.ts';
import type { Job, Stage } from './records.ts';
import { exhaustiveOrder, findChains, powerOfMirrors } from './search.ts';
import { stageOf, warnOfLimits } from './stage.ts';
import { traceBatches } from './tracer.ts';

/** A warning is given when the profile cuts off more of the power than this. */
const MOST_CUT_OFF = 0.01;
const REALIZATIONS_PER_SLICE = 100;

/** One link of the physical model, from its exact paths to its result. */
class PhysicalLink {
  readonly estimate: Estimate;
  samples = 0;
  private readonly run: Run;
  private readonly link: Link;
  private readonly band: Band;
  private readonly exact: ExactPart;

  constructor(run: Run, link: Link, band: Band, exact: ExactPart, solvedTail: Float64Array) {
    this.run = run;
    this.link = link;
    this.band = band;
    this.exact = exact;
    this.estimate = new Estimate(band, exact.profile, solvedTail);
  }

  /** Traces the plan's batches, and then more in rounds until the noise is low enough. */
  async traceTail(stage: Stage, known: Uint32Array, job: Job, plan: RayPlan, report: Report): Promise<void> {
    const { run, estimate, band } = this;
    const { accuracyDb } = run.settings;
    let shown = 0;
    for (let planned = plan.batches, foreseen = planned * (accuracyDb ? 2 : 1); planned > estimate.batches;) {
      const first = estimate.batches;
      const batchAt = (index: number) => batchOf(job, band, this.link.key, first + index);
      for await (const batch of traceBatches(run, { stage, known, count: planned - first, batchAt })) {
        estimate.add(batch);
        this.samples += plan.raysPerPass * band.toneCount;
        shown = Math.max(shown, (0.99 * estimate.batches) / foreseen);
        report(shown, estimate.batches > 1 ? () => this.result() : undefined);
      }
      const excess = accuracyDb ? (estimate.noiseDb() ?? 0) / accuracyDb : 0;
      if (excess <= 1) return;
      // One lucky ray can inflate the noise, so a round does no more than double the work.
      foreseen = Math.min(
        plan.mostBatches,
        Math.max(planned + LEAST_BATCHES / 2, 2 * Math.ceil((planned * excess ** 2) / 2)),
      );
      planned = Math.min(foreseen, 2 * planned);
    }
    run.warn(
      `A link stopped at the limit on rays with its noise still above ${accuracyDb} dB; see its noiseDb. Set samples to go further.`,
    );
  }

  result(): LinkResult {
    const { run, link, exact, estimate } = this;
    const channel = this.channel();
    const pdp = estimate.profile();
    const stats = delayStatistics(pdp, run.settings.thresholdDb);
    const { totalPower } = stats;
    const parts = exact.direct + exact.mirror + channel.tail.total;
    return {
      tx: link.tx.name,
      rx: link.rx.name,
      lineOfSight: exact.lineOfSight,
      distanceM: distance(link.tx.position, link.rx.position),
      referenceNs: channel.referenceNs,
      pathGainDb: totalPower ? 10 * Math.log10(totalPower) : null,
      pathGainErrorDb: totalPower ? (DB_PER_NEPER_OF_POWER * estimate.totalError()) / totalPower : null,
      shares:
        parts > 0
          ? { direct: exact.direct / parts, mirror: exact.mirror / parts, tail: channel.tail.total / parts }
          : null,
      noiseDb: estimate.noiseDb(),
      samples: this.samples,
      paths: exact.paths,
      pdp,
      stats,
      ...expectedWaveform(channel, run.settings, link.key),
    };
  }

  /** What the chip reports, in slices so that a run of many realizations can be cancelled. */
  async range(): Promise<Pick<LinkResult, 'ranging' | 'cir'>> {
    const { settings, signal } = this.run;
    if (!hasChannel(settings)) return {};
    const ranging = new ExpectedRanging(this.channel(), settings, this.link.key);
    for (let left = settings.realizations; left > 0; left -= REALIZATIONS_PER_SLICE) {
      if (left < settings.realizations) await new Promise((resume) => setTimeout(resume));
      signal?.throwIfAborted();
      ranging.add(Math.min(left, REALIZATIONS_PER_SLICE), true);
    }
    return { ranging: ranging.finish(), cir: ranging.cir };
  }

  warnOfDoubts(totalPower: number | null): void {
    const { run, link } = this;
    const late = this.exact.late + this.estimate.tail().late;
    if (distance(link.tx.position, link.rx.position) < LIGHT_M_PER_NS / run.settings.frequencyGhz) {
      run.warn('Two antennas are less than a wavelength apart, where rays do not describe the field.');
    }
    if (!totalPower) {
      run.warn(
        `Nothing reaches "${link.rx.name}" from "${link.tx.name}": it is sealed off, or the antennas' polarizations or patterns do not meet.`,
      );
    } else if (late > MOST_CUT_OFF * (late + totalPower)) {
      run.warn(
        `The profile ends at ${run.settings.maxDelayNs} ns, which cuts off over 1% of the power. Raise maxDelayNs.`,
      );
    }
  }

  private channel() {
    const { tx, rx } = this.link;
    return {
      referenceNs: distance(tx.position, rx.position) / LIGHT_M_PER_NS,
      spectrum: (grid) => spectraOn(grid, this.exact.spectra),
      tail: this.estimate.tail(),
    } satisfies ExpectedChannel;
  }
}

export async function simulateLink(run: Run, link: Link, report: Report): Promise<LinkResult> {
  const { settings, backend } = run;
  const band = new Band(settings);
  const stage = stageOf(run, link);
  const planes = stage.geometry.planes.count;
  const exactOrder = exhaustiveOrder(planes, settings.specularOrder);
  warnOfLimits(
    run,
    band,
    planes,
    exactOrder,
    'are found by rays; one that they miss is not listed, and counts in the tail.',
  );

  const scatters = stage.materials.some(({ scattering }) => scattering > 0);
  const hasLongMirrors = planes > 0 && settings.maxOrder > exactOrder;
  const hasTail = settings.samples !== 0 && (hasLongMirrors || (scatters && settings.maxOrder > 0));
  const plan = planRays(settings, band, hasTail && hasLongMirrors);
  const [scales, { listed, solved, known }] = await Promise.all([
    backend.pool.run('surveyLink', stage, {}),
    findChains(run, link, stage, band, exactOrder, plan.searched),
  ]);
  const [exact, solvedTail] = await Promise.all([
    backend.pool.run('measurePaths', stage, {
      settings,
      listed,
      points: [link.tx.position, link.rx.position],
    }),
    powerOfMirrors(run, stage, band, solved),
  ]);

  const work = new PhysicalLink(run, link, band, exact, solvedTail);
  if (hasTail) {
    const job = linkJob({
      settings,
      band,
      ends: stage.ends,
      scales,
      exactOrder,
      rays: plan.raysPerPass,
      scatters,
      known,
    });
    work.samples = plan.searched;
    await work.traceTail(stage, known, job, plan, report);
  }
  const result = work.result();
  work.warnOfDoubts(result.stats.totalPower);
  return { ...result, ...(await work.range()) };
}
