// The physical model's closed forms, written plainly in double precision.
import { simulate } from '../../src/run/simulate.ts';

export const C = 0.299792458;
export const decibels = (power) => 10 * Math.log10(power);
export const sum = (values) => values.reduce((total, value) => total + value, 0);
export const powerOf = (path) =>
  sum([...path.amplitude, ...(path.amplitudeH ?? [])].map((part) => part * part));

/** The power of a link's bins from one excess delay to another, and its error if the bins are independent. */
export function windowOf({ pdp }, fromNs, toNs) {
  const [first, end] = [fromNs, toNs].map((delay) => Math.round((delay - pdp.startNs) / pdp.stepNs));
  return {
    power: sum(pdp.power.slice(first, end)),
    error: Math.hypot(...pdp.standardError.slice(first, end)),
  };
}

/** The first link, on the CPU and at one frequency unless the settings say otherwise. */
export async function linkOf(scene, settings = {}, options = {}) {
  return (
    await simulate(
      scene,
      { model: 'physical', diffraction: 'off', backend: 'cpu', pulse: 'none', ...settings },
      options,
    )
  ).links[0];
}

export const times = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];
const over = (x, [c, d]) => times(x, [c / (c * c + d * d), -d / (c * c + d * d)]);
const plus = (x, y, sign = 1) => [x[0] + sign * y[0], x[1] + sign * y[1]];
export const polar = (size, angle) => [size * Math.cos(angle), size * Math.sin(angle)];

/** A slab's R and T, the air not taken out, for `TE` or `TM`. */
export function slab({ permittivity, conductivity, thickness }, frequencyGhz, cosine, mode) {
  const eta = [permittivity, -conductivity / (8.8541878128e-12 * 2 * Math.PI * frequencyGhz * 1e9)];
  const square = [eta[0] - (1 - cosine ** 2), eta[1]];
  const u = polar(Math.sqrt(Math.hypot(...square)), Math.atan2(square[1], square[0]) / 2);
  const outer = mode === 'TE' ? [cosine, 0] : times(eta, [cosine, 0]);
  const r = over(plus(outer, u, -1), plus(outer, u));
  const k = (2 * Math.PI * thickness * frequencyGhz) / C;
  const once = polar(Math.exp(k * u[1]), -k * u[0]);
  const bottom = plus([1, 0], times(times(r, r), times(once, once)), -1);
  return {
    R: over(times(r, plus([1, 0], times(once, once), -1)), bottom),
    T: over(times(plus([1, 0], times(r, r), -1), once), bottom),
  };
}
