import type { Vec3 } from '../../math/vector.ts';
import type { LinkResult, Path, Progress, Result } from '../../result/link.ts';
import { settingsFor } from '../../run/state.ts';
import { antennaAt, checkLinks } from '../../scene/antennas.ts';
import type { LoadedScene } from '../../scene/types.ts';
import { familyOf, type Settings } from '../../settings/index.ts';
import { simulateLoaded } from '../../run/simulate.ts';
import type { Call } from './rpc.ts';
import { sceneOf, type Source } from './scenes.ts';

/** One link of a scene. Its result does not depend on the other antennas, so they are not run. */
export interface LinkJob {
  source: Source;
  link: [tx: number, rx: number];
  /** A map's cell, which stands in for the receiver. */
  probe?: Vec3;
}

export interface LinkUpdate {
  fraction: number;
  link?: LinkResult;
}

const QUICK = { samples: 6000, realizations: 16 };
const PREVIEW_MS = 150;
const PROGRESS_MS = 50;
/** The page gets the strongest so many paths. An export has them all. */
const MOST_SHOWN_PATHS = 2000;

export async function linkScene({ source, link: [tx, rx], probe }: LinkJob): Promise<LoadedScene> {
  const scene = await sceneOf(source);
  const transmitters = [scene.transmitters[tx]];
  if (!probe) return { ...scene, transmitters, receivers: [scene.receivers[rx]] };
  const receivers = [{ ...antennaAt(probe, scene.receivers[0]), name: 'cell' }];
  checkLinks(transmitters, receivers, () => 'cell');
  return { ...scene, transmitters, receivers };
}

/** Less of the same work: the estimate is noisier than the full run's, and otherwise alike. */
function quickSettings(settings: Settings): Partial<Settings> {
  const realizations = Math.min(settings.realizations, QUICK.realizations);
  if (familyOf(settings.model) !== 'physical') return { realizations };
  return { realizations, samples: Math.min(settings.samples ?? Infinity, QUICK.samples) };
}

function forDisplay(link: LinkResult): LinkResult {
  if (link.paths.length <= MOST_SHOWN_PATHS) return link;
  const strength = ({ amplitude }: Path) => Math.hypot(...amplitude);
  const strongest = new Set(
    link.paths.toSorted((a, b) => strength(b) - strength(a)).slice(0, MOST_SHOWN_PATHS),
  );
  return { ...link, paths: link.paths.filter((path) => strongest.has(path)) };
}

/** Lets one call through in every `ms`, the first of them after `firstMs`. */
export function every(ms: number, firstMs = ms): () => boolean {
  let due = performance.now() + firstMs;
  return () => {
    if (performance.now() < due) return false;
    due = performance.now() + ms;
    return true;
  };
}

/** Passes a run's progress on to the page, no more often than it can be seen. */
export function fractionsTo({ signal, report }: Call<number>) {
  const isDue = every(PROGRESS_MS);
  return { signal, onProgress: ({ fraction }: Progress) => void (isDue() && report(fraction)) };
}

/** The last full run, which an export need not repeat. */
let latest: { key: string; result: Result } | undefined;

const keyOf = ({ source, link, probe }: LinkJob) =>
  JSON.stringify([source.scene, source.filesKey, link, probe]);

export async function resultOf(job: LinkJob, call: Call<number>): Promise<Result> {
  return latest?.key === keyOf(job)
    ? latest.result
    : simulateLoaded(await linkScene(job), {}, fractionsTo(call));
}

export async function simulate(job: LinkJob & { quick: boolean }, { signal, report }: Call<LinkUpdate>) {
  const scene = await linkScene(job);
  const [previewIsDue, progressIsDue] = [every(PREVIEW_MS, PROGRESS_MS), every(PROGRESS_MS)];
  const onProgress = ({ fraction, preview }: Progress) => {
    if (preview && fraction < 1 && previewIsDue()) report({ fraction, link: forDisplay(preview()) });
    else if (progressIsDue()) report({ fraction });
  };
  const result = await (job.quick
    ? simulateLoaded(scene, quickSettings(settingsFor(scene, {})), { signal })
    : simulateLoaded(scene, {}, { signal, onProgress }));
  if (!job.quick) latest = { key: keyOf(job), result };
  return { ...result, links: result.links.map(forDisplay) };
}
