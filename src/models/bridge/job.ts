import { transitionOf } from '../../math/processes.ts';
import type { Vec3 } from '../../math/vector.ts';
import type { Geometry } from '../../scene/packed/index.ts';
import type { Material } from '../../scene/types.ts';
import type { Settings } from '../../settings/index.ts';
import { MOST_MAIN_PLANES, surveyOf } from './exact/survey.ts';

/** The kernels hold a path's points, and a bit for each hop, in 32 places. */
export const MOST_ORDER = 30;
/** In one realization. */
export const MOST_PATHS = 500_000;

/** How the kernels number the samplers. `free` is `bbm`. */
export const SAMPLERS = ['free', 'rejection', 'exact'] as const;
const PROCESSES = ['brownian', 'multiplicative', 'langevin'];

/** What a link's paths are drawn among. `bbm` has no facets, and one material. */
export type Venue = {
  geometry: Geometry;
  materials: Material[];
  settings: Settings;
};

/** A link's two ends, in the kernels' coordinates, which are about `origin`. */
export interface Ends {
  origin: Vec3;
  tx: Vec3;
  rx: Vec3;
  sigma: number;
  key: number;
}

/** The paths of one order. */
export interface Share {
  order: number;
  /** The items of a realization: its paths, or for `rejection` its candidates. */
  count: number;
  /** The share of an item's attempts that succeed. 1 where an item has one attempt. */
  acceptance: number;
  /** For `exact`. */
  chain?: Uint32Array;
  drift: Vec3;
}

export interface Plan extends Ends {
  shares: Share[];
  /** The energy that the surfaces on the straight line let through: 0 when there is no direct path. */
  directEnergy: number;
}

/** The realizations from `from` up to, but without, `to`. Realization 0 is always a span of its own. */
export interface Span {
  from: number;
  to: number;
}

/**
 * Draws a span's paths, and gives each share's survivors by ascending item. A record's 32-bit words are its item,
 * which counts on through the span's realizations, its attempt, its length, and the energy that its surfaces
 * leave; then, in realization 0, four floats for each bounce.
 */
export interface Source {
  (span: Span): Promise<Uint32Array[]>;
  /** Frees what it holds on a device. */
  close?(): void;
}

export const recordWordsOf = ({ order }: Share, { from }: Span): number => (from === 0 ? 4 + 4 * order : 4);
export const itemsOf = ({ count }: Share, { from, to }: Span): number => count * (to - from);

export const samplerOf = ({ model, sampler }: Settings): (typeof SAMPLERS)[number] =>
  model === 'bbm' ? 'free' : sampler;

export const JOB_WORDS = 24;

/** The `Job` of shaders/bridge/job.wgsl, up to the words for one dispatch. */
export function packJob({ settings, materials }: Venue, ends: Ends, share: Share, span: Span): Uint32Array {
  const { tolerance, process, langevinA, langevinB } = settings;
  const { decay, spread } = transitionOf({ name: process, a: langevinA, b: langevinB });
  const reach = tolerance * Math.max(0, ...materials.map(({ capture }) => capture));
  const words = new Uint32Array(JOB_WORDS);
  const floats = new Float32Array(words.buffer);
  floats.set([...ends.tx, 1, ...ends.rx, 1, ...share.drift, 0, ends.sigma, tolerance, reach, decay, spread]);
  words.set([SAMPLERS.indexOf(samplerOf(settings)), PROCESSES.indexOf(process), ends.key], 17);
  words.set([share.order, share.count, span.from, recordWordsOf(share, span)], 20);
  return words;
}

export const packMaterials = (materials: Material[]): Float32Array =>
  Float32Array.from(
    materials.flatMap(({ gamma, capture, transmittance }) => [gamma.mean, gamma.sd, capture, transmittance]),
  );

const NO_WORDS = new Uint32Array(0);

/** Each facet's object, which rule (c) needs only where a pulse can pass through something. */
export const objectsOf = ({ geometry, materials }: Venue): Uint32Array =>
  materials.some(({ transmittance }) => transmittance > 0) ? geometry.facets.object : NO_WORDS;

export const fragmentsOf = ({ geometry, materials, settings }: Venue): Uint32Array =>
  samplerOf(settings) === 'exact' && geometry.planes.count > MOST_MAIN_PLANES
    ? surveyOf(geometry, materials).fragments
    : NO_WORDS;
