import { cross, normalize, type Vec3 } from '../../math/vector.ts';

/** The top three rows of a 4 × 4 transform, row by row. */
export type Affine = readonly number[];

export const fromColumns = (x: Vec3, y: Vec3, z: Vec3, origin: Vec3 = [0, 0, 0]): Affine =>
  [0, 1, 2].flatMap((row) => [x[row], y[row], z[row], origin[row]]);

export const scaling = ([x, y, z]: Vec3): Affine => fromColumns([x, 0, 0], [0, y, 0], [0, 0, z]);
export const translation = (offset: Vec3): Affine => fromColumns([1, 0, 0], [0, 1, 0], [0, 0, 1], offset);
export const IDENTITY = scaling([1, 1, 1]);

/** The rotation of a quaternion, which need not have unit length. */
export function quaternionRotation([x, y, z, w]: readonly number[]): Affine {
  const s = 2 / (x * x + y * y + z * z + w * w);
  return fromColumns(
    [1 - s * (y * y + z * z), s * (x * y + z * w), s * (x * z - y * w)],
    [s * (x * y - z * w), 1 - s * (x * x + z * z), s * (y * z + x * w)],
    [s * (x * z + y * w), s * (y * z - x * w), 1 - s * (x * x + y * y)],
  );
}

/** A right-handed turn about `axis`. */
export function rotation(axis: Vec3, degrees: number): Affine {
  const half = (degrees * Math.PI) / 360;
  return quaternionRotation([...normalize(axis).map((part) => part * Math.sin(half)), Math.cos(half)]);
}

/** Puts the origin at `origin`, with +z along `direction` and +y towards `up`. */
export function lookAlong(origin: Vec3, direction: Vec3, up: Vec3): Affine {
  const z = normalize(direction);
  const x = normalize(cross(up, z));
  return fromColumns(x, cross(z, x), z, origin);
}

/** The transform that applies the last of `steps` first, as a product of matrices does. */
export const compose = (...steps: Affine[]): Affine =>
  steps.reduce((a, b) =>
    a.map((_, i) => {
      const [row, column] = [i - (i % 4), i % 4];
      return (
        a[row] * b[column] +
        a[row + 1] * b[4 + column] +
        a[row + 2] * b[8 + column] +
        (column === 3 ? a[i] : 0)
      );
    }),
  );

/** Moves points, three numbers each, in place. */
export function transformPoints(points: Float64Array | number[], m: Affine): void {
  for (let i = 0; i < points.length; i += 3) {
    const x = points[i];
    const y = points[i + 1];
    const z = points[i + 2];
    points[i] = m[0] * x + m[1] * y + m[2] * z + m[3];
    points[i + 1] = m[4] * x + m[5] * y + m[6] * z + m[7];
    points[i + 2] = m[8] * x + m[9] * y + m[10] * z + m[11];
  }
}
