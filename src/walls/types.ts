import type { PlanRole } from '../scene/schema.ts';

export type Point = [x: number, y: number];

/** A straight piece of a drawing. `tag` is its layer, or whatever else the caller keeps apart. */
export interface Line {
  from: Point;
  to: Point;
  tag: number;
}

/** A straight wall about its centre line, in metres. A thickness of 0 is a wall drawn as one line. */
export interface Wall extends Line {
  thickness: number;
}

/** A gap in a run of wall, with that wall's thickness and tag. */
export interface Opening extends Wall {
  kind: 'door' | 'window';
  /** The tag of what is drawn in it. */
  infill?: number;
}

/** What was understood of a drawing, in metres with y up. */
export interface FoundPlan {
  walls: Wall[];
  openings: Opening[];
}

/** What a layer or block of a drawing was taken for, and why. */
export interface RoleReport {
  name: string;
  kind: 'layer' | 'block';
  role: PlanRole;
  rule: 'given' | 'name' | 'line type' | 'geometry' | 'hidden' | 'excluded' | 'default';
  lines: number;
}

/** What the reader of a drawing tells besides its triangles. */
export interface PlanReport {
  roles: RoleReport[];
  openings: Opening[];
  /** The lines that became nothing: x and y of each end, in metres. */
  leftOut: Float64Array;
}

/** A column, a pier or a piece of furniture. Its outline runs anticlockwise. */
export interface Block {
  outline: Point[];
  /** The thickness of the slab that a path through it pays for. With 0 it is hollow, and its sides are sheets. */
  depth: number;
  tag: number;
}
