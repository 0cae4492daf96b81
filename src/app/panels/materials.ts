import { html, nothing } from 'lit';
import { PRESET_NAMES, presetOf, PRESETS, resolveMaterial } from '../../scene/materials.ts';
import type { MaterialEntry, SceneFile } from '../../scene/schema.ts';
import { freshName } from '../plan/edits.ts';
import { entryOf, materialOf } from '../plan/inks.ts';
import { withMaterial } from '../plan/groups.ts';
import { currentScene, defined, edit } from '../state/editor.ts';
import { numberField, selectField, type Choice } from '../ui/controls.ts';
import { brief, spaced } from '../ui/format.ts';
import { layerEntryOf, layerFields } from './layer-fields.ts';

type NumberName = Exclude<keyof MaterialEntry, 'preset' | 'gamma' | 'layers'>;

/** The preset's electrical values are shown at this frequency, as hints. */
const HINT_GHZ = 6.5;

const choiceOf = (name: string): Choice<string> => [name, spaced(name)];

/** The scene's materials, the presets, and the chosen one, which a mesh file may have brought with it. */
export const materialChoices = ({ materials = {} }: SceneFile, chosen = 'concrete'): Choice<string>[] =>
  [...new Set([...Object.keys(materials), ...PRESET_NAMES, chosen])].map(choiceOf);

/** Gives one object a material of its own, to change without changing the others. */
function copyFor(index: number, name: string): void {
  const scene = currentScene();
  const taken = Object.keys(scene.materials ?? {}).map((each) => ({ name: each }));
  const material = freshName(`${name} `, taken);
  const entry = { ...entryOf(scene, name), preset: presetOf(name, entryOf(scene, name)) };
  const withEntry = { ...scene, materials: { ...scene.materials, [material]: entry } };
  edit({ scene: withMaterial(withEntry, [{ list: 'objects', index }], material) });
}

/** The properties of an object's material. An empty field takes the preset's value. */
export function materialFields(index: number) {
  const scene = currentScene();
  const name = materialOf(scene.objects[index]);
  if (!name || scene.objects[index].type === 'mesh') return nothing;
  const entry = entryOf(scene, name);
  const preset = presetOf(name, entry);
  const usual = resolveMaterial(PRESET_NAMES.includes(preset) ? preset : 'concrete');
  const change = (fields: MaterialEntry) =>
    edit({
      scene: { ...scene, materials: { ...scene.materials, [name]: defined({ ...entry, ...fields }) } },
    });
  const field = (label: string, key: NumberName, min: number, max: number, unit?: string) => {
    const hint = usual[key] ?? 0;
    const placeholder = brief(typeof hint === 'number' ? hint : hint.factor * HINT_GHZ ** hint.exponent);
    const set = (value?: number) => change({ [key]: value });
    return numberField(label, entry[key], set, { min, max, unit, placeholder, clear: set });
  };
  const gamma = (label: string, key: 'mean' | 'sd') => {
    const set = (value?: number) => change({ gamma: defined({ ...entry.gamma, [key]: value }) });
    return numberField(label, entry.gamma?.[key], set, {
      min: 0,
      max: 1,
      placeholder: brief(usual.gamma[key]),
      clear: set,
    });
  };
  const setLayers = (layers: MaterialEntry['layers']) =>
    change({ layers, thickness: undefined, permittivity: undefined, conductivity: undefined });
  const own = resolveMaterial(name, entry);
  const { permittivity, conductivity } = entry;
  const layers = entry.layers ?? own.layers?.map(layerEntryOf);
  const substance = layers
    ? layerFields(layers, setLayers)
    : html`<div class="row">
          ${field('Permittivity', 'permittivity', 1, 1e4)}
          ${field('Conductivity', 'conductivity', 0, 1e9, 'S/m')}
        </div>
        <button
          @click=${() => setLayers([defined({ preset, thickness: own.thickness || 0.01, permittivity, conductivity })])}
        >
          Build it from layers
        </button>`;
  const setPreset = (chosen: typeof preset) =>
    change({
      preset: chosen,
      layers: undefined,
      ...(PRESETS[chosen].layers && { permittivity: undefined, conductivity: undefined }),
    });
  const users = scene.objects.filter((object) => materialOf(object) === name).length;
  return html`<details>
    <summary>Properties of ${spaced(name)}</summary>
    <div class="fields">
      <p class="hint" ?hidden=${users < 2}>
        ${users} objects share it.
        <button class="link" @click=${() => copyFor(index, name)}>Make a copy for this one</button>
      </p>
      ${selectField<string>('Preset', preset, PRESET_NAMES.map(choiceOf), (chosen) => setPreset(chosen as typeof preset))}
      <h3>Physical model</h3>
      ${entry.layers ? nothing : field('Thickness', 'thickness', 0, 1000, 'm')} ${substance}
      <div class="row">
        ${field('Scattering', 'scattering', 0, 1)} ${field('Depolarization', 'depolarization', 0, 1)}
      </div>
      <h3>Bridge models</h3>
      <div class="row">${gamma('γ, mean', 'mean')} ${gamma('γ, deviation', 'sd')}</div>
      <div class="row">
        ${field('Capture', 'capture', 0, 1e6)} ${field('Transmittance', 'transmittance', 0, 1)}
      </div>
    </div>
  </details>`;
}
