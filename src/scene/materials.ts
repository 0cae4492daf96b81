import type { MaterialEntry } from './schema.ts';
import type { Material } from './types.ts';

/** ITU-R P.2040 gives permittivity as a·f^b and conductivity as c·f^d, with f in GHz, up to `highGhz`. */
const preset = (
  a: number,
  b: number,
  c: number,
  d: number,
  highGhz: number,
  thickness: number,
  scattering: number,
) => ({
  permittivity: { factor: a, exponent: b },
  conductivity: { factor: c, exponent: d },
  lowGhz: 1,
  highGhz,
  thickness,
  scattering,
});

/** The last two numbers, a usual thickness in metres and a scattering coefficient, are our assumptions. */
export const PRESETS = {
  concrete: preset(5.24, 0, 0.0462, 0.7822, 100, 0.2, 0.4),
  brick: preset(3.91, 0, 0.0238, 0.16, 40, 0.12, 0.4),
  plasterboard: preset(2.73, 0, 0.0085, 0.9395, 100, 0.025, 0.3),
  wood: preset(1.99, 0, 0.0047, 1.0718, 100, 0.04, 0.4),
  glass: preset(6.31, 0, 0.0036, 1.3394, 100, 0.006, 0.1),
  ceiling_board: preset(1.48, 0, 0.0011, 1.075, 100, 0.015, 0.3),
  chipboard: preset(2.58, 0, 0.0217, 0.78, 100, 0.018, 0.3),
  plywood: preset(2.71, 0, 0.33, 0, 40, 0.018, 0.3),
  marble: preset(7.074, 0, 0.0055, 0.9262, 60, 0.03, 0.1),
  metal: preset(1, 0, 1e7, 0, 100, 0.002, 0.3),
  very_dry_ground: preset(3, 0, 0.00015, 2.52, 10, 10, 0.5),
  medium_dry_ground: preset(15, -0.1, 0.035, 1.63, 10, 10, 0.5),
  wet_ground: preset(30, -0.4, 0.15, 1.3, 10, 10, 0.5),
};

export type PresetName = keyof typeof PRESETS;
export const PRESET_NAMES = Object.keys(PRESETS) as PresetName[];
export const DEFAULT_MATERIAL: PresetName = 'concrete';

export const isPreset = (name: string): name is PresetName => Object.hasOwn(PRESETS, name);

/** The preset that an entry starts from: its own `preset`, else the one that it is named after, else concrete. */
export const presetOf = (name: string, entry: MaterialEntry = {}): PresetName =>
  entry.preset ?? (isPreset(name) ? name : DEFAULT_MATERIAL);

/** Fills in what an entry of the scene's `materials` leaves out. A bare preset has no entry. */
export function resolveMaterial(name: string, entry: MaterialEntry = {}): Material {
  const presetName = presetOf(name, entry);
  const base = PRESETS[presetName];
  const constant = (factor?: number) => (factor === undefined ? undefined : { factor, exponent: 0 });
  const material: Material = {
    name,
    gamma: { mean: entry.gamma?.mean ?? 0.6, sd: entry.gamma?.sd ?? 0.05 },
    capture: entry.capture ?? 1,
    transmittance: entry.transmittance ?? 0,
    thickness: entry.thickness ?? base.thickness,
    scattering: entry.scattering ?? base.scattering,
    depolarization: entry.depolarization ?? 0.2,
    permittivity: constant(entry.permittivity) ?? { ...base.permittivity },
    conductivity: constant(entry.conductivity) ?? { ...base.conductivity },
  };
  if (entry.permittivity === undefined || entry.conductivity === undefined) {
    material.validity = { preset: presetName, lowGhz: base.lowGhz, highGhz: base.highGhz };
  }
  return material;
}
