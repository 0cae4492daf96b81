import { platform } from '#platform';
import { VERSION } from '../core/version.ts';
import { loadScene } from '../load/scene.ts';
import { distance } from '../math/vector.ts';
import { settingsFor } from '../run/state.ts';
import { checkLimit } from '../scene/limits.ts';
import { MOST_ANCHORS } from '../scene/planning.ts';
import type { SceneFile } from '../scene/schema.ts';
import type { Antenna, LoadedScene } from '../scene/types.ts';
import type { Settings } from '../settings/index.ts';
import { type Clock, timed } from './clocks.ts';
import { type Beacon, Fixes, isReliable } from './fixes.ts';
import { centresOf, type Floor, floorOf } from './floor.ts';
import { notesOn } from './notes.ts';
import { pacer } from './pace.ts';
import { checkPlanning, extentOf, radioOf, requirementOf } from './requirement.ts';
import { identityOf, Survey } from './survey.ts';
import type { AnchorScore, Assessment, CellDetail, PlannerOptions, Planning, RangeSource } from './types.ts';
import { causeAt, judge, type Judged, mapsOf, orNull, scoresOf, worstPlacesOf } from './verdict.ts';

/** Cells times anchors times realizations: 800 MB. */
const MOST_VALUES = 200_000_000;
/** An anchor is called the spoiler if a cell's error would fall to this share with its range exact. */
const SPOILING = 0.8;

const medianOf = (values: Float32Array) => {
  const finite = values.filter(Number.isFinite).sort();
  return finite[finite.length >> 1];
};

/** All that an assessment was made from. */
interface Workings {
  key: string;
  judged: Judged;
  anchors: Antenna[];
  beacons: Beacon[];
  /** Those of `beacons` that can take part in a fix. */
  working: Beacon[];
  fixes: Fixes;
  signatures: Uint32Array;
}

function anchorScores({ judged, anchors, beacons }: Workings, clocks?: (Clock | undefined)[]): AnchorScore[] {
  const { cells } = judged.floor;
  const clockOf = (clock?: Clock) =>
    clock && {
      ...(clock.from !== undefined && { from: anchors[clock.from].name }),
      hops: clock.hops,
      errorM: orNull(medianOf(clock.errorsM))!,
    };
  return anchors.map(({ name, position }, i) => ({
    name,
    position,
    heardShare: cells.filter((cell) => isReliable(beacons[i].heard[cell])).length / cells.length,
    ...(clocks && { clock: clockOf(clocks[i]) ?? {} }),
  }));
}

/** Assesses one layout after another, and works out again only what an anchor's move has changed. */
export class Assessor {
  private readonly survey: Survey;
  private last?: Workings;

  constructor(ranges?: RangeSource | Survey) {
    this.survey = ranges instanceof Survey ? ranges : new Survey(ranges);
  }

  /** Shares this one's ranges, and leaves its last assessment to be explained. */
  fork(): Assessor {
    return new Assessor(this.survey);
  }

