import type { StackEntry } from './contents-schema.ts';
import { constantLaw, mainLayer, resolveLayers, stretched, thicknessOf } from './layers.ts';
import { isConstruction, isPreset, type PresetName, PRESETS } from './presets.ts';
import type { MaterialEntry } from './schema.ts';
import type { Material } from './types.ts';

export { isPreset, PRESET_NAMES, type PresetName, PRESETS } from './presets.ts';

export const DEFAULT_MATERIAL: PresetName = 'concrete';

/** The preset that an entry starts from: its own `preset`, else the one that it is named after, else concrete. */
export function presetOf(name: string, entry: MaterialEntry = {}): PresetName {
  if (entry.preset) return entry.preset;
  // A scene's own "mirror" of one substance is not an adjustment of the construction of that name.
  const ownSubstance = entry.permittivity !== undefined || entry.conductivity !== undefined;
  return isPreset(name) && !(ownSubstance && (isConstruction(name) || name === 'air'))
    ? name
    : DEFAULT_MATERIAL;
}

/** Where the laws of all the presets in use hold. */
function validityOf(presets: PresetName[]): Material['validity'] {
  const [preset] = presets
    .filter((name) => name !== 'air')
    .sort((a, b) => PRESETS[a].highGhz - PRESETS[b].highGhz);
  return preset && { preset, lowGhz: PRESETS[preset].lowGhz, highGhz: PRESETS[preset].highGhz };
}

/** Fills in what an entry of the scene's `materials` leaves out. A bare preset has no entry. */
export function resolveMaterial(name: string, entry: MaterialEntry & StackEntry = {}): Material {
  const preset = presetOf(name, entry);
  const base = PRESETS[preset];
  const thickness = entry.thickness ?? base.thickness;
  const layers = entry.layers
    ? resolveLayers(entry.layers)
    : base.layers && stretched(base.layers, thickness);
  const laws = layers ? mainLayer(layers) : base;
  const backscatter = entry.backscatter ?? base.backscatter;
  const validity = validityOf(
    (entry.layers ?? [{ ...entry, preset }]).flatMap((slab) =>
      slab.preset && (slab.permittivity === undefined || slab.conductivity === undefined)
        ? [slab.preset]
        : [],
    ),
  );
  return {
    name,
    gamma: { mean: entry.gamma?.mean ?? 0.6, sd: entry.gamma?.sd ?? 0.05 },
    capture: entry.capture ?? 1,
    transmittance: entry.transmittance ?? 0,
    thickness: layers && entry.layers ? thicknessOf(layers) : thickness,
    scattering: entry.scattering ?? base.scattering,
    depolarization: entry.depolarization ?? 0.2,
    permittivity: constantLaw(entry.permittivity) ?? { ...laws.permittivity },
    conductivity: constantLaw(entry.conductivity) ?? { ...laws.conductivity },
    ...(backscatter !== undefined && { backscatter }),
    ...(layers && { layers }),
    ...(validity && { validity }),
  };
}
