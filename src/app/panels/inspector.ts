import { html, nothing } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import type { SceneFile } from '../../scene/schema.ts';
import { canPaste, copySelected, duplicateSelected, paste } from '../plan/clipboard.ts';
import { lacksFloor, withFloorAndCeiling } from '../plan/create.ts';
import { withMaterial } from '../plan/groups.ts';
import { materialOf } from '../plan/inks.ts';
import { removeSelected } from '../plan/keys.ts';
import { antennaName, ROLE_NAMES } from '../plan/antennas.ts';
import { objectTitle } from '../plan/shapes.ts';
import { currentScene, defined, edit, editor, selectedItems } from '../state/editor.ts';
import { attempt } from '../state/notices.ts';
import { levels } from '../state/outline.ts';
import { tracing } from '../state/tracing.ts';
import { select, view, type Item } from '../state/view.ts';
import { selectField, textField, type Choice } from '../ui/controls.ts';
import { AppElement } from '../ui/element.ts';
import { antennaFields } from './antenna-fields.ts';
import { clashCallouts } from './clashes.ts';
import { materialChoices, materialFields } from './materials.ts';
import { meshButton, objectFields } from './object-fields.ts';
import { pictureFields, toolButton } from './picture.ts';

/** The list names this many of each sort. The rest are picked on the plan. */
const MOST_LISTED = 300;

const SNAP_STEPS: Choice<number>[] = [
  [0, 'Off'],
  ...[0.01, 0.05, 0.1, 0.25, 0.5, 1].map((step): Choice<number> => [
    step,
    `Corners, walls and a ${step} m grid`,
  ]),
];

const itemTitle = (scene: SceneFile, { list, index }: Item) =>
  list === 'objects'
    ? objectTitle(scene.objects, index)
    : `${ROLE_NAMES[list]} ${antennaName(scene, list, index)}`;

function itemChooser(scene: SceneFile, all: Item[]) {
  const selected = all.length === 1 ? all[0] : undefined;
  const isSelected = ({ list, index }: Item) => list === selected?.list && index === selected.index;
  const items = (['transmitters', 'receivers', 'objects'] as const).flatMap((list) =>
    Array.from({ length: Math.min(scene[list].length, MOST_LISTED) }, (_, index): Item => ({ list, index })),
  );
  if (selected && !items.some(isSelected)) items.push(selected);
  const choices = items.map((item): Choice<Item | undefined> => [item, itemTitle(scene, item)]);
  return selectField(
    'Selected',
    items.find(isSelected),
    [[undefined, all.length > 1 ? `${all.length} things` : 'The whole scene'], ...choices],
    select,
  );
}

const itemFields = ({ list, index }: Item) =>
  list === 'objects' ? [objectFields(index), materialFields(index)] : antennaFields(list, index);

/** One material for all of the selected objects that have any. */
function groupFields(scene: SceneFile, items: Item[]) {
  const used = new Set(
    items.flatMap(({ list, index }) => (list === 'objects' && materialOf(scene.objects[index])) || []),
  );
  if (used.size === 0) return nothing;
  const [shared] = used.size === 1 ? used : [''];
  const choices = [
    ...(shared ? [] : [['', 'Several'] as const]),
    ...materialChoices(scene, shared || undefined),
  ];
  return selectField(
    'Material',
    shared,
    choices,
    (chosen) => chosen && edit({ scene: withMaterial(scene, items, chosen) }),
  );
}

const selectionButtons = () =>
  html`<div class="buttons">
    <button @click=${duplicateSelected}>Duplicate</button>
    <button @click=${copySelected}>Copy</button>
    <button @click=${removeSelected}>Delete</button>
  </div>`;

function sceneFields(scene: SceneFile) {
  const rename = (name: string) => edit({ scene: defined({ ...scene, name: name || undefined }) });
  const mesh = scene.objects.findIndex(({ type }) => type === 'mesh');
  const snapHelp = 'Hold Alt to move or draw freely.';
  return html`${textField('Name of the scene', scene.name ?? '', rename)}
  ${selectField('Snap to', view.state.snapM, SNAP_STEPS, (snapM) => view.set({ snapM }), snapHelp)}
  ${mesh >= 0 ? meshButton(mesh) : toolButton('origin', 'Set the origin')}
  ${canPaste() ? html`<button @click=${() => attempt(() => paste())}>Paste</button>` : nothing}`;
}

const floorOffer = (scene: SceneFile) =>
  html`<div class="callout">
    <p>These walls have no floor or ceiling, which give two of the strongest echoes.</p>
    <button
      @click=${() => {
        select(undefined);
        edit({ scene: withFloorAndCeiling(scene, levels()) });
      }}
    >
      Add a floor and a ceiling
    </button>
  </div>`;

/** The fields of whatever is selected on the plan. */
class Inspector extends AppElement {
  protected override watched = [editor, view, tracing];

  protected override render() {
    const [scene, items] = [currentScene(), selectedItems()];
    const [item] = items;
    return html`<div class="fields">
      ${item ? nothing : pictureFields()} ${lacksFloor(scene) ? floorOffer(scene) : nothing}
      ${clashCallouts(scene)} ${itemChooser(scene, items)}
      ${items.length > 1 ? groupFields(scene, items) : item ? keyed(`${item.list} ${item.index}`, itemFields(item)) : sceneFields(scene)}
      ${item ? selectionButtons() : nothing}
    </div>`;
  }
}
customElements.define('bw-inspector', Inspector);
