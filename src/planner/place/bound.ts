// A layout's merit from Fisher information, which adds anchor by anchor. It is some hundreds of times cheaper
// than solving for positions, so it does the wide search and leaves the last word to the solver.
import type { Random } from '../../math/random.ts';
import { distance } from '../../math/vector.ts';
import type { Antenna } from '../../scene/types.ts';
import { addRange, INFORMATION_FLOATS, leastVariance } from '../dilution.ts';
import type { Beacon } from '../fixes.ts';
import type { Floor } from '../floor.ts';
import type { Requirement } from '../types.ts';
import { leastAnchors } from '../verdict.ts';

/** After the information, a cell has its votes: sound ranges for it, and wild ones against. */
const VOTES = INFORMATION_FLOATS;
const STRIDE = INFORMATION_FLOATS + 1;
/** A range is wild when it is out by this many times the error allowed, or by a metre if that is more. */
const WILD = { times: 3, leastM: 0.6, votes: -0.5 };
/** No range is taken to be better than this share of the error allowed. */
const FINEST = 0.15;
/** With a tag known to 10 m beforehand, the first two anchors have some merit too. */
const PRIOR = 1 / 100;
/** The square of a circular error's 90th percentile, over its mean square. */
const SPREAD = 2.3;
/** A smaller share of the floor is not worth several anchors at once. */
const LEAST_NEED = 0.005;
/** When an anchor is added, so many of its neighbours may move. */
const DISTURBED = 5;

/** A place for an anchor, with its ranges over the sample of the floor. */
export interface Spot {
  antenna: Antenna;
  beacon: Beacon;
  locked: boolean;
}

export type Layout = readonly Spot[];

/** Each zone counts the same, since each has to pass. The weights add up to 1. */
export function weightsOf({ cells, zones }: Floor): Float64Array {
  const weights = new Float64Array(cells.length).fill(zones.length > 0 ? 0 : 1);
  for (const members of zones) for (const place of members) weights[place] += 1 / members.length;
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  return weights.map((weight) => weight / total);
}

export const nearestTo = (spot: Spot, layout: Layout): Spot[] =>
  layout
    .filter((other) => !other.locked)
    .sort(
      (a, b) =>
        distance(a.antenna.position, spot.antenna.position) -
        distance(b.antenna.position, spot.antenna.position),
    );

export class Bound {
  /** Every place that an anchor may be moved to. */
  readonly spots: Spot[] = [];
  private readonly information = new Map<Spot, Float32Array>();
  private readonly weights: Float64Array;
  private readonly cell = new Float64Array(STRIDE);

  constructor(
    private readonly floor: Floor,
    private readonly requirement: Requirement,
  ) {
    this.weights = weightsOf(floor);
  }

  add(spot: Spot): void {
    const { cells, x, y, withinM, grid } = this.floor;
    const { errorM, realizations } = spot.beacon.ranges;
    const information = new Float32Array(STRIDE * cells.length);
    cells.forEach((cell, place) => {
      const wildM = Math.max(WILD.leastM, WILD.times * withinM[place]);
      let [sound, wild, squares] = [0, 0, 0];
      for (let i = cell * realizations; i < (cell + 1) * realizations; i++) {
        if (Math.abs(errorM[i]) > wildM) wild++;
        if (!(Math.abs(errorM[i]) <= wildM)) continue;
        sound++;
        squares += errorM[i] ** 2;
      }
      const weight = sound && sound / realizations / (squares / sound + (FINEST * withinM[place]) ** 2);
      addRange(
        information,
        STRIDE * place,
        spot.antenna.position,
        [x[place], y[place], grid.corner[2]],
        weight,
      );
      information[STRIDE * place + VOTES] = (sound + WILD.votes * wild) / realizations;
    });
    this.information.set(spot, information);
    if (!spot.locked) this.spots.push(spot);
  }

  private sumOf(layout: Layout): Float64Array {
    const sums = new Float64Array(STRIDE * this.floor.cells.length);
    for (const spot of layout) {
      const information = this.information.get(spot)!;
      for (let i = 0; i < sums.length; i++) sums[i] += information[i];
    }
    return sums;
  }

