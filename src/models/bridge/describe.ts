import { add, directionOf, distance, dot, scale, subtract, vectorAt, type Vec3 } from '../../math/vector.ts';
import type { Interaction, Path } from '../../result/link.ts';
import type { Channel } from './channel.ts';
import type { Drawer } from './drawer.ts';
import { bounceWord, ENERGY, ITEM, recordWordsOf, samplerOf, type Plan, type Venue } from './job.ts';

interface Route {
  /** In the kernels' coordinates, both antennas included. */
  points: Vec3[];
  /** Each bounce's facet. Empty for `bbm`. */
  facets: number[];
}

function heightAbove({ geometry: { planes } }: Venue, facet: number, point: Vec3): number {
  const at = 4 * planes.ofFacet[facet];
  return dot(vectorAt(planes.equation, at), point) - planes.equation[at + 3];
}

/** Moves bounces from single precision exactly onto their surfaces. */
function routeOf(venue: Venue, drawer: Drawer, { tx, rx }: Plan, bounces: Vec3[]): Route {
  const { planes } = venue.geometry;
  const facets = samplerOf(venue.settings) === 'free' ? [] : bounces.map((point) => drawer.facetAt(point));
  const settled = bounces.map((point, j) => {
    if (!(facets[j] >= 0)) return point;
    const normal = vectorAt(planes.equation, 4 * planes.ofFacet[facets[j]]);
    return subtract(point, scale(normal, heightAbove(venue, facets[j], point)));
  });
  return { points: [tx, ...settled, rx], facets };
}

function interactionsOf(
  venue: Venue,
  drawer: Drawer,
  origin: Vec3,
  { points, facets }: Route,
): Interaction[] {
  const { object, material } = venue.geometry.facets;
  const interaction = (type: Interaction['type'], facet: number, point: Vec3): Interaction => ({
    type,
    point: add(point, origin),
    object: object[facet],
    material: venue.materials[material[facet]].name,
  });
  return points.slice(1).flatMap((to, hop) => {
    const from = points[hop];
    const passes = drawer
      .crossings(from, to)
      .filter((facet) => venue.materials[material[facet]].transmittance > 0)
      .map((facet) => {
        const before = heightAbove(venue, facet, from);
        return { facet, share: before / (before - heightAbove(venue, facet, to)) };
      })
      .sort((a, b) => a.share - b.share)
      .map(({ facet, share }) =>
        interaction('transmission', facet, add(from, scale(subtract(to, from), share))),
      );
    return facets[hop] >= 0 ? [...passes, interaction('reflection', facets[hop], to)] : passes;
  });
}

const lengthOf = (points: Vec3[]) =>
  points.slice(1).reduce((sum, to, hop) => sum + distance(points[hop], to), 0);

/** Fills `channel` with realization 0, in double precision, and gives its paths by delay. */
export function describePaths(
  venue: Venue,
  plan: Plan,
  drawer: Drawer,
  survivors: Uint32Array[],
  channel: Channel,
): Path[] {
  const routes = plan.directEnergy > 0 ? [routeOf(venue, drawer, plan, [])] : [];
  channel.begin(0);
  plan.shares.forEach((share, i) => {
    const records = survivors[i];
    const floats = new Float32Array(records.buffer, records.byteOffset, records.length);
    for (let at = 0; at < records.length; at += recordWordsOf(share, { from: 0, to: 1 })) {
      const bounces = Array.from({ length: share.order }, (_, j) => vectorAt(floats, at + bounceWord(j)));
      const route = routeOf(venue, drawer, plan, bounces);
      routes.push(route);
      channel.add(share.order, records[at + ITEM], lengthOf(route.points), floats[at + ENERGY]);
    }
  });
  const { delayNs, real, imaginary } = channel.finish();
  const paths = routes.map((route, i): Path => {
    const { points } = route;
    const order = points.length - 2;
    return {
      kind: order === 0 ? 'direct' : 'bridge',
      order,
      delayNs: delayNs[i],
      lengthM: lengthOf(points),
      // Adding zero turns -0, which JSON does not keep, into 0.
      amplitude: [real[i] + 0, imaginary[i] + 0],
      points: points.map((point) => add(point, plan.origin)),
      interactions: interactionsOf(venue, drawer, plan.origin, route),
      departure: directionOf(subtract(points[1], points[0])),
      arrival: directionOf(subtract(points[order], points[order + 1])),
    };
  });
  return paths.sort((a, b) => a.delayNs - b.delayNs);
}
