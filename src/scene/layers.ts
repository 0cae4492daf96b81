import { InputError } from '../core/errors.ts';
import type { Locate } from '../core/messages.ts';
import { PRESET_NAMES, type PresetName, PRESETS } from './presets.ts';
import type { LayerEntry, StackEntry } from './contents-schema.ts';
import type { Layer, PowerLaw } from './types.ts';

export const constantLaw = (factor?: number): PowerLaw | undefined =>
  factor === undefined ? undefined : { factor, exponent: 0 };

export const thicknessOf = (layers: Layer[]): number =>
  layers.reduce((sum, { thickness }) => sum + thickness, 0);

const thickestOf = (layers: Layer[]): Layer => layers.reduce((a, b) => (b.thickness > a.thickness ? b : a));

/** The thickest layer that is not air, which stands for a stack where only one substance can be shown. */
export function mainLayer(layers: Layer[]): Layer {
  const solids = layers.filter((layer) => layer.permittivity.factor > 1 || layer.conductivity.factor > 0);
  return thickestOf(solids.length > 0 ? solids : layers);
}

/** A stack at another thickness. Its thickest layer, such as a stud wall's cavity, takes up the difference. */
export function stretched(layers: Layer[], thickness: number): Layer[] {
  const [core, usual] = [thickestOf(layers), thicknessOf(layers)];
  const skins = usual - core.thickness;
  // With no room left for the core, every layer shrinks alike.
  const sizeOf = (layer: Layer) =>
    thickness <= skins
      ? (layer.thickness * thickness) / usual
      : layer === core
        ? thickness - skins
        : layer.thickness;
  return layers.map((layer) => ({ ...layer, thickness: sizeOf(layer) }));
}

/** The slabs of a material's `layers`. A layer whose preset is itself a stack gives several. */
export const resolveLayers = (entries: LayerEntry[]): Layer[] =>
  entries.flatMap(({ preset = 'air', thickness, permittivity, conductivity }) => {
    const base = PRESETS[preset];
    if (base.layers) return stretched(base.layers, thickness);
    return {
      thickness,
      permittivity: constantLaw(permittivity) ?? { ...base.permittivity },
      conductivity: constantLaw(conductivity) ?? { ...base.conductivity },
    };
  });

const LAWS = ['permittivity', 'conductivity'] as const;

function checkOneSubstance(entry: StackEntry | LayerEntry, at: Locate): void {
  const law = LAWS.find((name) => entry[name] !== undefined);
  if (!law || !entry.preset || !PRESETS[entry.preset].layers) return;
  throw new InputError(
    at(law),
    `${entry.preset} is a stack of several substances, so it has no one ${law}. Write out its "layers", each with its own.`,
  );
}

/** Refuses a material whose fields contradict its layers. `at` names places inside the material. */
export function checkLayers(entry: StackEntry, at: Locate): void {
  if (!entry.layers) return checkOneSubstance(entry, at);
  const law = LAWS.find((name) => entry[name] !== undefined);
  if (law)
    throw new InputError(at(law), 'has no effect beside "layers". Give it in the layer that it is for.');
  entry.layers.forEach((layer, i) => {
    if (layer.thickness <= 0) {
      throw new InputError(
        at('layers', i, 'thickness'),
        `must be above 0, not ${layer.thickness}. Give it in metres, or take the layer out.`,
      );
    }
    if (!layer.preset && LAWS.every((name) => layer[name] === undefined)) {
      throw new InputError(
        at('layers', i),
        'does not say what it is made of. Give a "preset", such as air, or a "permittivity" and "conductivity".',
      );
    }
    checkOneSubstance(layer, (...path) => at('layers', i, ...path));
  });
  const sum = thicknessOf(resolveLayers(entry.layers));
  if (entry.thickness !== undefined && Math.abs(entry.thickness - sum) > 1e-4) {
    throw new InputError(
      at('thickness'),
      `is ${entry.thickness}, but the layers add up to ${Number(sum.toPrecision(6))} m. Leave it out.`,
    );
  }
}

/** Layers as a scene file writes them: by preset where one has their laws, and else by number. */
export const entriesOf = (layers: Layer[]): LayerEntry[] =>
  layers.map((layer) => {
    const shared = (name: PresetName) =>
      LAWS.filter((law) => JSON.stringify(PRESETS[name][law]) === JSON.stringify(layer[law]));
    const fits = (name: PresetName) =>
      LAWS.every((law) => shared(name).includes(law) || layer[law].exponent === 0);
    const preset = [2, 1]
      .map((count) => PRESET_NAMES.find((name) => shared(name).length === count && fits(name)))
      .find(Boolean);
    const own = LAWS.filter((law) => !preset || !shared(preset).includes(law));
    return {
      ...(preset && { preset }),
      thickness: Number(layer.thickness.toPrecision(9)),
      ...Object.fromEntries(own.map((law) => [law, layer[law].factor])),
    };
  });
