import type { Vec3 } from '../math/vector.ts';
import type { Settings } from '../settings/index.ts';

/** A quantity that varies with the frequency f, in GHz, as `factor · f^exponent`. */
export interface PowerLaw {
  factor: number;
  exponent: number;
}

/** A material with every default filled in. */
export interface Material {
  name: string;
  /** The energy left after a bounce, in the bridge models. */
  gamma: { mean: number; sd: number };
  capture: number;
  transmittance: number;
  /** Metres. */
  thickness: number;
  scattering: number;
  depolarization: number;
  permittivity: PowerLaw;
  /** Siemens a metre. */
  conductivity: PowerLaw;
  /** The preset whose laws are in use, and where they hold. Absent when the scene gives both numbers itself. */
  validity?: { preset: string; lowGhz: number; highGhz: number };
}

/** Power gain on a regular grid over the whole sphere, in the antenna's own frame. */
export interface GainTable {
  /** Rows, from θ = 0 (the antenna's +z) to θ = 180°, both included. */
  rows: number;
  /** Columns, from φ = 0 (the antenna's +x) in steps of 360°/columns. */
  columns: number;
  /** Linear gain over isotropic, row by row. */
  gain: Float32Array;
}

export interface Antenna {
  name: string;
  /** Keys the link's random numbers: the name that the user gave, or else the position. */
  key: string;
  position: Vec3;
  pattern: 'isotropic' | 'dipole' | GainTable;
  polarization: 'V' | 'H' | 'both';
  /** Degrees of yaw about z, then pitch about the turned y, then roll about the turned x. */
  orientationDeg: Vec3;
}

/** Every surface as triangles of non-zero area, in the scene's order: where two overlap, the later wins. */
export interface Surfaces {
  /** Nine numbers a triangle, in metres. */
  positions: Float64Array;
  /** Each triangle's index in `LoadedScene.materials`. */
  material: Uint32Array;
  /** Each triangle's index in the scene file's `objects`. */
  object: Uint32Array;
  /** The bounding box; all zero when there are no triangles. */
  min: Vec3;
  max: Vec3;
}

/**
 * A checked scene with its files read. Packed geometry is kept for as long as `surfaces` lives, so
 * `{ ...scene, receivers }` or `{ ...scene, materials }` runs again with no set-up.
 */
export interface LoadedScene {
  name?: string;
  surfaces: Surfaces;
  materials: Material[];
  transmitters: Antenna[];
  receivers: Antenna[];
  settings: Partial<Settings>;
  warnings: string[];
}

/** Gives the bytes of a file that a scene names, by its path relative to the scene. */
export type ReadFile = (path: string) => Promise<Uint8Array>;
