import { packRecords } from '../../backends/records.ts';
import { transitionOf } from '../../math/processes.ts';
import type { Vec3 } from '../../math/vector.ts';
import type { Geometry } from '../../scene/packed/index.ts';
import type { Material } from '../../scene/types.ts';
import type { Settings } from '../../settings/index.ts';
import { MOST_MAIN_PLANES, surveyOf } from './exact/survey.ts';
import {
  Bounce,
  BROWNIAN,
  EXACT,
  Finish,
  FREE,
  Job,
  LANGEVIN,
  MULTIPLICATIVE,
  REJECTION,
  Survivor,
} from './layouts.ts';

/** The kernels hold a path's points, and a bit for each hop, in 32 places. */
export const MOST_ORDER = 30;
/** In one realization. */
export const MOST_PATHS = 500_000;

/** How the kernels number the samplers. `free` is `bbm`. */
export const SAMPLERS = { free: FREE, rejection: REJECTION, exact: EXACT };
const PROCESSES = { brownian: BROWNIAN, multiplicative: MULTIPLICATIVE, langevin: LANGEVIN };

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

/** Draws a span's paths, and gives each share's Survivor records by ascending item. */
export type Source = (span: Span) => Promise<Uint32Array[]>;

/** Where a record's words are. */
export const ITEM = Survivor.fields.item.word;
export const ATTEMPT = Survivor.fields.attempt.word;
export const LENGTH = Survivor.fields.lengthM.word;
export const ENERGY = Survivor.fields.energy.word;
export const BOUNCE_WORDS = Bounce.bytes / 4;
export const bounceWord = (bounce: number): number => Survivor.bytes / 4 + BOUNCE_WORDS * bounce;

export const recordWordsOf = ({ order }: Share, { from }: Span): number => bounceWord(from === 0 ? order : 0);
export const itemsOf = ({ count }: Share, { from, to }: Span): number => count * (to - from);

export const samplerOf = ({ model, sampler }: Settings): keyof typeof SAMPLERS =>
  model === 'bbm' ? 'free' : sampler;

export function packJob({ settings, materials }: Venue, ends: Ends, share: Share, span: Span): Uint8Array {
  const { tolerance, process, langevinA, langevinB } = settings;
  return packRecords(Job, [
    {
      transmitter: [...ends.tx, 1],
      receiver: [...ends.rx, 1],
      drift: share.drift,
      sigma: ends.sigma,
      tolerance,
      reach: tolerance * Math.max(0, ...materials.map(({ capture }) => capture)),
      ...transitionOf({ name: process, a: langevinA, b: langevinB }),
      samplerKind: SAMPLERS[samplerOf(settings)],
      processKind: PROCESSES[process],
      linkKey: ends.key,
      order: share.order,
      perRealization: share.count,
      firstRealization: span.from,
      recordWords: recordWordsOf(share, span),
    },
  ]);
}

export const packMaterials = (materials: Material[]): Uint8Array<ArrayBuffer> =>
  packRecords(
    Finish,
    materials.map(({ gamma, capture, transmittance }) => ({
      gammaMean: gamma.mean,
      gammaSd: gamma.sd,
      capture,
      transmittance,
    })),
  );

const NO_WORDS = new Uint32Array(0);

/** Each facet's object, which rule (c) needs only where a pulse can pass through something. */
export const objectsOf = ({ geometry, materials }: Venue): Uint32Array =>
  materials.some(({ transmittance }) => transmittance > 0) ? geometry.facets.object : NO_WORDS;

export const fragmentsOf = ({ geometry, materials, settings }: Venue): Uint32Array =>
  samplerOf(settings) === 'exact' && geometry.planes.count > MOST_MAIN_PLANES
    ? surveyOf(geometry, materials).fragments
    : NO_WORDS;
