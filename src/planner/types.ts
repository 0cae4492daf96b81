import type * as z from 'zod/mini';
import type { Vec3 } from '../math/vector.ts';
import type { CellGrid } from '../run/field.ts';
import type { Ranges } from '../run/ranges.ts';
import type { Zone } from '../scene/planning.ts';
import type { planningSchema } from '../scene/schema.ts';
import type { Antenna, LoadedScene, ReadFile } from '../scene/types.ts';
import type { Settings } from '../settings/index.ts';

export type { CellGrid, Ranges, Zone };

/** A scene file's `planning`: the requirement, and where anchors may go. */
export type Planning = z.infer<typeof planningSchema>;

/** A requirement with every default filled in. */
export type Requirement = Required<
  Pick<Planning, 'withinM' | 'confidence' | 'share' | 'heightM' | 'stepM' | 'ranging' | 'zones'>
>;

/** Where the planner gets its ranges. A cell's antenna is the scene's first receiver, moved. */
export type RangeSource = (
  scene: LoadedScene,
  anchor: Antenna,
  grid: CellGrid,
  settings: Partial<Settings>,
  options: { signal?: AbortSignal },
) => Promise<Ranges>;

export interface PlannerProgress {
  fraction: number;
  /** What is under way, in words. */
  stage: string;
}

export interface PlannerOptions {
  signal?: AbortSignal;
  onProgress?: (progress: PlannerProgress) => void;
  readFile?: ReadFile;
  /** Takes the place of the physical model. */
  ranges?: RangeSource;
}

/** Why a place fails: too few anchors are heard, they lie in poor directions, or their ranges are wrong. */
export type Cause = 'coverage' | 'geometry' | 'ranges';

/** Errors are those that a cell keeps to with the requirement's confidence. Null is no position. */
export interface Score {
  areaM2: number;
  /** Null if there is no cell to judge. */
  passShare: number | null;
  meets: boolean;
  medianErrorM: number | null;
  worstErrorM: number | null;
  /** The share of the cells that too often get no position at all. */
  noFixShare: number;
}

export interface ZoneScore extends Score {
  name: string;
  withinM: number;
}

/** A patch of failing cells that touch. */
export interface WorstPlace {
  /** A cell near its middle. */
  x: number;
  y: number;
  areaM2: number;
  worstErrorM: number | null;
  /** That of most of its cells. */
  cause: Cause;
  zone?: string;
}

export interface AnchorScore {
  name: string;
  position: Vec3;
  /** The share of the judged cells that hear it. */
  heardShare: number;
  /** With clocks kept by radio. An anchor with no `hops` cannot keep time, and is left out of every fix. */
  clock?: { from?: string; hops?: number; errorM?: number };
}

/** Cells go row by row, x first. All are null in a cell that is not judged. */
export interface PlannerMaps {
  pass: (boolean | null)[];
  /** Also null where there is too often no position. */
  errorM: (number | null)[];
  /** The anchors whose frames arrive at least nine times in ten. */
  heard: (number | null)[];
  inSight: (number | null)[];
  /** The horizontal dilution of precision of the anchors heard. Also null where they give no position. */
  dilution: (number | null)[];
}

export interface Assessment extends Score {
  version: 1;
  bridgewave: string;
  passShare: number;
  requirement: Requirement;
  /** The radio's, as they were used. */
  settings: Settings;
  zones: ZoneScore[];
  worstPlaces: WorstPlace[];
  anchors: AnchorScore[];
  /** Why the requirement is not met, and what would help, in plain words. */
  notes: string[];
  warnings: string[];
  /** The centres of the columns and of the rows. */
  x: number[];
  y: number[];
  maps: PlannerMaps;
}

export interface CellAnchor {
  name: string;
  distanceM: number;
  /** The median of the reported range less the true one. Null if no frame arrives. */
  errorM: number | null;
  heardShare: number;
  firstPathDbm: number | null;
  lineOfSight: boolean;
  /** Whether it is among the strongest, which the fix takes. */
  used: boolean;
}

export interface CellDetail {
  x: number;
  y: number;
  pass: boolean;
  errorM: number | null;
  cause?: Cause;
  anchors: CellAnchor[];
  /** In a failing cell: the anchor whose errors cost most, and the position error if its range were exact. */
  spoiler?: { name: string; errorIfExactM: number };
}

export interface Placement {
  /** The locked ones come first. */
  anchors: { name: string; position: Vec3; locked: boolean }[];
  mountHeightM: number;
  /** One of the places that were judged. */
  tagPosition: Vec3;
  /** The share that passes against the number of anchors, estimated on a sample of the floor. */
  curve: { anchors: number; passShare: number; meets: boolean }[];
  cancelled: boolean;
  /** Of the whole floor. A placement that was cancelled has none. */
  assessment?: Assessment;
  notes: string[];
}
