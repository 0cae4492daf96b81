export type Vec3 = [number, number, number];

export const add = (a: Vec3, b: Vec3): Vec3 => [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
export const subtract = (a: Vec3, b: Vec3): Vec3 => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
export const scale = (a: Vec3, factor: number): Vec3 => [a[0] * factor, a[1] * factor, a[2] * factor];
export const dot = (a: Vec3, b: Vec3): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const norm = (a: Vec3): number => Math.sqrt(dot(a, a));
export const distance = (a: Vec3, b: Vec3): number => norm(subtract(a, b));
export const normalize = (a: Vec3): Vec3 => scale(a, 1 / norm(a));

export const cross = (a: Vec3, b: Vec3): Vec3 => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

/** The three numbers that start at `offset` in a flat array. */
export const vectorAt = (values: ArrayLike<number>, offset: number): Vec3 => [
  values[offset],
  values[offset + 1],
  values[offset + 2],
];

/** A vector's azimuth, from +x towards +y, and its elevation above the horizontal. */
export function directionOf([x, y, z]: Vec3): { azimuthDeg: number; elevationDeg: number } {
  // Adding 0 turns -0 into 0, which keeps due west at +180°.
  const degrees = (angle: number) => (angle * 180) / Math.PI + 0;
  return {
    azimuthDeg: degrees(Math.atan2(y + 0, x + 0)),
    elevationDeg: degrees(Math.atan2(z, Math.hypot(x, y))),
  };
}
