import { InputError } from '../../core/errors.ts';
import { LIGHT_M_PER_NS } from '../../math/constants.ts';
import { distance } from '../../math/vector.ts';
import type { LinkResult, Path } from '../../result/link.ts';
import type { Settings } from '../../settings/index.ts';
import { Ensemble } from '../../signal/ensemble.ts';
import type { Rays } from '../../signal/types.ts';
import type { ChannelModel } from '../types.ts';
import { meanRayCount } from './saleh-valenzuela.ts';
import { sourceOf } from './source.ts';

const MOST_MEAN_RAYS = 200_000;
const CHUNK_REALIZATIONS = 50;

/** Fixed by the settings, and never by the threads; short enough that a cancel is heard soon. */
function chunkSize(settings: Settings): number {
  if (settings.model !== 'sv') return CHUNK_REALIZATIONS;
  return Math.min(CHUNK_REALIZATIONS, Math.ceil(MOST_MEAN_RAYS / meanRayCount(settings)));
}

function pathsOf({ count, delayNs, real, imaginary }: Rays): Path[] {
  const pathAt = (_: unknown, i: number): Path => ({
    kind: 'ray',
    order: 0,
    delayNs: delayNs[i],
    lengthM: delayNs[i] * LIGHT_M_PER_NS,
    amplitude: [real[i], imaginary[i]],
    points: [],
  });
  return Array.from({ length: count }, pathAt).sort((a, b) => a.delayNs - b.delayNs);
}

export const statisticalModel: ChannelModel = {
  complete(settings) {
    if (settings.model === 'sv' && meanRayCount(settings) > MOST_MEAN_RAYS) {
      throw new InputError(
        'rayGapNs',
        `these gaps and decays give about ${Math.round(meanRayCount(settings))} rays a realization, and the limit is ` +
          `${MOST_MEAN_RAYS}. Raise rayGapNs or clusterGapNs, or lower rayDecayNs or clusterDecayNs.`,
      );
    }
    return settings;
  },

  async simulateLink({ settings, backend: { pool }, signal, warn }, { tx, rx, key }, report) {
    const { lineOfSight, caveat } = sourceOf(settings);
    if (caveat) warn(caveat);
    // Only the stand-in antennas of a run with no scene are no distance apart.
    const link = { key, distanceM: distance(tx.position, rx.position) || settings.distanceM };
    const ensemble = new Ensemble(settings, link);
    let paths: Path[] = [];
    const result = (): LinkResult => ({
      tx: tx.name,
      rx: rx.name,
      lineOfSight,
      distanceM: link.distanceM,
      referenceNs: paths[0].delayNs,
      paths,
      ...ensemble.finish(warn),
    });

    const { realizations } = settings;
    const size = chunkSize(settings);
    const start = (chunk: number) =>
      pool.run(
        'statisticalChunk',
        { settings },
        { link, from: chunk * size, to: Math.min(realizations, (chunk + 1) * size) },
      );
    for await (const { state, first } of pool.inOrder(Math.ceil(realizations / size), start, signal)) {
      if (first) paths = pathsOf(first);
      ensemble.merge(state);
      report(ensemble.state.realizations / realizations, result);
    }
    return result();
  },
};
