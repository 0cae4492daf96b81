import { html } from 'lit';
import { CONTENT_LIMITS, type LayerEntry } from '../../scene/contents-schema.ts';
import { PRESET_NAMES, PRESETS, type PresetName } from '../../scene/materials.ts';
import type { Layer } from '../../scene/types.ts';
import { iconButton, numberField, selectField, type Choice } from '../ui/controls.ts';
import { spaced } from '../ui/format.ts';

const SUBSTANCES = PRESET_NAMES.filter((name) => !PRESETS[name].layers && !PRESETS[name].backscatter);
const NEW_LAYER: LayerEntry = { preset: 'air', thickness: 0.05 };

/** A slab as a scene file would give it: by the preset that has its laws, or else by its numbers. */
export function layerEntryOf({ thickness, permittivity, conductivity }: Layer): LayerEntry {
  const lawsOf = (each: Pick<Layer, 'permittivity' | 'conductivity'>) =>
    JSON.stringify([each.permittivity, each.conductivity]);
  const preset = SUBSTANCES.find((name) => lawsOf(PRESETS[name]) === lawsOf({ permittivity, conductivity }));
  const own = { permittivity: permittivity.factor, conductivity: conductivity.factor };
  return { ...(preset ? { preset } : own), thickness: Number(thickness.toPrecision(6)) };
}

/** A stack, a row for each layer. */
export function layerFields(layers: LayerEntry[], change: (layers: LayerEntry[]) => void) {
  const row = ({ preset, thickness }: LayerEntry, i: number) => {
    const names = preset && SUBSTANCES.includes(preset) ? SUBSTANCES : [preset, ...SUBSTANCES];
    const choices = names.map((name): Choice<PresetName | undefined> => [
      name,
      name ? spaced(name) : 'its own values',
    ]);
    const setThickness = (mm: number) =>
      change(layers.with(i, { ...layers[i], thickness: Number((mm / 1000).toPrecision(6)) }));
    return html`<div class="row layer">
      ${selectField(`Layer ${i + 1}`, preset, choices, (chosen) => change(layers.with(i, { preset: chosen, thickness })))}
      ${numberField('Depth', 1000 * thickness, setThickness, { unit: 'mm', min: 1e-6, max: 1e6 })}
      ${iconButton('trash', `Remove layer ${i + 1}`, () => change(layers.toSpliced(i, 1)), layers.length === 1)}
    </div>`;
  };
  return html`${layers.map(row)}
    <button
      ?disabled=${layers.length >= CONTENT_LIMITS.layers}
      @click=${() => change([...layers, NEW_LAYER])}
    >
      Add a layer
    </button>`;
}
