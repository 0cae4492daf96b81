// A field is two complex numbers in a v128: its parts along a unit `basis` across the ray, and along
// basis × direction. The twin of shaders/physical/field.wgsl.
import { add, cross, dot, mul, scale, sub, vec3, wOf, xOf, yOf, zOf } from '../vector';

/** The unit vector along axis × direction: φ about an antenna's axis, or the TE direction about a normal. */
export function across(axis: v128, direction: v128): v128 {
  let vector = cross(axis, direction);
  let squared = dot(vector, vector);
  if (squared < 1e-9) {
    vector = cross(direction, abs(xOf(direction)) < 0.9 ? vec3(1, 0, 0) : vec3(0, 1, 0));
    squared = dot(vector, vector);
  }
  return scale(vector, 1 / sqrt<f32>(squared));
}

/** The field in a basis turned by an angle with this cosine and sine. */
export function turn(field: v128, cosine: f32, sine: f32): v128 {
  const swapped = mul(v128.shuffle<f32>(field, field, 2, 3, 0, 1), f32x4(1, 1, -1, -1));
  return add(scale(field, cosine), scale(swapped, sine));
}

/** The field in another basis across the same ray. */
export function rebase(field: v128, basis: v128, direction: v128, other: v128): v128 {
  return turn(field, dot(basis, other), dot(cross(basis, direction), other));
}

/** Each part times its own complex coefficient. */
export function times(field: v128, by: v128): v128 {
  const straight = mul(field, v128.shuffle<f32>(by, by, 0, 0, 2, 2));
  const crossed = mul(v128.shuffle<f32>(field, field, 1, 0, 3, 2), v128.shuffle<f32>(by, by, 1, 1, 3, 3));
  return sub(straight, mul(crossed, f32x4(1, -1, 1, -1)));
}

/** The powers of the two parts a and b, then the real and imaginary parts of a·conj(b). Unlike fields, these add. */
export function coherency(field: v128): v128 {
  const aRe = xOf(field);
  const aIm = yOf(field);
  const bRe = zOf(field);
  const bIm = wOf(field);
  return f32x4(aRe * aRe + aIm * aIm, bRe * bRe + bIm * bIm, aRe * bRe + aIm * bIm, aIm * bRe - aRe * bIm);
}

/** The mean coherency after turning a field either way by asin(√share). */
export function depolarize(state: v128, share: f32): v128 {
  const other = mul(v128.shuffle<f32>(state, state, 1, 0, 2, 3), f32x4(1, 1, -1, 1));
  return add(scale(state, 1 - share), scale(other, share));
}

/**
 * Turns the coherency of a ray that the receiver sent out into weights: dotted with the coherency of a wave that
 * comes back along it, they give the power received. Both are in H and V, and H changes sign with the direction.
 */
export function sensitivity(state: v128): v128 {
  return mul(state, f32x4(1, 1, -2, 2));
}
