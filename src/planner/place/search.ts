import { Random } from '../../math/random.ts';
import { distance, type Vec3 } from '../../math/vector.ts';
import type { Antenna } from '../../scene/types.ts';
import { timed } from '../clocks.ts';
import type { Floor } from '../floor.ts';
import { pacer } from '../pace.ts';
import type { Site, Survey } from '../survey.ts';
import type { Requirement } from '../types.ts';
import { leastAnchors } from '../verdict.ts';
import { Bound, type Layout, nearestTo, type Spot } from './bound.ts';
import { spreadOver } from './mounts.ts';
import { type Trial, Trials } from './trials.ts';

/** Shakes for each anchor, and in all; and how many of the layouts that they find the solver then tries. */
const SHAKES = { each: 8, most: 200, tried: 12 };
/** The spots that the solver tries for an anchor: the bound's best, and the nearest. */
const SHORTLIST = { ranked: 6, near: 4 };
/** With clocks kept by radio each trial costs links between anchors, so there are fewer. */
const TIMED_SHORTLIST = { ranked: 2, near: 1 };
/** Steps for each anchor, and in all; and the loss of merit, times the anchors, that is first put up with. */
const ANNEALING = { each: 150, most: 2000, cells: 500, heat: 0.03 };
/** New spots for each anchor in a round of refinement. */
const NEW_SPOTS = 3;
/** A cell with less merit than the first is badly served, and with less than the second it hears next to nothing. */
const [NEEDY, DARK] = [0.3, 0.01];
/** A smaller gain is noise, and not worth another pass. */
const LEAST_GAIN = 1e-4;

export interface Tried {
  layout: Layout;
  trial: Trial;
}

export interface SearchSetup {
  survey: Survey;
  site: Site;
  /** A sample of the floor. */
  floor: Floor;
  requirement: Requirement;
  mounts: Vec3[];
  antennaAt(position: Vec3): Antenna;
  seed: number;
}

export const better = (a: Tried, b: Tried): Tried => (b.trial.merit > a.trial.merit + LEAST_GAIN ? b : a);

const without = (layout: Layout, spot: Spot) => layout.filter((other) => other !== spot);

/** The moves of the search for a layout. They count their work, not their time, so a seed has one answer. */
export class Search {
  readonly bound: Bound;
  readonly trials: Trials;
  /** Whether trials include the errors of clocks that are kept by radio. */
  private timed = false;
  private pause: () => Promise<void>;

  constructor(private readonly setup: SearchSetup) {
    const { floor, requirement, site } = setup;
    this.bound = new Bound(floor, requirement);
    this.trials = new Trials(floor, requirement, site.settings.realizations!);
    this.pause = pacer(site.signal);
  }

  /** Lets the search work on after its signal has aborted. */
  goOn(): void {
    this.pause = pacer();
  }

  async visit(antenna: Antenna, locked = false): Promise<Spot> {
    const { survey, site, floor } = this.setup;
    await this.pause();
    const spot = { antenna, locked, beacon: await survey.beacon(site, antenna, floor.grid) };
    this.bound.add(spot);
    return spot;
  }

  async tried(layout: Layout, like?: Tried): Promise<Tried> {
    const { survey, site } = this.setup;
    await this.pause();
    const beacons = layout.map(({ beacon }) => beacon);
    const clocks =
      this.timed &&
      (await survey.clocks(
        site,
        layout.map(({ antenna }) => antenna),
      ));
    return { layout, trial: this.trials.run(clocks ? timed(beacons, clocks) : beacons, like?.trial) };
  }

  private async bestOf(layouts: Layout[], like: Tried, best?: Tried): Promise<Tried> {
    for (const layout of layouts) {
      const next = await this.tried(layout, like);
      best = best ? better(best, next) : next;
    }
    return best ?? like;
  }

  /** Looks far and wide with the bound, and lets the solver choose among the best that it finds. */
  async explored(start: Tried): Promise<Tried> {
    const { bound } = this;
    const random = new Random(this.setup.seed, start.layout.length);
    const found = new Map<number, Layout>();
    let present = { layout: start.layout, merit: bound.merit(start.layout) };
    for (let shake = 0; shake < Math.min(SHAKES.most, SHAKES.each * start.layout.length); shake++) {
      await this.pause();
      const layout = bound.shaken(present.layout, random);
      const merit = Number(bound.merit(layout).toFixed(9));
      found.set(merit, layout);
      if (merit > present.merit) present = { layout, merit };
    }
    const best = [...found].sort((a, b) => b[0] - a[0]).slice(0, SHAKES.tried);
    return this.bestOf(
      best.map(([, layout]) => layout),
      start,
      start,
    );
  }

  private get shortlist() {
    return this.timed ? TIMED_SHORTLIST : SHORTLIST;
  }

