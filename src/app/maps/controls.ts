import { html, nothing } from 'lit';
import type { MapResult } from '../../result/map.ts';
import type { Vec3 } from '../../math/vector.ts';
import { engine } from '../engine/client.ts';
import { download } from '../files/transfer.ts';
import { settingField } from '../panels/settings.ts';
import { withAntenna } from '../plan/edits.ts';
import { currentLink, currentScene, edit, editSettings } from '../state/editor.ts';
import { mapGrid, maps } from '../state/maps.ts';
import { attempt } from '../state/notices.ts';
import { view } from '../state/view.ts';
import { facts, numberField, selectField } from '../ui/controls.ts';
import { count, duration, fileStem, fixed } from '../ui/format.ts';
import { cellAt, needsRanging, QUANTITIES, valuesOf, type Quantity } from './quantities.ts';

/** Ranging needs a UWB channel. This one is the most used. */
const USUAL_CHANNEL = 5;

function chooseQuantity(quantity: Quantity): void {
  maps.set({ quantity });
  if (needsRanging(quantity) && !currentScene().settings?.channel) editSettings({ channel: USUAL_CHANNEL });
}

function moveTagTo(position: Vec3): void {
  const [scene, [, rx]] = [currentScene(), currentLink()];
  view.set({ probe: undefined });
  edit({ scene: withAntenna(scene, 'receivers', rx, { ...scene.receivers[rx], position }) });
}

function cellFacts(map: MapResult, probe: Vec3) {
  const place = cellAt(map, probe);
  const layer = map.layers[currentLink()[0]];
  if (!place || !layer) return nothing;
  const cell = place[1] * map.x.length + place[0];
  const errors: Partial<Record<Quantity, number | null>> = {
    pathGainDb: layer.pathGainErrorDb[cell],
    rmsDelaySpreadNs: layer.rmsDelaySpreadErrorNs[cell],
  };
  const rows = (Object.keys(QUANTITIES) as Quantity[]).flatMap((quantity) => {
    const { label, unit } = QUANTITIES[quantity];
    const value = valuesOf(map, quantity, currentLink()[0])?.[cell];
    if (value === undefined) return [];
    const error = errors[quantity] ? ` ± ${fixed(errors[quantity], 2)}` : '';
    const text = value === null ? 'none' : `${fixed(value, 2)}${error} ${unit}`;
    return [[label, quantity === 'lineOfSight' ? (value ? 'yes' : 'no') : text] as const];
  });
  return html`<h3>The cell at ${fixed(probe[0], 2)}, ${fixed(probe[1], 2)} m</h3>
    ${facts(rows)}
    <button @click=${() => moveTagTo(probe)}>Move the tag here</button>`;
}

function exportButton(label: string, extension: string) {
  const { quantity, status } = maps.state;
  const save = async () => {
    const bytes = await engine.exportLastMap({ extension, quantity, layer: currentLink()[0] });
    download(`${fileStem(currentScene().name)}-map${extension}`, bytes);
  };
  return html`<button
    ?disabled=${status !== 'done'}
    aria-label="Export the map as ${label}"
    @click=${() => attempt(save)}
  >
    ${label}
  </button>`;
}

/** What to map and how finely, the cell that is picked, and the exports. */
export function mapControls() {
  const [{ quantity, result }, { probe }, grid] = [maps.state, view.state, mapGrid()];
  const choices = (Object.keys(QUANTITIES) as Quantity[]).map(
    (name) => [name, QUANTITIES[name].label] as const,
  );
  return html`<div class="fields">
    ${selectField('Show', quantity, choices, chooseQuantity)}
    <div class="row">
      ${numberField('Height', grid.heightM, (heightM) => maps.set({ heightM }), { unit: 'm' })}
      ${numberField('Cell size', grid.stepM, (stepM) => maps.set({ stepM }), { unit: 'm', min: 0.01, max: 1000 })}
    </div>
    <div class="row">${settingField('accuracyDb', result?.settings)} ${settingField('channel')}</div>
    ${
      result
        ? html`<p class="hint">
            ${count(result.x.length)} × ${count(result.y.length)} cells in
            ${duration(result.timing.computeMs)}
          </p>`
        : nothing
    }
    <h3>Export</h3>
    <div class="row">
      ${exportButton('PNG', '.png')} ${exportButton('CSV', '.csv')} ${exportButton('NumPy', '.npz')}
    </div>
    ${result && probe ? cellFacts(result, probe) : nothing}
  </div>`;
}
