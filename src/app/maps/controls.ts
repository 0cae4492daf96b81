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
import { showView, view } from '../state/view.ts';
import { facts, numberField, selectField } from '../ui/controls.ts';
import { count, duration, fileStem, fixed } from '../ui/format.ts';
import { canRange, cellAt, needsRanging, QUANTITIES, valueText, type Quantity } from './quantities.ts';

/** Ranging needs a UWB channel. This one is the most used. */
const USUAL_CHANNEL = 5;

function chooseQuantity(quantity: Quantity): void {
  maps.set({ quantity });
  if (needsRanging(quantity) && !canRange(currentScene())) editSettings({ channel: USUAL_CHANNEL });
}

function moveTagTo(position: Vec3): void {
  const [scene, [, rx]] = [currentScene(), currentLink()];
  view.set({ probe: undefined });
  edit({ scene: withAntenna(scene, 'receivers', rx, { ...scene.receivers[rx], position }) });
}

function cellFacts(map: MapResult, probe: Vec3) {
  if (!cellAt(map, probe)) return nothing;
  const rows = (Object.keys(QUANTITIES) as Quantity[]).flatMap((quantity) => {
    const text = valueText(map, quantity, currentLink()[0], probe);
    return text ? [[QUANTITIES[quantity].label, text] as const] : [];
  });
  return html`<h3>The cell at ${fixed(probe[0], 2)}, ${fixed(probe[1], 2)} m</h3>
    ${facts(rows)}
    <button @click=${() => moveTagTo(probe)}>Move the tag here</button>`;
}

function exportButton(label: string, extension: string) {
  const { quantity, status } = maps.state;
  const save = async () => {
    const bytes = await engine.exportLastMap({
      extension,
      quantity,
      layer: currentLink()[0],
      colourRange: QUANTITIES[quantity].classes ? undefined : QUANTITIES[quantity].range,
    });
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
    ${quantity === 'positionErrorM' ? html`<p class="hint">This is plain least squares over every anchor. <button class="link" @click=${() => showView('planner')}>Anchors</button> solves as real systems do, and gives a verdict.</p>` : nothing}
    <div class="row">
      ${numberField('Height', grid.heightM, (heightM) => maps.set({ heightM }), { unit: 'm' })}
      ${numberField('Cell size', grid.stepM, (stepM) => maps.set({ stepM }), { unit: 'm', min: 0.01, max: 1000 })}
    </div>
    <div class="row">
      ${settingField('accuracyDb', result?.settings)} ${settingField('channel', result?.settings)}
    </div>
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
