// The plain tracer's own arithmetic, so that a slip in the solver's cannot hide in both.
export type Vector = [x: number, y: number, z: number];
export type Complex = [real: number, imaginary: number];

export const dot = (a: Vector, b: Vector) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const scale = (a: Vector, k: number): Vector => [k * a[0], k * a[1], k * a[2]];
/** a + k·b. */
export const along = (a: Vector, b: Vector, k: number): Vector => [
  a[0] + k * b[0],
  a[1] + k * b[1],
  a[2] + k * b[2],
];
export const minus = (a: Vector, b: Vector) => along(a, b, -1);
export const length = (a: Vector) => Math.sqrt(dot(a, a));
export const unit = (a: Vector) => scale(a, 1 / length(a));
export const cross = (a: Vector, b: Vector): Vector => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

/** A unit vector across both, or across the first alone if they are parallel. */
export function across(a: Vector, b: Vector): Vector {
  const both = cross(a, b);
  return unit(dot(both, both) > 1e-18 ? both : cross(a, Math.abs(a[0]) < 0.5 ? [1, 0, 0] : [0, 1, 0]));
}

/** The direction with this cosine to `axis`, turned by `turn` radians about it. */
export function tilted(axis: Vector, cosine: number, turn: number): Vector {
  const [u, sine] = [across(axis, [0, 0, 1]), Math.sqrt(Math.max(0, 1 - cosine ** 2))];
  return along(along(scale(axis, cosine), u, sine * Math.cos(turn)), cross(axis, u), sine * Math.sin(turn));
}

export const add = (a: Complex, b: Complex, k = 1): Complex => [a[0] + k * b[0], a[1] + k * b[1]];
export const times = (a: Complex, b: Complex): Complex => [
  a[0] * b[0] - a[1] * b[1],
  a[0] * b[1] + a[1] * b[0],
];
export const squared = (a: Complex) => a[0] * a[0] + a[1] * a[1];
export const over = (a: Complex, b: Complex) => times(a, [b[0] / squared(b), -b[1] / squared(b)]);
export const polar = (size: number, angle: number): Complex => [
  size * Math.cos(angle),
  size * Math.sin(angle),
];
export const root = (a: Complex) => polar(squared(a) ** 0.25, Math.atan2(a[1], a[0]) / 2);

/** Uniform numbers in (0, 1), by Lehmer's generator. Its period of 2³¹ is ample for ten million rays. */
export function randomOf(seed: number): () => number {
  let state = 1 + ((seed * 715_827_883) % 2_147_483_646);
  return () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
}
