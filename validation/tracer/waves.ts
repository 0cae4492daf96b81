import type { Material, PowerLaw } from '../../src/scene/types.ts';
import {
  across,
  add,
  along,
  type Complex,
  cross,
  dot,
  over,
  polar,
  root,
  scale,
  squared,
  times,
  type Vector,
} from './algebra.ts';

export const LIGHT_M_PER_NS = 0.299792458;
const VACUUM_PERMITTIVITY = 8.8541878128e-12;
/** R and T are taken at the nearest of this many cosines. */
const COSINES = 4000;

/** A wave that goes along `k`, as its parts along `u` and along u × k. */
export interface Wave {
  k: Vector;
  u: Vector;
  parts: [Complex, Complex];
}

export const powerOf = ({ parts }: Wave) => squared(parts[0]) + squared(parts[1]);

/** The same wave, described along another `u`. */
export function turned({ k, u, parts: [a, b] }: Wave, to: Vector): Wave {
  const [cosine, sine] = [dot(to, u), dot(to, cross(u, k))];
  return { k, u: to, parts: [add(times(a, [cosine, 0]), b, sine), add(times(b, [cosine, 0]), a, -sine)] };
}

/** With this `u`, a wave's two parts are H and V. */
export const horizontal = (k: Vector) => across([0, 0, 1], k);

export const launched = (k: Vector, polarization: string): Wave => ({
  k,
  u: horizontal(k),
  parts:
    polarization === 'H'
      ? [
          [1, 0],
          [0, 0],
        ]
      : [
          [0, 0],
          [1, 0],
        ],
});

export function received(wave: Wave, polarization: string): number {
  if (polarization === 'both') return powerOf(wave);
  return squared(turned(wave, horizontal(wave.k)).parts[polarization === 'H' ? 0 : 1]);
}

/** A stack's R and T for one polarization, by summing the echoes in each layer, from the back to the front. */
export function coefficients(material: Material, frequencyGhz: number, cosine: number, isTm: boolean) {
  const at = ({ factor, exponent }: PowerLaw) => factor * frequencyGhz ** exponent;
  const air = { admittance: [cosine, 0] as Complex, crossing: [1, 0] as Complex };
  const slabs = (material.layers ?? [material]).map(({ permittivity, conductivity, thickness }) => {
    const eta: Complex = [
      at(permittivity),
      -at(conductivity) / (2e9 * Math.PI * frequencyGhz * VACUUM_PERMITTIVITY),
    ];
    const u = root([eta[0] - 1 + cosine ** 2, eta[1]]);
    const phase = (2 * Math.PI * thickness * frequencyGhz) / LIGHT_M_PER_NS;
    return { admittance: isTm ? over(u, eta) : u, crossing: polar(Math.exp(phase * u[1]), -phase * u[0]) };
  });
  const media = [air, ...slabs, air];
  let [R, T]: Complex[] = [
    [0, 0],
    [1, 0],
  ];
  for (let i = media.length - 1; i > 0; i--) {
    const [front, { admittance, crossing }] = [media[i - 1].admittance, media[i]];
    const r = over(add(front, admittance, -1), add(front, admittance));
    const back = times(R, times(crossing, crossing));
    const echoes = add([1, 0], times(r, back));
    T = over(times(times(T, crossing), add([1, 0], r)), echoes);
    R = over(add(r, back), echoes);
  }
  return { R, T };
}

/** What a material does to a wave: the whole of its reflection, mirror and diffuse alike, and what passes. */
export function sheetOf(material: Material, frequencyGhz: number) {
  const table = Array.from({ length: COSINES + 1 }, (_, i) =>
    [false, true].map((isTm) => coefficients(material, frequencyGhz, Math.max(1e-6, i / COSINES), isTm)),
  );
  return (wave: Wave, normal: Vector): { reflected: Wave; passed: Wave } => {
    const cosine = dot(wave.k, normal);
    const { k, u, parts } = turned(wave, across(wave.k, normal));
    const [te, tm] = table[Math.round(Math.abs(cosine) * COSINES)];
    return {
      reflected: {
        k: along(k, scale(normal, cosine), -2),
        u,
        parts: [times(parts[0], te.R), times(parts[1], tm.R)],
      },
      passed: { k, u, parts: [times(parts[0], te.T), times(parts[1], tm.T)] },
    };
  };
}
