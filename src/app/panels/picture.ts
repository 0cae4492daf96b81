import { html, nothing } from 'lit';
import type { WallStyle } from '../../io/plan/index.ts';
import { askForFiles } from '../lazy.ts';
import { toolMaterial } from '../plan/create.ts';
import { scaled } from '../plan/picture-edits.ts';
import { currentScene, edit, editor } from '../state/editor.ts';
import { attempt } from '../state/notices.ts';
import { findWalls, isTraced, setLength, tracing, turnToPage } from '../state/tracing.ts';
import { takeTool, view, type Tool } from '../state/view.ts';
import type { Picture } from '../state/work.ts';
import { numberField, selectField, type Choice } from '../ui/controls.ts';
import { materialChoices } from './materials.ts';

const STYLES: Record<WallStyle, string> = { filled: 'Filled in', double: 'Two lines', single: 'One line' };

export function toolButton(name: Tool, label: string) {
  const { tool } = view.state;
  return html`<button aria-pressed=${tool === name} @click=${() => takeTool(tool === name ? 'select' : name)}>
    ${label}
  </button>`;
}

function scaleFields(picture: Picture) {
  const { measured } = view.state;
  if (measured) {
    const limits = { unit: 'm', min: 0.01, max: 10_000, focus: true };
    return html`<div class="callout">
      ${numberField('Real length of the line', undefined, (length) => void attempt(() => setLength(measured, length)), limits)}
    </div>`;
  }
  const setWidth = (width: number) => edit({ picture: scaled(picture, width / picture.size[0]) });
  return html`${picture.unscaled ? html`<p class="callout">Crop it if it has a title or notes. Then click both ends of a length that you know.</p>` : nothing}
  ${numberField('Width of the picture', picture.unscaled ? undefined : picture.size[0], setWidth, { unit: 'm', min: 0.1, max: 10_000 })}`;
}

function findingFields() {
  const [scene, { wallStyle, guessedStyle, finding }] = [currentScene(), tracing.state];
  const again = scene.objects.some(isTraced);
  const styles: Choice<WallStyle | undefined>[] = [
    [undefined, guessedStyle && !wallStyle ? `(${STYLES[guessedStyle]})` : 'Guess'],
    ...(Object.entries(STYLES) as [WallStyle, string][]),
  ];
  const setMaterial = (wall: string) => view.set({ toolMaterials: { ...view.state.toolMaterials, wall } });
  return html`<div class="row">
      ${selectField('Walls are drawn', wallStyle, styles, (chosen) => tracing.set({ wallStyle: chosen }))}
      ${selectField('And made of', toolMaterial('wall'), materialChoices(scene), setMaterial)}
    </div>
    <button class=${again ? '' : 'primary'} ?disabled=${finding} @click=${() => attempt(findWalls)}>
      ${finding ? 'Finding…' : again ? 'Replace the found walls' : 'Find the walls'}
    </button>`;
}

/** The picture under the plan: its page, crop and scale, and the finding of its walls. */
export function pictureFields() {
  const { picture } = editor.present;
  if (!picture)
    return html`<button @click=${() => attempt(askForFiles)}>Open a plan: picture, PDF, DXF…</button>`;
  const { page = 1, pages = 1 } = picture.source ?? {};
  const remove = () => {
    view.set({ measured: undefined, corner: undefined, tool: 'select' });
    edit({ picture: undefined });
  };
  const turn = (typed: number) => void attempt(() => turnToPage(typed));
  return html`<h3>Picture</h3>
    ${pages > 1 ? numberField('Page', page, turn, { unit: `1–${pages}`, min: 1, max: pages, whole: true }) : nothing}
    <div class="buttons">
      ${toolButton('crop-picture', 'Crop')} ${toolButton('measure-picture', 'Set scale')}
      ${toolButton('move-picture', 'Move')}
      <button @click=${remove}>Remove</button>
    </div>
    ${scaleFields(picture)} ${picture.unscaled ? nothing : findingFields()}`;
}