  /** The merit, from 0 to 1, with one more anchor's information. With none, it fills `without` with each cell's part. */
  private meritOf(
    sums: Float64Array,
    extra: Float32Array | undefined,
    without: Float64Array,
    weights = this.weights,
  ): number {
    const { cell, floor, requirement } = this;
    const least = leastAnchors(requirement);
    const differences = requirement.ranging !== 'twr';
    let total = 0;
    for (let place = 0, at = 0; place < weights.length; place++, at += STRIDE) {
      if (weights[place] === 0 || (extra && extra[at + VOTES] === 0)) {
        total += without[place];
        continue;
      }
      for (let i = 0; i < STRIDE; i++) cell[i] = sums[at + i] + (extra ? extra[at + i] : 0);
      const excess = (SPREAD * leastVariance(cell, differences, PRIOR)) / floor.withinM[place] ** 2;
      // The fewest ranges give a fix, but it takes one or two more to outvote a wrong one.
      const spare = Math.max(0, cell[VOTES] - least + 1);
      const surety = (spare * spare) / (0.25 + spare * spare);
      const heard = Math.min(cell[VOTES], least) / least;
      const merit =
        surety * (0.85 / (1 + excess * excess) + 0.1 / (1 + excess / 10)) + 0.05 * heard * Math.abs(heard);
      total += weights[place] * merit;
      if (!extra) without[place] = weights[place] * merit;
    }
    return total;
  }

  merit(layout: Layout): number {
    return this.meritOf(this.sumOf(layout), undefined, new Float64Array(this.weights.length));
  }

  /** The spots that are not in a layout, the one that would add most to it first. */
  ranked(layout: Layout, weights: Float64Array = this.weights): Spot[] {
    const [sums, without] = [this.sumOf(layout), new Float64Array(this.weights.length)];
    this.meritOf(sums, undefined, without, weights);
    return this.spots
      .filter((spot) => !layout.includes(spot))
      .map((spot) => ({ spot, merit: this.meritOf(sums, this.information.get(spot), without, weights) }))
      .sort((a, b) => b.merit - a.merit)
      .map(({ spot }) => spot);
  }

  /** Moves each of `moving` in turn to its best spot, given the others. */
  private settled(layout: Layout, moving: readonly Spot[], weights?: Float64Array): Layout {
    return moving.reduce((present, spot) => {
      const others = present.filter((other) => other !== spot);
      return [...others, this.ranked(others, weights)[0]];
    }, layout);
  }

  /** With one more anchor, for which its neighbours make room. Unchanged if there is no spot left. */
  grown(layout: Layout, neighbours = DISTURBED): Layout {
    const [added] = this.ranked(layout);
    return added ? this.settled([...layout, added], nearestTo(added, layout).slice(0, neighbours)) : layout;
  }

  /**
   * With `count` more anchors, chosen for the cells that are badly served alone. A closed room gains nothing from
   * its first two anchors, so adding the best one at a time would never reach it.
   */
  colonized(layout: Layout, count: number, meritUnder: number): Layout | undefined {
    const parts = new Float64Array(this.weights.length);
    this.meritOf(this.sumOf(layout), undefined, parts);
    const needy = this.weights.map((weight, place) => (parts[place] < meritUnder * weight ? weight : 0));
    if (needy.reduce((sum, weight) => sum + weight, 0) < LEAST_NEED) return undefined;
    let larger = layout;
    for (let i = 0; i < count; i++) larger = [...larger, ...this.ranked(larger, needy).slice(0, 1)];
    for (let pass = 0; pass < 2; pass++) larger = this.settled(larger, larger.slice(layout.length), needy);
    return larger;
  }

  /** Throws one anchor to a random spot, and lets those near both places settle. This leaves a local optimum. */
  shaken(layout: Layout, random: Random): Layout {
    const pick = (spots: Spot[]) => spots[Math.floor(random.uniform() * spots.length)];
    const [from, to] = [
      layout.filter((spot) => !spot.locked),
      this.spots.filter((spot) => !layout.includes(spot)),
    ].map(pick);
    if (!from || !to) return layout;
    const others = layout.filter((spot) => spot !== from);
    const moving = new Set([
      ...nearestTo(to, others).slice(0, 3),
      ...nearestTo(from, others).slice(0, 3),
      to,
    ]);
    return this.settled([...others, to], [...moving]);
  }
}
