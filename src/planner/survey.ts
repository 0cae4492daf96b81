import { distance } from '../math/vector.ts';
import { antennaAt, LEAST_SEPARATION_M } from '../scene/antennas.ts';
import { rangeField } from '../run/ranges.ts';
import type { Antenna, LoadedScene } from '../scene/types.ts';
import type { Settings } from '../settings/index.ts';
import { type Clock, clocksOf, NEIGHBOURS } from './clocks.ts';
import { type Beacon, beaconOf } from './fixes.ts';
import type { CellGrid, RangeSource } from './types.ts';

/** The ranges that are kept, for anchors that may come back: 160 MB of them. */
const MOST_KEPT_VALUES = 40_000_000;

const identities = new WeakMap<object, number>();
let lastIdentity = 0;

/** A number for an object that is too large to spell out in a key. */
export function identityOf(thing: object): number {
  if (!identities.has(thing)) identities.set(thing, ++lastIdentity);
  return identities.get(thing)!;
}

const keyOf = ({ name: _name, pattern, ...rest }: Antenna) =>
  JSON.stringify([rest, typeof pattern === 'object' ? identityOf(pattern) : pattern]);

/** What a survey is asked under. */
export interface Site {
  scene: LoadedScene;
  settings: Partial<Settings>;
  signal?: AbortSignal;
}

/** Gets anchors' ranges from a source, and asks for none twice. */
export class Survey {
  /** The one that was used longest ago comes first. */
  private readonly kept = new Map<string, Beacon>();
  private values = 0;

  constructor(private readonly source: RangeSource = rangeField) {}

  async beacon({ scene, settings, signal }: Site, anchor: Antenna, grid: CellGrid): Promise<Beacon> {
    signal?.throwIfAborted();
    const { surfaces, materials, clutter, people } = scene;
    const tag = { ...(scene.receivers[0] ?? antennaAt([0, 0, 0])), position: grid.corner };
    const physics = [identityOf(surfaces), materials, clutter, people, scene.settings, settings, grid];
    const key = JSON.stringify(physics) + keyOf(tag) + keyOf(anchor);
    let beacon = this.kept.get(key);
    if (!beacon) {
      const alone = { ...scene, transmitters: [anchor], receivers: [tag], warnings: [] };
      beacon = beaconOf(anchor.position, await this.source(alone, anchor, grid, settings, { signal }));
    }
    if (!this.kept.delete(key)) this.values += beacon.ranges.errorM.length;
    this.kept.set(key, beacon);
    for (const [oldKey, old] of this.kept) {
      if (this.values <= MOST_KEPT_VALUES) break;
      this.kept.delete(oldKey);
      this.values -= old.ranges.errorM.length;
    }
    return beacon;
  }

  /** The anchors' clocks, when they keep time over the links to their nearest neighbours. */
  async clocks(site: Site, anchors: readonly Antenna[]): Promise<(Clock | undefined)[]> {
    const links = new Map<number, Float32Array>();
    const pairOf = (a: number, b: number) => Math.min(a, b) * anchors.length + Math.max(a, b);
    for (const [a, anchor] of anchors.entries()) {
      const gap = (b: number) => distance(anchor.position, anchors[b].position);
      const others = [...anchors.keys()].filter((b) => gap(b) >= LEAST_SEPARATION_M);
      for (const b of others.sort((i, j) => gap(i) - gap(j)).slice(0, NEIGHBOURS)) {
        if (links.has(pairOf(a, b))) continue;
        // A link is the same both ways. Its ends are ordered by name, so that it is found again.
        const [from, to] = anchor.key < anchors[b].key ? [anchor, anchors[b]] : [anchors[b], anchor];
        const grid = { corner: to.position, stepM: 1, columns: 1, rows: 1 };
        const { ranges } = await this.beacon(
          { ...site, scene: { ...site.scene, receivers: [to] } },
          from,
          grid,
        );
        links.set(pairOf(a, b), ranges.errorM);
      }
    }
    return clocksOf(anchors.length, (a, b) => links.get(pairOf(a, b)), site.settings.realizations ?? 1);
  }
}
