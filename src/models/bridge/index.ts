import { InputError } from '../../core/errors.ts';
import { LIGHT_M_PER_NS } from '../../math/constants.ts';
import { distance } from '../../math/vector.ts';
import type { LinkResult, Path } from '../../result/link.ts';
import type { LoadedScene } from '../../scene/types.ts';
import type { Settings } from '../../settings/index.ts';
import { Ensemble } from '../../signal/ensemble.ts';
import type { ChannelModel, Link, Report, Run } from '../types.ts';
import { MOST_ORDER, MOST_PATHS, samplerOf, type Plan } from './job.ts';
import { askedCount, ordersInWords, planLink, venueOf } from './plan.ts';
import { chunksOf } from './schedule.ts';

/** Undefined when it differs from link to link. */
function defaultSigma(
  { model }: Settings,
  { surfaces, transmitters, receivers }: LoadedScene,
): number | undefined {
  if (model === 'bbbm' && surfaces.material.length > 0) return distance(surfaces.min, surfaces.max);
  if (transmitters.length * receivers.length !== 1) return undefined;
  return distance(transmitters[0].position, receivers[0].position);
}

/** What `pathsPerOrder` asks for in all, or 0 if it is not in force. */
function askedPaths(settings: Settings): number {
  let asked = 0;
  for (let order = 1; order <= settings.maxOrder; order++) asked += askedCount(settings, order) ?? 0;
  return asked;
}

function complete(given: Settings, scene: LoadedScene): Settings {
  const settings = { ...given };
  const { pathsPerOrder, process } = settings;
  if (samplerOf(settings) === 'exact' && process !== 'brownian') {
    throw new InputError(
      'process',
      `the sampler exact draws Brownian bridges only. For ${process}, use the sampler rejection, or the model bbm.`,
    );
  }
  const isListed = pathsPerOrder && pathsPerOrder.length !== 1 && samplerOf(settings) !== 'rejection';
  if (isListed) settings.maxOrder = pathsPerOrder.length;
  if (settings.maxOrder > MOST_ORDER) {
    const place = isListed ? 'pathsPerOrder' : 'maxOrder';
    throw new InputError(
      place,
      `the bridge models go up to order ${MOST_ORDER}, and this asks for ${settings.maxOrder}.`,
    );
  }
  const asked = askedPaths(settings);
  if (asked > MOST_PATHS) {
    throw new InputError(
      'pathsPerOrder',
      `${asked} paths in a realization are past the limit of ${MOST_PATHS}. Raise realizations instead.`,
    );
  }
  return { ...settings, sigma: settings.sigma ?? defaultSigma(settings, scene) };
}

/** One core's microseconds, roughly, for a candidate, for a hop of an exact path, and for convolving a path. */
const MICROSECONDS = { candidate: 0.1, hop: 0.15, echo: 0.4 };

/** The work that a device would take over, in one link: each waits for the device on its own. */
function cpuMs(settings: Settings): number {
  const { realizations, candidates, maxOrder, channel } = settings;
  const perPath = MICROSECONDS.hop * (1.5 + maxOrder / 2) + (channel === undefined ? MICROSECONDS.echo : 0);
  const each =
    samplerOf(settings) === 'rejection'
      ? candidates * MICROSECONDS.candidate
      : (askedPaths(settings) || settings.paths) * perPath;
  return (realizations * each) / 1000;
}

/** What `rejection` failed to find. */
function rejectionNotes(settings: Settings, { shares }: Plan, valid: number[]): string[] {
  const barren = shares.filter((_, i) => valid[i] === 0).map(({ order }) => order);
  if (barren.length === 0) return [];
  const remedy = settings.process === 'brownian' ? 'Use the sampler exact, or raise' : 'Raise';
  return [
    `no candidate of ${ordersInWords(barren)} survived. ${remedy} candidates or tolerance; ` +
      'or else surfaces block the way, or sigma does not suit the scene.',
  ];
}

async function simulateLink(run: Run, link: Link, report: Report): Promise<LinkResult> {
  const { settings, timing, warn } = run;
  const { tx, rx, key } = link;
  const began = performance.now();
  const venue = venueOf(run);
  const { plan, lineOfSight, notes } = await planLink(run, venue, link);
  timing.setupMs += performance.now() - began;

  const distanceM = distance(tx.position, rx.position);
  const ensemble = new Ensemble(settings, { key, distanceM });
  const valid = plan.shares.map(() => 0);
  let candidates = 0;
  let paths: Path[] = [];
  const result = (): LinkResult => ({
    tx: tx.name,
    rx: rx.name,
    lineOfSight,
    distanceM,
    referenceNs: paths[0]?.delayNs ?? distanceM / LIGHT_M_PER_NS,
    paths,
    ...ensemble.finish(warn),
    sampling: { candidates, valid: valid.reduce((sum, count) => sum + count, 0) },
  });

  let reached = 0;
  const progress = (realizations: number) => {
    reached = Math.max(reached, Math.min(1, realizations / settings.realizations));
    report(reached, ensemble.state.realizations > 0 ? result : undefined);
  };
  for await (const output of chunksOf(run, venue, plan, progress)) {
    // The kernels' coordinates are rounded, and the antennas' own are not.
    paths =
      output.paths?.map((path) => ({
        ...path,
        points: [tx.position, ...path.points.slice(1, -1), rx.position],
      })) ?? paths;
    ensemble.merge(output.state);
    candidates += output.candidates;
    output.valid.forEach((count, i) => (valid[i] += count));
    progress(ensemble.state.realizations);
  }

  const finished = result();
  const isEmpty = plan.directEnergy === 0 && valid.every((count) => count === 0);
  notes.push(...rejectionNotes(settings, plan, valid));
  if (isEmpty && notes.length === 0)
    notes.push('the straight line is blocked, and the settings ask for no other path.');
  if (!isEmpty && finished.stats.totalPower === null)
    notes.push("no path carries any energy, so there are no statistics. Look at the materials' gamma.");
  for (const note of notes) warn(`${isEmpty ? 'No path from' : 'From'} ${tx.name} to ${rx.name}: ${note}`);
  if (settings.pathsPerOrder && samplerOf(settings) === 'rejection')
    warn(
      'The sampler rejection keeps every survivor, so pathsPerOrder has no effect. Set candidates instead.',
    );
  return finished;
}

export const bridgeModel: ChannelModel = { complete, cpuMs, simulateLink };
