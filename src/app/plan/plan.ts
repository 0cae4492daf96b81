import { html, nothing, svg } from 'lit';
import { guard } from 'lit/directives/guard.js';
import { channel } from '../state/channel.ts';
import { currentLink, editor, selectedItems } from '../state/editor.ts';
import { drawing, floorCorners, meshOutline } from '../state/outline.ts';
import { litPaths } from '../state/picking.ts';
import { select, view, type Item } from '../state/view.ts';
import type { Picture, Point } from '../state/work.ts';
import { iconButton } from '../ui/controls.ts';
import { AppElement } from '../ui/element.ts';
import { cornersAround, plus, rectangleOf, type Segment } from './geometry.ts';
import { ARROWS, enter, escape, nudge, removeSelected } from './keys.ts';
import * as layers from './layers.ts';
import { clashLayer, objectsLayer } from './object-layers.ts';
import { cropOf } from './picture-edits.ts';
import { PlanPointer, type Surface } from './pointer.ts';
import { sketchLayer } from './sketch.ts';
import { Viewport } from './viewport.ts';

const ZOOM_STEP = 1.4;
const PAN_PIXELS = 60;
const SLIGHT_PIXELS = 50;
/** The floor that an empty scene offers to draw on. */
const EMPTY_FLOOR: Segment = [
  [0, 0],
  [10, 7],
];

const cornersOf = ({ origin, size }: Picture): Segment => [origin, plus(origin, size)];

/** The scene from above. Antennas can be dragged, and with `editable` so can everything else. */
export class Plan extends AppElement implements Surface {
  static override properties = {
    editable: { type: Boolean },
    underlay: { attribute: false },
    overlay: { attribute: false },
    anchorsOnly: { type: Boolean },
  };
  editable = false;
  /** Hides the tags, and the link with its paths. */
  anchorsOnly = false;
  /** Draws under the walls. */
  underlay?: (viewport: Viewport) => unknown;
  /** Draws over the walls, and under the antennas. */
  overlay?: (viewport: Viewport) => unknown;
  onFloorClick?: (point: Point) => void;
  /** While this is set, a drag across the floor draws a rectangle, and gives it two opposite corners. */
  onSpan?: (span: Segment) => void;
  /** The text to show beside the pointer. */
  describe?: (point: Point) => string | undefined;
  viewport = new Viewport(1, 1, [0, 0], 1);

  protected override watched = [editor, view, drawing, channel];
  readonly pointer = new PlanPointer(this);
  /** What the view was last fitted to. It is fitted again when that changes. */
  private fittedTo: unknown[] = [];
  private movedByUser = false;
  private picture?: { image: Blob; url: string };

  lookAt(viewport: Viewport): void {
    this.viewport = viewport;
    this.movedByUser = true;
    this.requestUpdate();
  }

  private fit(width = this.viewport.width, height = this.viewport.height): void {
    const { scene, picture } = editor.present;
    const extra = picture ? cropOf(picture) : scene.objects.length === 0 ? EMPTY_FLOOR : [];
    this.viewport = Viewport.around(cornersAround([...floorCorners(), ...extra]), width, height);
    this.movedByUser = false;
    this.requestUpdate();
  }

  private zoom(factor: number, at: Point = [this.viewport.width / 2, this.viewport.height / 2]): void {
    this.lookAt(this.viewport.moved(at, at, factor));
  }

  private onWheel(event: WheelEvent): void {
    event.preventDefault();
    const { left, top } = this.getBoundingClientRect();
    const pixels = event.deltaY * (event.deltaMode ? 30 : 1) * (event.ctrlKey ? 4 : 1);
    this.zoom(Math.exp(-pixels / 500), [event.clientX - left, event.clientY - top]);
  }

  private onKey(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const [{ key }, { tool }, arrow] = [event, view.state, ARROWS[event.key]];
    const items = selectedItems().filter(({ list }) => this.editable || list !== 'objects');
    if (arrow && items.length > 0) nudge(items, event);
    else if (arrow) this.lookAt(this.viewport.moved([PAN_PIXELS * arrow[0], -PAN_PIXELS * arrow[1]], [0, 0]));
    else if (key === '+' || key === '=') this.zoom(ZOOM_STEP);
    else if (key === '-') this.zoom(1 / ZOOM_STEP);
    else if (key === '0') this.fit();
    else if (key === 'Escape') this.escape();
    else if ((key === 'Delete' || key === 'Backspace') && this.editable) removeSelected();
    else if (key !== 'Enter') return;
    else if (tool === 'select') this.onFloorClick?.(this.viewport.centre);
    else enter(this.viewport.centre, this.pointer.hasUsed(tool));
    event.preventDefault();
  }

  escape(): void {
    this.pointer.release();
    escape();
  }

  private onFocus({ target }: FocusEvent): void {
    const { list, index } = (target as SVGElement).dataset;
    // A press selects for itself, and may be adding to the selection.
    if (list && (target as Element).matches(':focus-visible')) select({ list, index: Number(index) } as Item);
  }

