import type { Kernels } from '../../backends/cpu/memory.ts';
import type { Vec3 } from '../../math/vector.ts';
import {
  BOUNCE_WORDS,
  fragmentsOf,
  objectsOf,
  packJob,
  packMaterials,
  recordWordsOf,
  samplerOf,
  type Ends,
  type Share,
  type Span,
  type Venue,
} from './job.ts';

interface BridgeExports {
  bridgeSetTables(materials: number, objects: number, fragments: number): void;
  bridgeSetJob(job: number, chain: number): void;
  bridgeSearch(
    item: number,
    first: number,
    attempts: number,
    testsObstacles: boolean,
    record: number,
  ): number;
  bridgeDraw(first: number, count: number, attempts: number, records: number): number;
  bridgeLiftedPoints(points: number): void;
  bridgeFacetAt(x: number, y: number, z: number, inset: number): number;
  bridgeCrossings(...endsThenFacets: number[]): number;
}

/** `exact` tries until it succeeds, which a trial has shown that it does. */
const UNLIMITED = 2 ** 32 - 1;
/** Room for the longest record, or a hop's crossings. */
const SCRATCH_BYTES = 1024;

/** The bridge kernels, loaded with a venue for one task. */
export class Drawer {
  /** What an item is given. */
  readonly attempts: number;
  private readonly kernels: Kernels;
  private readonly venue: Venue;
  private readonly exports: BridgeExports;
  private readonly chains = new Map<Uint32Array, number>();
  private readonly scratch: number;
  private recordWords = 0;
  private order = 0;

  constructor(kernels: Kernels, venue: Venue) {
    this.kernels = kernels;
    this.venue = venue;
    this.attempts = samplerOf(venue.settings) === 'exact' ? UNLIMITED : 1;
    this.exports = kernels.begin<BridgeExports>(venue.geometry);
    const tables = [packMaterials(venue.materials), objectsOf(venue), fragmentsOf(venue)];
    const [materials, objects, fragments] = tables.map((table) => kernels.put(table));
    this.exports.bridgeSetTables(materials, objects, fragments);
    this.scratch = kernels.reserve(SCRATCH_BYTES);
  }

  /** Chooses what the calls that follow draw. */
  select(ends: Ends, share: Share, span: Span): this {
    const { chain } = share;
    if (chain && !this.chains.has(chain)) this.chains.set(chain, this.kernels.put(chain));
    const job = this.kernels.put(packJob(this.venue, ends, share, span));
    this.exports.bridgeSetJob(job, (chain && this.chains.get(chain)) ?? 0);
    this.recordWords = recordWordsOf(share, span);
    this.order = share.order;
    return this;
  }

  /** The records of the survivors among `count` items. */
  draw(first: number, count: number): Uint32Array {
    const records = this.kernels.reserve(4 * this.recordWords * count);
    const found = this.exports.bridgeDraw(first, count, this.attempts, records);
    return this.kernels.view(Uint32Array, records, found * this.recordWords).slice();
  }

  /** The record of an item's first valid attempt in a range, until the next call. */
  search(item: number, first: number, attempts: number, testsObstacles = true): Uint32Array | undefined {
    if (!this.exports.bridgeSearch(item, first, attempts, testsObstacles, this.scratch)) return undefined;
    return this.kernels.view(Uint32Array, this.scratch, this.recordWords);
  }

  /** A Bounce for each end of the hops of the path that `search` found, until the next call. */
  liftedPoints(): Float32Array {
    this.exports.bridgeLiftedPoints(this.scratch);
    return this.kernels.view(Float32Array, this.scratch, BOUNCE_WORDS * (this.order + 2));
  }

  /** The facet that a bounce lies on. Rounding may have put it just past an edge. */
  facetAt(point: Vec3): number {
    const facet = this.exports.bridgeFacetAt(...point, 2 * this.venue.geometry.skin);
    return facet >= 0 ? facet : this.exports.bridgeFacetAt(...point, 0);
  }

  /** The facets that stop a hop or take from it, in no order. A solid takes from it once. */
  crossings(from: Vec3, to: Vec3): number[] {
    const count = this.exports.bridgeCrossings(...from, ...to, this.scratch);
    return [...this.kernels.view(Int32Array, this.scratch, count)];
  }
}
