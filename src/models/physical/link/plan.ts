// How a link's rays are shared out. docs/physical-model.md gives the reasons.
import type { Settings } from '../../../settings/index.ts';
import { GROUPS } from '../layouts.ts';
import type { Estimate } from './estimate.ts';

const T = JSON.parse(globalThis.process?.env.TUNE ?? '{}');
/** A pass's two walks meet as the product of their sizes, so larger is better until the photons outgrow the cache. */
const MOST_RAYS_PER_PASS = 16_384;
const MOST_RAYS_PER_SEARCH = 16_384;
const MOST_SEARCH_RAYS = 262_144;
const SEARCH_SHARE = T.search ?? 0.45;
/** The transmitter's share of a pass. Its rays alone find what clutter scatters. */
const EMITTED_SHARE = { bare: T.emitted ?? 0.3, cluttered: 0.55 };
/** Rays that a furnished room needs for a noise of 1 dB, roughly, and the most that are spent on getting there. */
const USUAL_RAYS_AT_1_DB = 12_000;
const MOST_RAYS_AT_1_DB = 1_000_000;
const MOST_RAYS = 200_000_000;
/** With no accuracy given: the first rays, the most, and what two standard errors have to be within. */
const DEFAULT = { rays: 16_000, mostRays: 3_000_000, gainDb: 0.1, spreadShare: 0.03, spreadNs: 0.02 };

/** Roulette starts this far below a ray's first power. */
export const WALK = { faint: T.faint ?? 3e-3, levelling: T.lev ?? 0.8 };
export const SEARCH = { faint: T.sfaint ?? 3e-4, levelling: T.slev ?? 0.9 };
/** The rays that look for listed paths which no beam finds. They do not depend on the seed. */
export const LISTING = { faint: 1e-10, levelling: 0.5, emitted: 20_000, gathered: 20_000 };

export interface RayPlan {
  /** The searches for mirror paths to solve, and the rays of each from either end. */
  searches: number;
  searched: number;
  passes: number;
  /** The rays of each pass. */
  emitted: number;
  gathered: number;
}

/** The rays that the settings ask for, or that their accuracy usually takes. */
export const firstRays = ({ samples, accuracyDb }: Settings): number =>
  samples ?? (accuracyDb ? USUAL_RAYS_AT_1_DB / accuracyDb ** 2 : DEFAULT.rays);

export const mostRays = ({ accuracyDb }: Settings): number =>
  accuracyDb ? Math.min(MOST_RAYS, MOST_RAYS_AT_1_DB / accuracyDb ** 2) : DEFAULT.mostRays;

/** How many times too large an estimate's error is. */
export function shortfall({ accuracyDb }: Settings, estimate: Estimate): number {
  if (accuracyDb) return (estimate.noiseDb ?? 0) / accuracyDb;
  const spreadNs = Math.max(DEFAULT.spreadNs, DEFAULT.spreadShare * estimate.spreadNs);
  return 2 * Math.max(estimate.gainErrorDb / DEFAULT.gainDb, estimate.spreadErrorNs / spreadNs);
}

/** The passes come in whole sets of `tones`, and of two, so that two cores have work. */
export function planRays(
  rays: number,
  tones: number,
  needs: { search: boolean; photons: boolean; clutter: boolean },
): RayPlan {
  const searching = needs.search ? Math.min(MOST_SEARCH_RAYS, Math.floor(rays * SEARCH_SHARE)) : 0;
  const searches = searching < 4 ? 0 : Math.max(2, Math.ceil(searching / MOST_RAYS_PER_SEARCH));
  const emitting = EMITTED_SHARE[needs.clutter ? 'cluttered' : 'bare'];
  const set = Math.max(2, tones);
  const passes = set * Math.ceil((rays - searching) / MOST_RAYS_PER_PASS / set);
  const groups = (share: number) =>
    GROUPS * Math.max(1, Math.round((share * (rays - searching)) / passes / GROUPS));
  return {
    searches,
    searched: searches && Math.floor(searching / searches / 2),
    passes,
    emitted: needs.photons ? groups(emitting) : 0,
    gathered: groups(needs.photons ? 1 - emitting : 1),
  };
}

/**
 * The sphere that catches what no search has solved, and the squares in which rays meet photons. A square shrinks as
 * the rays grow, and so holds a few photons.
 */
export function sizesOf(freePathM: number, { emitted }: RayPlan) {
  const capped = (share: number, mostM: number) =>
    Math.min(share * freePathM, Math.max(mostM, (share * freePathM) / 5));
  const cellSize = Math.min(
    capped(0.12, 0.35),
    ((T.cell ?? 3.5) * freePathM) / Math.sqrt(Math.max(1, emitted)),
  );
  return { sphereRadius: capped(T.sphere ?? 0.16, 0.6), surveyRays: 256, cellSize };
}
