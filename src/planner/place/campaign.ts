import type { Vec3 } from '../../math/vector.ts';
import type { Antenna } from '../../scene/types.ts';
import type { Assessment, PlannerProgress } from '../types.ts';
import { MOST_PLACED } from '../usual.ts';
import { leastAnchors } from '../verdict.ts';
import type { Layout } from './bound.ts';
import { spreadOver } from './mounts.ts';
import { better, Search, type SearchSetup, type Tried } from './search.ts';

/** The first survey has a spot for so much floor, and at least so many for each anchor. */
const SPOTS = { areaM2: 10, each: 6, least: 60, most: 600 };
const REFINEMENTS = 2;
/** More anchors are given up on when so many in a row have added less merit than this, together. */
const PLATEAU = { anchors: 5, gain: 0.005 };
/** A layout whose estimate falls short by less than this may yet pass on the whole floor. */
const DOUBT = 0.015;
const MOST_VERDICTS = 6;
/** The curve goes on so far past the number that was chosen. */
const FURTHER = 3;

export interface Goal {
  /** In all, with the locked ones. Without it, the fewest that meet the requirement. */
  count?: number;
  locked: Antenna[];
  /** Judges the whole floor with anchors at these places, besides the locked ones. */
  assess(positions: Vec3[], onProgress: (progress: PlannerProgress) => void): Promise<Assessment>;
  onProgress?(progress: PlannerProgress): void;
}

const freePositions = (layout: Layout) =>
  layout.flatMap(({ locked, antenna }) => (locked ? [] : [antenna.position]));

/** The order in which a placement does its work. At any point it can give the best layout so far. */
export class Campaign {
  /** The best layout that has been tried, for each number of anchors. */
  readonly curve = new Map<number, Tried>();
  assessment?: Assessment;
  private chosen?: Tried;
  private fixed: Layout = [];
  private fraction = 0;
  private readonly search: Search;
  private readonly least: number;

  constructor(
    private readonly setup: SearchSetup,
    private readonly goal: Goal,
  ) {
    this.search = new Search(setup);
    this.least = Math.max(leastAnchors(setup.requirement), goal.locked.length);
  }

  private tell(fraction: number, stage: string): void {
    this.fraction = Math.max(this.fraction, fraction);
    this.goal.onProgress?.({ fraction: this.fraction, stage });
  }

  private note(tried: Tried): Tried {
    const { length } = tried.layout;
    this.curve.set(length, better(this.curve.get(length) ?? tried, tried));
    return this.curve.get(length)!;
  }

  /** Notes a layout that has grown by one, or a better one that grew by several at once. */
  private async rivalled(grown: Tried): Promise<Tried> {
    return this.note(await this.search.colonized(grown, (count) => this.curve.get(count)));
  }

  private meets({ trial }: Tried, allowance = 0): boolean {
    return trial.leastShare >= this.setup.requirement.share - allowance;
  }

  private async survey(): Promise<void> {
    const { floor, mounts, antennaAt } = this.setup;
    const { locked, count = 0 } = this.goal;
    for (const antenna of locked) this.fixed = [...this.fixed, await this.search.visit(antenna, true)];
    const byArea = (floor.cells.length * floor.grid.stepM ** 2) / SPOTS.areaM2;
    const wanted = Math.min(SPOTS.most, Math.max(SPOTS.least, SPOTS.each * count, byArea));
    const positions = spreadOver(
      mounts,
      wanted,
      locked.map(({ position }) => position),
    );
    for (const [i, position] of positions.entries()) {
      this.tell((0.4 * i) / positions.length, `trying place ${i + 1} of ${positions.length}`);
      await this.search.visit(antennaAt(position));
    }
  }

  /** Whether to stop adding anchors, when the layouts so far have these merits. */
  private isEnough(tried: Tried, merits: number[]): boolean {
    const { length } = tried.layout;
    if (length >= this.fixed.length + this.search.bound.spots.length) return true;
    if (this.goal.count !== undefined) return length >= this.goal.count;
    const isLevel =
      length >= this.least + PLATEAU.anchors &&
      merits.at(-1)! - merits.at(-1 - PLATEAU.anchors)! < PLATEAU.gain;
    return this.meets(tried) || isLevel || length >= MOST_PLACED;
  }

