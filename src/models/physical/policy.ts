// Which paths are exact. Every other path is in the tail, so these choices move power between the two and lose none.
import { Records } from '../../backends/records.ts';
import { LIGHT_M_PER_NS } from '../../math/constants.ts';
import { distance, type Vec3 } from '../../math/vector.ts';
import type { Settings } from '../../settings/index.ts';
import { BOXED, Mirror } from './layouts.ts';
import { arrangePatches } from './shapes/boxes.ts';
import { MOST_PATCHES } from './shapes/index.ts';
import type { World } from './world.ts';

/** The fields of `Job` that say so, and the patches to beam through: `Mirror` records, and `Box` records round runs of them. */
export interface Policy {
  job: {
    beamOrder: number;
    leastArea: number;
    exactSpan: number;
    patchCount: number;
    edgeCount: number;
    edgeFloor: number;
    mirroredEdgeFloor: number;
    mostEdges: number;
  };
  patches: Uint8Array;
  boxes: Uint8Array;
  /** The first so many patches are the largest, and are tried with every edge. */
  edgePatches: number;
  /** Whether some mirror paths of the orders that were asked for are left to rays. */
  isPartial: boolean;
}

const NO_LIMIT = 1e10;
/** In a scene of up to this many patches, paths past the profile's end are listed too, and fainter diffracted ones. */
const SMALL_SCENE = 300;
/** The patches that chains of two or more are made of, and the places that their beams may take. */
const MOST_CHAINED_PATCHES = 1500;
const MOST_BEAMS = 2_500_000;
const MOST_MIRRORED_EDGES = 4_000_000;
const EDGE_FLOORS = { small: 1e-6, large: 1e-4, mirrored: 10 ** -3.5 };

/** A map's cells take a link's mirror paths up to this many patches. Past that they take what comes early. */
const SMALL_MAP = 120;
const EARLY = { spanM: 3.6, patches: 2500, small: { order: 2, edges: 12 }, large: { order: 1, edges: 6 } };

export const isSmallScene = ({ shapes }: World): boolean =>
  shapes.patches.length / Mirror.bytes <= SMALL_SCENE;

export const isSmallMap = ({ shapes }: World): boolean => shapes.patches.length / Mirror.bytes <= SMALL_MAP;

/** The patches that a path of up to `longest` between two points can touch. */
function patchesWithin(
  all: Records<typeof Mirror>,
  ends: [Vec3, Vec3] | undefined,
  longest: number,
): number[] {
  const [centreOf, halfU, halfV] = (['centre', 'halfU', 'halfV'] as const).map((name) => all.column(name));
  const indices: number[] = [];
  for (let i = 0; i < all.count; i++) {
    const centre: Vec3 = [centreOf(i, 0), centreOf(i, 1), centreOf(i, 2)];
    const around = ends ? distance(ends[0], centre) + distance(ends[1], centre) : 0;
    if (around <= longest + 2 * (halfU(i) + halfV(i))) indices.push(i);
  }
  return indices;
}

function policyOf(
  { shapes }: World,
  order: number,
  exactSpan: number,
  most: number,
  ends?: [Vec3, Vec3],
): Policy {
  const all = new Records(Mirror, shapes.patches.buffer);
  const areaOf = all.column('area');
  const near = patchesWithin(all, ends, exactSpan + (ends ? distance(...ends) : 0));
  // Rays tell a beamed plane by its area, so planes of one area are all in or all out.
  const cut = Math.max(
    near.length > most ? areaOf(near[most]) : 0,
    all.count > MOST_PATCHES ? areaOf(MOST_PATCHES) : 0,
  );
  const leastArea = Math.fround(cut * (1 + 1e-6));
  const kept = near.filter((i) => areaOf(i) >= leastArea);
  let beamOrder = order;
  while (beamOrder > 1 && (BOXED * Math.ceil(kept.length / BOXED)) ** (beamOrder - 1) > MOST_BEAMS)
    beamOrder--;
  const { edgeCount } = shapes;
  const edgePatches =
    order > 0 && edgeCount > 0 ? Math.min(kept.length, Math.floor(MOST_MIRRORED_EDGES / edgeCount)) : 0;
  const edgeFloor = EDGE_FLOORS[all.count <= SMALL_SCENE ? 'small' : 'large'];
  return {
    job: {
      beamOrder,
      leastArea,
      exactSpan,
      patchCount: kept.length,
      edgeCount,
      edgeFloor,
      mirroredEdgeFloor: EDGE_FLOORS.mirrored,
      mostEdges: 0,
    },
    ...arrangePatches(all, kept, edgePatches, beamOrder > 2),
    edgePatches,
    isPartial: beamOrder < order || (order > 0 && cut > 0),
  };
}

/** For a link between `ends`, or with none for links anywhere in the scene. */
export function linkPolicy(
  world: World,
  { specularOrder, maxDelayNs }: Settings,
  ends?: [Vec3, Vec3],
): Policy {
  const most = specularOrder > 1 ? MOST_CHAINED_PATCHES : MOST_PATCHES;
  return policyOf(
    world,
    specularOrder,
    isSmallScene(world) ? NO_LIMIT : maxDelayNs * LIGHT_M_PER_NS,
    most,
    ends,
  );
}

/**
 * A range needs the first few nanoseconds, and a level needs no phases, so rays bring the rest: in a large scene, or if
 * only ranges are wanted.
 */
export function mapPolicy(world: World, settings: Settings, isRangesOnly: boolean): Policy {
  if (settings.samples === 0 && !isRangesOnly) return linkPolicy(world, settings);
  const isSmall = isSmallMap(world);
  const { order, edges } = EARLY[isSmall ? 'small' : 'large'];
  const span = Math.min(EARLY.spanM, settings.maxDelayNs * LIGHT_M_PER_NS);
  const policy =
    isSmall && !isRangesOnly
      ? linkPolicy(world, settings)
      : {
          ...policyOf(world, Math.min(order, settings.specularOrder), span, EARLY.patches),
          isPartial: false,
        };
  return { ...policy, job: { ...policy.job, mostEdges: edges }, edgePatches: 0 };
}
