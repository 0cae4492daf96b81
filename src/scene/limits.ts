import { InputError } from '../core/errors.ts';

/** The largest inputs that are read. Each is tested before the memory for it is taken. */
export const LIMITS = {
  triangles: 4_000_000,
  /** In one mesh file. */
  vertices: 12_000_000,
  /** The corners of one polygon or mesh face. */
  corners: 10_000,
  objects: 100_000,
  /** Those that some surface uses. */
  materials: 256,
  /** Transmitters, and likewise receivers. */
  antennas: 100_000,
  /** In one antenna's array. */
  elements: 64,
  links: 1_000_000,
  /** The longest side of the box around the surfaces and antennas. */
  extentM: 100_000,
  /** From the origin: room for survey coordinates. */
  coordinateM: 100_000_000,
  meshBytes: 500_000_000,
  ifcBytes: 300_000_000,
  /** A DXF plan. */
  planBytes: 100_000_000,
  planPoints: 1_000_000,
  /** A scene, XML or CSV file. */
  textBytes: 50_000_000,
} as const;

/** Digits in groups of three. `toLocaleString` would load the locale data, which slows a cold start. */
export const grouped = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ',');

/** Refuses `count` things, such as `triangles`, when that is past `limit`. */
export function checkLimit(count: number, limit: number, things: string, place: string): void {
  if (count <= limit) return;
  throw new InputError(place, `${grouped(count)} ${things} are past the limit of ${grouped(limit)}.`);
}

/** Lengths or a point for a message, by default to the millimetre. */
export const shown = (values: readonly number[], decimals = 3): string =>
  values.map((value) => Number(value.toFixed(decimals))).join(', ');
