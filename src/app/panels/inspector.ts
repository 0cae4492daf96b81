import { html, nothing } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import type { SceneFile } from '../../scene/schema.ts';
import { lacksFloor, withFloorAndCeiling } from '../plan/create.ts';
import { duplicateSelected, removeSelected } from '../plan/keys.ts';
import { antennaName, ROLE_NAMES } from '../plan/layers.ts';
import { objectTitle } from '../plan/shapes.ts';
import { currentScene, defined, edit, editor, selectedItem } from '../state/editor.ts';
import { levels } from '../state/outline.ts';
import { select, view, type Item } from '../state/view.ts';
import { selectField, textField, type Choice } from '../ui/controls.ts';
import { AppElement } from '../ui/element.ts';
import { antennaFields } from './antenna-fields.ts';
import { materialFields } from './materials.ts';
import { objectFields } from './object-fields.ts';
import { pictureFields } from './picture.ts';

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

function itemChooser(scene: SceneFile, selected: Item | undefined) {
  const isSelected = ({ list, index }: Item) => list === selected?.list && index === selected.index;
  const items = (['transmitters', 'receivers', 'objects'] as const).flatMap((list) =>
    Array.from({ length: Math.min(scene[list].length, MOST_LISTED) }, (_, index): Item => ({ list, index })),
  );
  if (selected && !items.some(isSelected)) items.push(selected);
  const choices = items.map((item): Choice<Item | undefined> => [item, itemTitle(scene, item)]);
  return selectField(
    'Selected',
    items.find(isSelected),
    [[undefined, 'The whole scene'], ...choices],
    select,
  );
}

const itemFields = ({ list, index }: Item) =>
  html`${list === 'objects' ? [objectFields(index), materialFields(index)] : antennaFields(list, index)}
    <div class="buttons">
      <button @click=${duplicateSelected}>Duplicate</button>
      <button @click=${removeSelected}>Delete</button>
    </div>`;

function sceneFields(scene: SceneFile) {
  const rename = (name: string) => edit({ scene: defined({ ...scene, name: name || undefined }) });
  const snapHelp = 'Hold Alt to move or draw freely.';
  return html`${textField('Name of the scene', scene.name ?? '', rename)}
  ${selectField('Snap to', view.state.snapM, SNAP_STEPS, (snapM) => view.set({ snapM }), snapHelp)}
  ${pictureFields()}`;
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
  protected override watched = [editor, view];

  protected override render() {
    const [scene, item] = [currentScene(), selectedItem()];
    return html`<div class="fields">
      ${lacksFloor(scene) ? floorOffer(scene) : nothing} ${itemChooser(scene, item)}
      ${item ? keyed(`${item.list} ${item.index}`, itemFields(item)) : sceneFields(scene)}
    </div>`;
  }
}
customElements.define('bw-inspector', Inspector);
