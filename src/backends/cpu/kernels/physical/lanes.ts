// Elementary functions of four numbers at once, good to a few roundings.
import { add, mul, scale, splat, sub } from '../vector';

function step(sum: v128, x: v128, coefficient: f32): v128 {
  return add(mul(sum, x), splat(coefficient));
}

/** sin(2π·turns). */
export function sinTurns(turns: v128): v128 {
  const near = sub(turns, f32x4.nearest(turns));
  const size = f32x4.abs(near);
  const folded = v128.or(f32x4.pmin(size, sub(splat(0.5), size)), v128.and(near, splat(-0.0)));
  const x = scale(folded, 2 * Mathf.PI);
  const x2 = mul(x, x);
  // Taylor's series to the eleventh power, on a quarter of a turn.
  const high = step(step(splat(-1.0 / 39916800), x2, 1.0 / 362880), x2, -1.0 / 5040);
  return mul(x, step(step(step(high, x2, 1.0 / 120), x2, -1.0 / 6), x2, 1));
}

/** cos(2π·turns). */
export function cosTurns(turns: v128): v128 {
  return sinTurns(sub(splat(0.25), f32x4.abs(sub(turns, f32x4.nearest(turns)))));
}

/** exp(-x) for x ≥ 0, and exactly 0 once it is too small for its fourth power to be a normal number. */
export function decay(x: v128): v128 {
  const halvings = scale(f32x4.pmin(x, splat(80)), Mathf.LOG2E);
  const whole = f32x4.nearest(halvings);
  const y = scale(sub(whole, halvings), Mathf.LN2);
  const high = step(step(step(splat(1.0 / 720), y, 1.0 / 120), y, 1.0 / 24), y, 1.0 / 6);
  const fraction = step(step(step(high, y, 0.5), y, 1), y, 1);
  // Adding 2^23 leaves a whole number in the low bits, ready to become an exponent.
  const power = i32x4.shl(sub(splat(8388608 + 127), whole), 23);
  return v128.and(mul(fraction, power), f32x4.lt(x, splat(21)));
}

export function productReal(aReal: v128, aImaginary: v128, bReal: v128, bImaginary: v128): v128 {
  return sub(mul(aReal, bReal), mul(aImaginary, bImaginary));
}

export function productImaginary(aReal: v128, aImaginary: v128, bReal: v128, bImaginary: v128): v128 {
  return add(mul(aReal, bImaginary), mul(aImaginary, bReal));
}

export function squaredSize(real: v128, imaginary: v128): v128 {
  return add(mul(real, real), mul(imaginary, imaginary));
}
