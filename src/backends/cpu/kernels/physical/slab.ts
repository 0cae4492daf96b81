// Reflection and transmission by a slab (docs/physical-model.md, eq. 2 to 4), for four frequencies or four
// angles at once. The twin of shaders/physical/slab.wgsl.
import { add, mul, scale, splat, sub } from '../vector';
import { cosTurns, decay, productImaginary, productReal, sinTurns, squaredSize } from './lanes';

/** What `slab` found, four lanes a row: TE real, TE imaginary, TM real, TM imaginary. */
export const COEFFICIENTS = memory.data(64, 16);

/** Writes top/bottom·factor as a row of real parts and a row of imaginary ones. */
function storeRatio(
  out: usize,
  topRe: v128,
  topIm: v128,
  bottomRe: v128,
  bottomIm: v128,
  re: v128,
  im: v128,
): void {
  const inverse = f32x4.div(splat(1), add(squaredSize(bottomRe, bottomIm), splat(1e-36)));
  const ratioRe = mul(productReal(topRe, topIm, bottomRe, f32x4.neg(bottomIm)), inverse);
  const ratioIm = mul(productImaginary(topRe, topIm, bottomRe, f32x4.neg(bottomIm)), inverse);
  v128.store(out, productReal(ratioRe, ratioIm, re, im));
  v128.store(out, productImaginary(ratioRe, ratioIm, re, im), 16);
}

/**
 * R, or with `through` T less the air that the slab replaces. The relative permittivity is
 * `permittivity - j·loss`, and `thickness` is in wavelengths in air.
 */
export function slab(permittivity: v128, loss: v128, thickness: v128, cosine: v128, through: bool): void {
  const one = splat(1);
  const square = add(sub(permittivity, one), mul(cosine, cosine));
  const uRe = f32x4.sqrt(scale(add(f32x4.sqrt(squaredSize(square, loss)), square), 0.5));
  const uIm = f32x4.div(scale(loss, -0.5), uRe);

  const turns = mul(thickness, uRe);
  const size = decay(scale(mul(thickness, uIm), -2 * Mathf.PI));
  const twiceSize = mul(size, size);
  const twiceRe = mul(twiceSize, cosTurns(add(turns, turns)));
  const twiceIm = mul(twiceSize, sinTurns(scale(turns, -2)));
  // With no thickness this is exactly 0, whatever the rounding of the cosine.
  const echoRe = v128.and(sub(one, twiceRe), f32x4.gt(thickness, splat(0)));
  const echoIm = f32x4.neg(twiceIm);
  let factorRe = echoRe;
  let factorIm = echoIm;
  if (through) {
    const lag = mul(thickness, sub(cosine, uRe));
    factorRe = mul(size, cosTurns(lag));
    factorIm = mul(size, sinTurns(lag));
  }

  let re = cosine;
  let im = splat(0);
  for (let out = COEFFICIENTS; out < COEFFICIENTS + 64; out += 32) {
    // r = a - b and 1 - r² = 4ab, with a + b = 1. The product keeps its precision on metal, where r² is near 1.
    const sumRe = add(re, uRe);
    const sumIm = f32x4.neg(add(im, uIm));
    const inverse = f32x4.div(one, squaredSize(sumRe, sumIm));
    const aRe = mul(productReal(re, im, sumRe, sumIm), inverse);
    const aIm = mul(productImaginary(re, im, sumRe, sumIm), inverse);
    const bRe = mul(productReal(uRe, uIm, sumRe, sumIm), inverse);
    const bIm = mul(productImaginary(uRe, uIm, sumRe, sumIm), inverse);
    const restRe = scale(productReal(aRe, aIm, bRe, bIm), 4);
    const restIm = scale(productImaginary(aRe, aIm, bRe, bIm), 4);
    const bottomRe = add(echoRe, productReal(restRe, restIm, twiceRe, twiceIm));
    const bottomIm = add(echoIm, productImaginary(restRe, restIm, twiceRe, twiceIm));
    const topRe = through ? restRe : sub(aRe, bRe);
    const topIm = through ? restIm : sub(aIm, bIm);
    storeRatio(out, topRe, topIm, bottomRe, bottomIm, factorRe, factorIm);
    re = mul(permittivity, cosine);
    im = f32x4.neg(mul(loss, cosine));
  }
}
