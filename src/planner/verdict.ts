import { dilutionOf } from './dilution.ts';
import { type Beacon, isReliable } from './fixes.ts';
import type { Floor } from './floor.ts';
import { zoneName } from './requirement.ts';
import type { Cause, PlannerMaps, Requirement, Score, WorstPlace, ZoneScore } from './types.ts';

/** Beyond this dilution, ranges that are good to 10 cm no longer give 30. */
export const POOR_DILUTION = 3;
const MOST_WORST_PLACES = 5;

/** A floor with the fixes of a layout. The lists go with `floor.cells`. */
export interface Judged {
  floor: Floor;
  requirement: Requirement;
  /** Infinity for no fix. */
  errorM: Float64Array;
  heard: Uint8Array;
  inSight: Uint8Array;
  dilution: Float32Array;
}

export const orNull = (value: number): number | null =>
  Number.isFinite(value) ? Number(value.toFixed(4)) : null;

export const leastAnchors = ({ ranging }: Pick<Requirement, 'ranging'>): number =>
  ranging === 'twr' ? 3 : 4;

export function judge(
  floor: Floor,
  requirement: Requirement,
  beacons: Beacon[],
  errorM: Float64Array,
): Judged {
  const { length } = floor.cells;
  const [heard, inSight, dilution] = [
    new Uint8Array(length),
    new Uint8Array(length),
    new Float32Array(length),
  ];
  floor.cells.forEach((cell, place) => {
    const anchors = [];
    for (const beacon of beacons) {
      if (isReliable(beacon.heard[cell])) anchors.push(beacon.position);
      inSight[place] += beacon.ranges.lineOfSight[cell];
    }
    heard[place] = anchors.length;
    dilution[place] =
      anchors.length < leastAnchors(requirement)
        ? Infinity
        : dilutionOf(
            anchors,
            [floor.x[place], floor.y[place], requirement.heightM],
            requirement.ranging !== 'twr',
          );
  });
  return { floor, requirement, errorM, heard, inSight, dilution };
}

/** Undefined for a cell that passes. */
export function causeAt(
  { floor, requirement, errorM, heard, dilution }: Judged,
  place: number,
): Cause | undefined {
  if (errorM[place] <= floor.withinM[place]) return undefined;
  if (heard[place] < leastAnchors(requirement) || errorM[place] === Infinity) return 'coverage';
  return dilution[place] > POOR_DILUTION ? 'geometry' : 'ranges';
}

function scoreOf({ floor, requirement, errorM }: Judged, places: number[], withinM?: number): Score {
  const errors = Float64Array.from(places, (place) => errorM[place]).sort();
  const passing = places.filter((place) => errorM[place] <= (withinM ?? floor.withinM[place])).length;
  return {
    areaM2: Number((places.length * floor.grid.stepM ** 2).toFixed(4)),
    passShare: places.length > 0 ? passing / places.length : null,
    meets: places.length > 0 && passing / places.length >= requirement.share,
    medianErrorM: orNull(errors[errors.length >> 1]),
    worstErrorM: orNull(errors[errors.length - 1]),
    noFixShare: errors.filter((error) => error === Infinity).length / Math.max(1, places.length),
  };
}

/** The requirement is met when every zone that has a cell meets it. */
export function scoresOf(judged: Judged): Score & { passShare: number; zones: ZoneScore[] } {
  const { floor, requirement } = judged;
  const zones = requirement.zones.map((zone, i) => {
    const { withinM = requirement.withinM } = zone;
    return { name: zoneName(zone, i), withinM, ...scoreOf(judged, floor.zones[i], withinM) };
  });
  const whole = scoreOf(judged, [...floor.cells.keys()]);
  const meets = zones.length > 0 ? zones.every((zone) => zone.meets || zone.passShare === null) : whole.meets;
  return { ...whole, passShare: whole.passShare ?? 0, meets, zones };
}

/** Groups of failing cells that share a side. */
function patchesOf(judged: Judged): number[][] {
  const { cells, grid } = judged.floor;
  const failing = new Map<number, number>();
  cells.forEach((cell, place) => causeAt(judged, place) && failing.set(cell, place));
  const patches: number[][] = [];
  for (const [start, first] of failing) {
    const patch = [first];
    failing.delete(start);
    for (const place of patch) {
      const [cell, column] = [cells[place], cells[place] % grid.columns];
      const sides = [column > 0 ? cell - 1 : -1, column < grid.columns - 1 ? cell + 1 : -1];
      for (const next of [...sides, cell - grid.columns, cell + grid.columns]) {
        if (failing.has(next)) patch.push(failing.get(next)!);
        failing.delete(next);
      }
    }
    patches.push(patch);
  }
  return patches;
}

/** How many of `places` fail for each cause, the commonest first. */
export function causesAmong(judged: Judged, places: Iterable<number>): [Cause, number][] {
  const counts = new Map<Cause, number>();
  for (const place of places) {
    const cause = causeAt(judged, place);
    if (cause) counts.set(cause, (counts.get(cause) ?? 0) + 1);
  }
  return [...counts].sort((a, b) => b[1] - a[1]);
}

export function worstPlacesOf(judged: Judged): WorstPlace[] {
  const { x, y, zones } = judged.floor;
  const largest = patchesOf(judged).sort((a, b) => b.length - a.length);
  return largest.slice(0, MOST_WORST_PLACES).map((patch) => {
    const [midX, midY] = [x, y].map((values) => patch.reduce((sum, i) => sum + values[i], 0) / patch.length);
    const gap = (place: number) => Math.hypot(x[place] - midX, y[place] - midY);
    const middle = patch.reduce((best, place) => (gap(place) < gap(best) ? place : best));
    const zone = zones.findIndex((members) => members.includes(middle));
    const { areaM2, worstErrorM } = scoreOf(judged, patch);
    return {
      x: x[middle],
      y: y[middle],
      areaM2,
      worstErrorM,
      cause: causesAmong(judged, patch)[0][0],
      ...(zone >= 0 && { zone: zoneName(judged.requirement.zones[zone], zone) }),
    };
  });
}

export function mapsOf({ floor, errorM, heard, inSight, dilution }: Judged): PlannerMaps {
  const spread = <Value>(valueAt: (place: number) => Value) => {
    const values = Array.from({ length: floor.grid.columns * floor.grid.rows }, (): Value | null => null);
    floor.cells.forEach((cell, place) => (values[cell] = valueAt(place)));
    return values;
  };
  return {
    pass: spread((place) => errorM[place] <= floor.withinM[place]),
    errorM: spread((place) => orNull(errorM[place])),
    heard: spread((place) => heard[place]),
    inSight: spread((place) => inSight[place]),
    dilution: spread((place) => orNull(dilution[place])),
  };
}