  protected override firstUpdated(): void {
    this.watchSize(this, (width, height) => {
      const { centre, scale } = this.viewport;
      // A line of text that wraps somewhere else must not rescale the plan under the user's hand.
      const slight = width === this.viewport.width && Math.abs(height - this.viewport.height) < SLIGHT_PIXELS;
      if (!this.movedByUser && !slight) return this.fit(width, height);
      this.viewport = new Viewport(width, height, centre, scale);
      this.requestUpdate();
    });
    this.onRemoval(() => this.picture && URL.revokeObjectURL(this.picture.url));
  }

  protected override willUpdate(): void {
    const { id, picture } = editor.present;
    const subject = [id, picture?.size, picture?.crop, String(meshOutline()?.max)];
    if (subject.some((part, i) => part !== this.fittedTo[i])) this.fit();
    this.fittedTo = subject;
    this.pointer.hasUsed(view.state.tool);
    if (picture?.image === this.picture?.image) return;
    if (this.picture) URL.revokeObjectURL(this.picture.url);
    this.picture = picture && { image: picture.image, url: URL.createObjectURL(picture.image) };
  }

  /** The picture, paled outside its crop. */
  private pictureLayer(picture: Picture) {
    const { viewport } = this;
    const frames = [cornersOf(picture), cropOf(picture)].map((span) =>
      viewport.path(rectangleOf(span), true),
    );
    return svg`${layers.imageLayer(viewport, this.picture!.url, cornersOf(picture), 'traced')}
      <path class="cropped" d=${frames.join('')} />`;
  }

  private tooltip() {
    const point = editor.dragging ? undefined : this.pointer.hover?.point;
    const text = point && this.describe?.(point);
    if (!text) return nothing;
    const [x, y] = this.viewport.toScreen(point);
    const side = x > this.viewport.width / 2 ? 'leftwards' : '';
    return html`<div class="tooltip ${side}" style="left: ${x}px; top: ${y}px" .textContent=${text}></div>`;
  }

  protected override render() {
    const { viewport, pointer, editable, anchorsOnly } = this;
    const { scene, picture } = editor.present;
    const [items, [tx, rx], outline] = [selectedItems(), currentLink(), meshOutline()];
    const { tool, probe } = view.state;
    const objects = items.flatMap(({ list, index }) =>
      editable && list === 'objects' ? [scene.objects[index]] : [],
    );
    const ends = [scene.transmitters[tx].position, probe ?? scene.receivers[rx].position];
    return html`<svg
        class="plan ${editable ? (picture ? 'tracing' : '') : 'muted'}"
        data-tool=${this.onSpan ? 'span' : tool}
        role="group"
        tabindex="0"
        aria-label="Floor plan. The arrows move what is selected, and Enter uses the tool in hand."
        @pointerdown=${(event: PointerEvent) => pointer.onDown(event)}
        @pointermove=${(event: PointerEvent) => pointer.onMove(event)}
        @pointerup=${(event: PointerEvent) => pointer.onUp(event)}
        @pointercancel=${(event: PointerEvent) => pointer.onCancel(event)}
        @pointerleave=${() => pointer.onLeave()}
        @wheel=${this.onWheel}
        @keydown=${this.onKey}
        @focusin=${this.onFocus}
      >
        ${guard([viewport], () => layers.gridLayer(viewport))}
        ${picture && editable ? this.pictureLayer(picture) : nothing} ${this.underlay?.(viewport)}
        ${guard([viewport, outline], () => layers.meshLayer(viewport, outline, scene))}
        ${guard([viewport, scene.objects, scene.materials], () => objectsLayer(viewport, scene))}
        ${anchorsOnly ? nothing : svg`<path class="link" d=${viewport.path(ends)} />${layers.pathsLayer(viewport, litPaths())}`}
        ${items.length > 1 ? layers.groupLayer(viewport, objects) : layers.outlineLayer(viewport, objects[0], tool === 'select')}
        ${editable ? clashLayer(viewport, scene.objects) : nothing} ${sketchLayer(viewport, pointer)}
        ${this.overlay?.(viewport)}
        ${layers.antennasLayer(viewport, scene, 'transmitters', anchorsOnly ? -1 : tx, items)}
        ${anchorsOnly ? nothing : layers.antennasLayer(viewport, scene, 'receivers', probe ? -1 : rx, items)}
      </svg>
      ${this.tooltip()}
      <div class="corner-tools">
        ${iconButton('plus', 'Zoom in', () => this.zoom(ZOOM_STEP))}
        ${iconButton('minus', 'Zoom out', () => this.zoom(1 / ZOOM_STEP))}
        ${iconButton('fit', 'Show the whole plan', () => this.fit())}
      </div>`;
  }
}
customElements.define('bw-plan', Plan);