  /** Adds anchors one at a time. If no number is enough, it ends with the fewest that are about as good as any. */
  private async climb(neighbours?: number): Promise<Tried> {
    let tried = this.note(await this.search.tried(this.fixed));
    const merits = [tried.trial.merit];
    while (!this.isEnough(tried, merits)) {
      this.tell(0.4, `adding anchor ${tried.layout.length + 1}`);
      tried = await this.rivalled(
        await this.search.tried(this.search.bound.grown(tried.layout, neighbours), tried),
      );
      merits.push(Math.max(merits.at(-1)!, tried.trial.merit));
    }
    if (this.goal.count !== undefined || this.meets(tried)) return tried;
    const isAsGood = ({ layout, trial }: Tried) =>
      layout.length >= this.least && trial.merit > merits.at(-1)! - PLATEAU.gain;
    return [...this.curve.values()].find(isAsGood) ?? tried;
  }

  private async perfect(start: Tried, refinements: number): Promise<Tried> {
    const { search } = this;
    const keep = (tried: Tried) => {
      if (tried.layout.length === this.chosen?.layout.length) this.chosen = tried;
      return this.note(tried);
    };
    const stage = `moving ${start.layout.length} anchors`;
    this.tell(0.45, stage);
    let best = await search.polished(keep(await search.explored(start)), keep);
    for (let round = 0; round < refinements; round++) {
      this.tell(0.55 + (0.2 * round) / refinements, stage);
      await search.surveyAround(best.layout);
      best = await search.polished(keep(await search.explored(best)), keep);
    }
    if (refinements > 0) {
      this.tell(0.75, stage);
      best = await search.annealed(best, keep);
    }
    return keep(best);
  }

  /** Takes anchors away for as long as the rest can be made to meet the requirement, or very nearly. */
  private async pare(start: Tried): Promise<Tried> {
    let best = start;
    while (best.layout.length > this.least && this.meets(best, DOUBT)) {
      const bare = this.note(await this.search.smaller(best));
      const fewer = this.meets(bare) ? bare : await this.perfect(bare, 0);
      if (!this.meets(fewer, DOUBT)) break;
      best = fewer;
      if (this.meets(best)) this.chosen = best;
    }
    return best;
  }

  /** The search so far has had perfect clocks. If they are kept by radio, its layouts are tried again. */
  private async keepTime(start: Tried): Promise<Tried> {
    if (this.setup.requirement.ranging !== 'tdoa') return start;
    this.tell(0.8, 'checking the clocks');
    const first = await this.search.keepTime(start);
    this.curve.clear();
    return this.note(await this.search.polished(await this.search.polished(first)));
  }

  private async drawCurve(from: Tried): Promise<void> {
    for (let tried = from; tried.layout.length > this.least;)
      tried = this.note(await this.search.smaller(tried));
    for (let tried = from, i = 0; i < FURTHER; i++)
      tried = await this.rivalled(await this.search.larger(tried));
  }

  /** Judges a layout on the whole floor, with other random numbers than those that it was chosen by. */
  private async judge(tried: Tried): Promise<Assessment> {
    const stage = `assessing ${tried.layout.length} anchors`;
    const assessment = await this.goal.assess(freePositions(tried.layout), ({ fraction }) =>
      this.tell(0.85 + 0.14 * fraction, stage),
    );
    [this.chosen, this.assessment] = [tried, assessment];
    return assessment;
  }

  async run(): Promise<void> {
    await this.survey();
    this.chosen = await this.climb();
    let best = await this.perfect(this.chosen, REFINEMENTS);
    const isOpen = this.goal.count === undefined;
    if (isOpen) best = await this.pare(best);
    const isInReach = isOpen && this.meets(best, DOUBT);
    best = await this.keepTime(best);
    if (!isOpen) this.chosen = best;
    await this.drawCurve(best);
    for (
      let verdicts = 1;
      !(await this.judge(best)).meets && isInReach && verdicts < MOST_VERDICTS;
      verdicts++
    ) {
      const { length } = best.layout;
      best = this.note(await this.search.larger(best));
      if (best.layout.length === length) break;
    }
  }

  /** The places of the anchors that are not locked. Before the search has a layout, a quick one is made. */
  async positions(): Promise<Vec3[]> {
    const { locked, count } = this.goal;
    if (!this.chosen && this.fixed.length === locked.length) {
      this.search.goOn();
      this.chosen = await this.climb(0);
      // It would understate what a finished search can do.
      this.curve.clear();
    }
    const found = freePositions(this.chosen?.layout ?? this.fixed);
    const taken = [...locked.map(({ position }) => position), ...found];
    return [...found, ...spreadOver(this.setup.mounts, (count ?? this.least) - taken.length, taken)];
  }
}
