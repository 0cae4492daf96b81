// One attempt's random numbers, four at a time: the twin of shaders/bridge/stream.wgsl.
import { add, mul, splat, sub } from '../vector';

/** Each step of a path has its own place in the stream; these places follow them. */
export const BUDGET_PLACE: u32 = 64;
export const GAMMA_PLACE: u32 = 65;

// Two keys, since 2^32 candidates are too few to hold a fair sample of the rarest paths.
let firstKey: u32 = 0;
let secondKey: u32 = 0;

export function openStream(first: u32, second: u32): void {
  firstKey = first;
  secondKey = second;
}

function hashes(value: v128): v128 {
  let x = i32x4.mul(v128.xor(value, i32x4.shr_u(value, 16)), i32x4.splat(0x7feb352d));
  x = i32x4.mul(v128.xor(x, i32x4.shr_u(x, 15)), i32x4.splat(0x846ca68b));
  return v128.xor(x, i32x4.shr_u(x, 16));
}

export function bitsAt(place: u32): v128 {
  const lanes = i32x4(0, 0x9e3779b9, 0x3c6ef372, 0xdaa66d2b);
  const counters = i32x4.add(i32x4.splat(firstKey + place * 0x78dde6e4), lanes);
  return hashes(v128.xor(hashes(counters), i32x4.splat(secondKey)));
}

export function toUniforms(bits: v128): v128 {
  return mul(add(f32x4.convert_i32x4_s(i32x4.shr_u(bits, 9)), splat(0.5)), splat(1.0 / 8388608));
}

/** A whole number below `count`, evenly. */
export function toIndex(bits: u32, count: u32): u32 {
  return <u32>((<u64>bits * <u64>count) >> 32);
}

function horner(sum: v128, x: v128, coefficient: f32): v128 {
  return add(mul(sum, x), splat(coefficient));
}

/** Natural logarithms of positive numbers, by the series of atanh about the nearest power of two. */
export function logarithms(x: v128): v128 {
  const exponent = i32x4.shr_s(i32x4.sub(x, i32x4.splat(0x3f3504f3)), 23);
  const mantissa = i32x4.sub(x, i32x4.shl(exponent, 23));
  const s = f32x4.div(sub(mantissa, splat(1)), add(mantissa, splat(1)));
  const s2 = mul(s, s);
  const series = horner(horner(horner(splat(2.0 / 7), s2, 2.0 / 5), s2, 2.0 / 3), s2, 2);
  return add(mul(f32x4.convert_i32x4_s(exponent), splat(<f32>Math.LN2)), mul(s, series));
}

function tailQuantiles(w: v128): v128 {
  const x = sub(f32x4.sqrt(w), splat(3));
  let p = horner(horner(splat(-0.000200214257), x, 0.000100950558), x, 0.00134934322);
  p = horner(horner(horner(p, x, -0.00367342844), x, 0.00573950773), x, -0.0076224613);
  return horner(horner(horner(p, x, 0.00943887047), x, 1.00167406), x, 2.83297682);
}

/** Standard normal numbers, by Giles's polynomials for the inverse error function. */
export function normalsAt(place: u32): v128 {
  const u = toUniforms(bitsAt(place));
  const w = f32x4.neg(logarithms(mul(mul(u, splat(4)), sub(splat(1), u))));
  const x = sub(w, splat(2.5));
  let p = horner(horner(splat(2.81022636e-8), x, 3.43273939e-7), x, -3.5233877e-6);
  p = horner(horner(horner(p, x, -4.39150654e-6), x, 0.00021858087), x, -0.00125372503);
  p = horner(horner(horner(p, x, -0.00417768164), x, 0.246640727), x, 1.50140941);
  const inTail = f32x4.ge(w, splat(5));
  if (v128.any_true(inTail)) p = v128.bitselect(tailQuantiles(w), p, inTail);
  return mul(p, mul(sub(u, splat(0.5)), splat(<f32>(2 * Math.SQRT2))));
}
