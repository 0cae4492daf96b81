import { html, nothing } from 'lit';
import { chooseFiles } from '../files/transfer.ts';
import { gap, minus, plus, type Segment } from '../plan/geometry.ts';
import { edit, editor } from '../state/editor.ts';
import { attempt } from '../state/notices.ts';
import { view, type Tool } from '../state/view.ts';
import type { Picture, Point } from '../state/work.ts';
import { numberField } from '../ui/controls.ts';

const MOST_PIXELS = 2400;
const MOST_BYTES = 50_000_000;
/** Until its scale is set. */
const STARTING_WIDTH_M = 12;

/** Lays a picture under the plan, shrunk to a size that draws and stores quickly. */
export async function tracePicture(file: File): Promise<void> {
  if (file.size > MOST_BYTES) throw new Error(`${file.name}: a picture can be at most 50 MB.`);
  const bitmap = await createImageBitmap(file).catch(() => {
    throw new Error(`${file.name}: this browser cannot read it as a picture. Use PNG, JPEG or WebP.`);
  });
  const shrink = Math.min(1, MOST_PIXELS / Math.max(bitmap.width, bitmap.height));
  const canvas = new OffscreenCanvas(Math.ceil(bitmap.width * shrink), Math.ceil(bitmap.height * shrink));
  canvas.getContext('2d')!.drawImage(bitmap, 0, 0, canvas.width, canvas.height);
  const size: Point = [STARTING_WIDTH_M, (STARTING_WIDTH_M * bitmap.height) / bitmap.width];
  edit({
    picture: {
      image: await canvas.convertToBlob({ type: 'image/webp', quality: 0.9 }),
      origin: [0, 0],
      size,
    },
  });
  view.set({ view: 'plan', tool: 'measure-picture', selection: undefined, measured: undefined });
}

/** Scales a picture about a point, which stays where it is. */
function scaled(picture: Picture, about: Point, factor: number): Picture {
  const times = ([x, y]: Point): Point => [x * factor, y * factor];
  return { ...picture, origin: plus(about, times(minus(picture.origin, about))), size: times(picture.size) };
}

function askLength(picture: Picture, measured: Segment) {
  const accept = (length: number) => {
    view.set({ measured: undefined });
    edit({ picture: scaled(picture, measured[0], length / gap(...measured)) });
  };
  const limits = { unit: 'm', min: 0.01, max: 10_000, focus: true };
  return html`<div class="callout">
    ${numberField('Real length of the line', undefined, accept, limits)}
  </div>`;
}

export function pictureFields() {
  const { picture } = editor.present;
  const { tool, measured } = view.state;
  if (!picture) {
    const choose = async () => Promise.all((await chooseFiles('image/*')).map(tracePicture));
    return html`<button @click=${() => attempt(choose)}>Trace a picture of a plan…</button>`;
  }
  const toolButton = (name: Tool, label: string) =>
    html`<button
      aria-pressed=${tool === name}
      @click=${() => view.set({ tool: tool === name ? 'select' : name })}
    >
      ${label}
    </button>`;
  const setWidth = (width: number) =>
    edit({ picture: scaled(picture, picture.origin, width / picture.size[0]) });
  const remove = () => {
    view.set({ measured: undefined, tool: 'select' });
    edit({ picture: undefined });
  };
  return html`<h3>Picture</h3>
    ${measured ? askLength(picture, measured) : nothing}
    ${numberField('Width of the picture', picture.size[0], setWidth, { unit: 'm', min: 0.1, max: 10_000 })}
    <div class="buttons">
      ${toolButton('measure-picture', 'Set scale')} ${toolButton('move-picture', 'Move')}
      <button @click=${remove}>Remove</button>
    </div>`;
}
