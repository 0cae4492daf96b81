import { LIGHT_M_PER_NS } from '../../math/constants.ts';
import { Random } from '../../math/random.ts';
import type { Settings } from '../../settings/index.ts';
import { HRP_CHANNELS } from '../../signal/channels.ts';
import { Ensemble, type EnsembleLink, type EnsembleState } from '../../signal/ensemble.ts';
import { RayList } from '../../signal/rays.ts';
import type { Rays } from '../../signal/types.ts';
import { sourceOf } from './source.ts';

export interface ChunkInput {
  settings: Settings;
  link: EnsembleLink;
  /** The realizations from `from` up to, but without, `to`. */
  from: number;
  to: number;
}

/** Draws a chunk of realizations. The chunk that holds the first one also gives its rays. */
export function statisticalChunk({ settings, link, from, to }: ChunkInput): {
  state: EnsembleState;
  first?: Rays;
} {
  const source = sourceOf(settings);
  const ensemble = new Ensemble(settings, link);
  const rays = new RayList();
  const straightNs = link.distanceM / LIGHT_M_PER_NS;
  let first: Rays | undefined;
  for (let realization = from; realization < to; realization++) {
    const random = new Random(link.key, realization);
    rays.count = 0;
    source.draw(random, rays);
    for (let i = 0; i < rays.count; i++) rays.delayNs[i] += straightNs;
    const gain =
      settings.channel && source.gain(random, link.distanceM, HRP_CHANNELS[settings.channel].centreGhz);
    ensemble.add(rays, realization, gain);
    if (realization === 0) first = structuredClone(rays);
  }
  return { state: ensemble.state, first };
}