  async assess(
    scene: LoadedScene,
    given: Planning = {},
    radio: Partial<Settings> = {},
    { signal, onProgress }: PlannerOptions = {},
  ): Promise<Assessment> {
    const requirement = requirementOf(scene, checkPlanning(given));
    const settings = radioOf(scene, radio, requirement);
    const [anchors, realizations, before] = [scene.transmitters, settings.realizations!, this.last];
    checkLimit(anchors.length, MOST_ANCHORS, 'anchors', 'transmitters');
    const key = JSON.stringify([identityOf(scene.surfaces), extentOf(scene, requirement), requirement]);
    const floor: Floor = before?.key === key ? before.judged.floor : floorOf(scene, requirement);
    const values = floor.grid.columns * floor.grid.rows * anchors.length * realizations;
    checkLimit(values, MOST_VALUES, 'ranges (cells times anchors times realizations)', 'planning.stepM');

    const site = { scene, settings, signal };
    const beacons: Beacon[] = [];
    for (const [i, anchor] of anchors.entries()) {
      onProgress?.({ fraction: i / (anchors.length + 1), stage: `anchor ${i + 1} of ${anchors.length}` });
      beacons.push(await this.survey.beacon(site, anchor, floor.grid));
    }
    onProgress?.({ fraction: anchors.length / (anchors.length + 1), stage: 'solving for positions' });
    const clocks = requirement.ranging === 'tdoa' ? await this.survey.clocks(site, anchors) : undefined;
    const working = clocks ? timed(beacons, clocks) : beacons;

    const fixes = new Fixes(floor, requirement, realizations);
    const [errorM, signatures] = [new Float64Array(floor.cells.length), new Uint32Array(floor.cells.length)];
    const pause = pacer(signal);
    for (let place = 0; place < errorM.length; place++) {
      if (place % 256 === 0) await pause();
      signatures[place] = fixes.choose(working, place);
      const isKnown = before?.key === key && before.signatures[place] === signatures[place];
      errorM[place] = isKnown ? before.judged.errorM[place] : fixes.solve();
    }
    const judged = judge(floor, requirement, working, errorM);
    this.last = { key, judged, anchors, beacons, working, fixes, signatures };

    const verdict = { ...scoresOf(judged), anchors: anchorScores(this.last, clocks) };
    const [x, y] = centresOf(floor.grid);
    return {
      version: 1,
      bridgewave: VERSION,
      ...verdict,
      worstPlaces: worstPlacesOf(judged),
      notes: notesOn(judged, verdict),
      warnings: [...new Set([...scene.warnings, ...beacons.flatMap(({ ranges }) => ranges.warnings)])],
      requirement,
      settings: settingsFor(scene, settings),
      x,
      y,
      maps: mapsOf(judged),
    };
  }

  /** Each anchor's range in the cell of the last assessment at a point, if that cell was judged. */
  explain([atX, atY]: readonly number[]): CellDetail | undefined {
    if (!this.last) return undefined;
    const { judged, anchors, beacons, working, fixes } = this.last;
    const { floor } = judged;
    const { corner, stepM } = floor.grid;
    const place = floor.x.findLastIndex(
      (x, i) => Math.max(Math.abs(x - atX), Math.abs(floor.y[i] - atY)) <= stepM / 2,
    );
    if (place < 0) return undefined;
    const [x, y, cell, cause] = [floor.x[place], floor.y[place], floor.cells[place], causeAt(judged, place)];
    fixes.choose(working, place);
    const used = fixes.chosen.slice(0, fixes.used);
    const indexOf = (beacon: Beacon) => beacons.findIndex(({ ranges }) => ranges === beacon.ranges);
    const [spoiler] = used
      .map((beacon) => ({ name: anchors[indexOf(beacon)].name, errorIfExactM: fixes.solve(beacon) }))
      .filter(({ errorIfExactM }) => cause && errorIfExactM < SPOILING * judged.errorM[place])
      .sort((a, b) => a.errorIfExactM - b.errorIfExactM);
    return {
      x,
      y,
      pass: !cause,
      errorM: orNull(judged.errorM[place]),
      cause,
      spoiler,
      anchors: beacons.map(({ position, ranges, heard }, i) => ({
        name: anchors[i].name,
        distanceM: distance(position, [x, y, corner[2]]),
        errorM: orNull(
          medianOf(ranges.errorM.subarray(cell * ranges.realizations, (cell + 1) * ranges.realizations)),
        ),
        heardShare: orNull(heard[cell])!,
        firstPathDbm: orNull(ranges.firstPathDbm[cell]),
        lineOfSight: ranges.lineOfSight[cell] > 0,
        used: used.some((beacon) => indexOf(beacon) === i),
      })),
    };
  }
}

/** The planner needs no receiver, and `place` no transmitter. */
export const loadForPlanning = (file: SceneFile, { readFile = platform.readFile }: PlannerOptions) =>
  loadScene(file, { readFile, antennasOptional: true });

/** Judges a scene's transmitters, as anchors, by its `planning` with `planning` laid over it. */
export async function assess(
  file: SceneFile,
  planning?: Planning,
  settings?: Partial<Settings>,
  options: PlannerOptions = {},
): Promise<Assessment> {
  const scene = await loadForPlanning(file, options);
  return new Assessor(options.ranges).assess(
    scene,
    checkPlanning(planning, file.planning),
    settings,
    options,
  );
}