  /** Lets the solver move each of `moving` in turn. `onBetter` hears of each gain. */
  async polished(start: Tried, onBetter?: (best: Tried) => void, moving = start.layout): Promise<Tried> {
    let best = start;
    for (const spot of moving.filter(({ locked }) => !locked)) {
      const others = without(best.layout, spot);
      const ranked = without(this.bound.ranked(others), spot);
      const gap = ({ antenna }: Spot) => distance(antenna.position, spot.antenna.position);
      const near = ranked.toSorted((a, b) => gap(a) - gap(b)).slice(0, this.shortlist.near);
      const spots = new Set([...ranked.slice(0, this.shortlist.ranked), ...near]);
      best = await this.bestOf(
        [...spots].map((each) => [...others, each]),
        best,
        best,
      );
      onBetter?.(best);
    }
    return best;
  }

  /**
   * Simulated annealing with the solver alone. The bound takes errors to be independent, so it misses layouts in
   * which the delays of walls on opposite sides cancel.
   */
  async annealed(start: Tried, onBetter: (best: Tried) => void): Promise<Tried> {
    const random = new Random(this.setup.seed, start.layout.length, 1);
    // A long search on a few cells would only fit their noise.
    const effort = Math.min(1, this.setup.floor.cells.length / ANNEALING.cells);
    const steps = effort * Math.min(ANNEALING.most, ANNEALING.each * start.layout.length);
    let [present, best] = [start, start];
    for (let step = 0; step < steps; step++) {
      const { layout } = present;
      const moving = layout.filter(({ locked }) => !locked);
      const spot = moving[Math.floor(random.uniform() * moving.length)];
      const open = spot ? nearestTo(spot, this.bound.spots).filter((each) => !layout.includes(each)) : [];
      if (open.length === 0) break;
      // Mostly a near spot, and now and then a far one.
      const to = open[Math.floor(open.length * random.uniform() ** 3)];
      const next = await this.tried([...without(layout, spot), to], present);
      const heat = (ANNEALING.heat / layout.length) * (1 - step / steps);
      if (next.trial.merit > present.trial.merit + heat * Math.log(random.uniform())) present = next;
      if (better(best, present) !== best) onBetter((best = present));
    }
    return best;
  }

  /** Surveys new spots round a layout's anchors, in the widest gaps between those that are known. */
  async surveyAround(layout: Layout): Promise<void> {
    const { mounts, antennaAt } = this.setup;
    for (const { antenna } of layout.filter(({ locked }) => !locked)) {
      const known = [...this.bound.spots, ...layout].map((spot) => spot.antenna.position);
      const gaps = known.map((position) => distance(position, antenna.position)).filter((gap) => gap > 0);
      const reachM = gaps.sort((a, b) => a - b)[Math.min(gaps.length, NEW_SPOTS) - 1] ?? 0;
      const near = mounts.filter((position) => distance(position, antenna.position) < reachM);
      for (const position of spreadOver(near, NEW_SPOTS, known)) await this.visit(antennaAt(position));
    }
  }

  /** From here on, trials pay for clocks that are kept by radio. */
  async keepTime({ layout }: Tried): Promise<Tried> {
    this.timed = this.setup.requirement.ranging === 'tdoa';
    return this.tried(layout);
  }

  /** With the best anchor more. Unchanged if there is no spot left. */
  larger(start: Tried): Promise<Tried> {
    const spots = this.bound.ranked(start.layout).slice(0, 2 * this.shortlist.ranked);
    return this.bestOf(
      spots.map((spot) => [...start.layout, spot]),
      start,
    );
  }

  /** The best of `rival` and of what smaller layouts give when their worst places get several anchors at once. */
  async colonized(rival: Tried, smaller: (count: number) => Tried | undefined): Promise<Tried> {
    const least = leastAnchors(this.setup.requirement);
    let best = rival;
    for (const [added, meritUnder] of [
      [2, NEEDY],
      [least, NEEDY],
      [least, DARK],
    ]) {
      const start = smaller(rival.layout.length - added);
      const layout = start && this.bound.colonized(start.layout, added, meritUnder);
      if (!layout) continue;
      const tried = await this.tried(layout, start);
      best = better(
        best,
        meritUnder === DARK
          ? await this.polished(tried, undefined, layout.slice(start.layout.length))
          : tried,
      );
    }
    return best;
  }

  /** Without the anchor that is missed least. Unchanged if all are locked. */
  smaller(start: Tried): Promise<Tried> {
    const layouts = start.layout
      .filter(({ locked }) => !locked)
      .map((spot) => without(start.layout, spot))
      .map((layout) => ({ layout, merit: this.bound.merit(layout) }))
      .sort((a, b) => b.merit - a.merit);
    return this.bestOf(
      layouts.slice(0, this.shortlist.ranked).map(({ layout }) => layout),
      start,
    );
  }
}
