import { html, nothing, svg } from 'lit';
import { guard } from 'lit/directives/guard.js';
import { channel } from '../state/channel.ts';
import { currentLink, editor, selectedItem } from '../state/editor.ts';
import { drawing, floorCorners, levels, meshOutline } from '../state/outline.ts';
import { litPaths } from '../state/picking.ts';
import { select, view, type Item } from '../state/view.ts';
import type { Picture, Point } from '../state/work.ts';
import { iconButton } from '../ui/controls.ts';
import { AppElement } from '../ui/element.ts';
import { shapeAcross } from './create.ts';
import { cornersAround, plus, type Segment } from './geometry.ts';
import { openingNear } from './gestures.ts';
import { ARROWS, nudge, placeByKey, removeSelected } from './keys.ts';
import * as layers from './layers.ts';
import { PlanPointer, type Surface } from './pointer.ts';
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
  static override properties = { editable: { type: Boolean }, underlay: { attribute: false } };
  editable = false;
  /** Draws under the walls. */
  underlay?: (viewport: Viewport) => unknown;
  onFloorClick?: (point: Point) => void;
  viewport = new Viewport(1, 1, [0, 0], 1);

  protected override watched = [editor, view, drawing, channel];
  private readonly pointer = new PlanPointer(this);
  /** What the view was last fitted to. It is fitted again when that changes. */
  private fittedTo: unknown[] = [];
  private movedByUser = false;
  private tool = view.state.tool;
  private picture?: { image: Blob; url: string };

  lookAt(viewport: Viewport): void {
    this.viewport = viewport;
    this.movedByUser = true;
    this.requestUpdate();
  }

  private fit(width = this.viewport.width, height = this.viewport.height): void {
    const { scene, picture } = editor.present;
    const extra = picture ? cornersOf(picture) : scene.objects.length === 0 ? EMPTY_FLOOR : [];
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
    const [{ key }, { tool }, item, arrow] = [event, view.state, selectedItem(), ARROWS[event.key]];
    if (arrow && item && (this.editable || item.list !== 'objects')) nudge(item, event);
    else if (arrow) this.lookAt(this.viewport.moved([PAN_PIXELS * arrow[0], -PAN_PIXELS * arrow[1]], [0, 0]));
    else if (key === '+' || key === '=') this.zoom(ZOOM_STEP);
    else if (key === '-') this.zoom(1 / ZOOM_STEP);
    else if (key === '0') this.fit();
    else if (key === 'Escape') this.escape();
    else if ((key === 'Delete' || key === 'Backspace') && this.editable) removeSelected();
    else if (key !== 'Enter' || tool === 'measure-picture' || tool === 'move-picture') return;
    else if (tool === 'select') this.onFloorClick?.(this.viewport.centre);
    else placeByKey(tool, this.viewport.centre);
    event.preventDefault();
  }

  /** Backs out one step: of what is half done, then of the tool, then of the selection. */
  private escape(): void {
    if (this.pointer.start || editor.dragging) this.pointer.abandon();
    else if (view.state.tool !== 'select') view.set({ tool: 'select' });
    else select(undefined);
  }

  private onFocus({ target }: FocusEvent): void {
    const { list, index } = (target as SVGElement).dataset;
    if (list) select({ list, index: Number(index) } as Item);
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
    const subject = [id, picture?.size, String(meshOutline()?.max)];
    if (subject.some((part, i) => part !== this.fittedTo[i])) this.fit();
    this.fittedTo = subject;
    if (this.tool !== view.state.tool) this.pointer.start = undefined;
    this.tool = view.state.tool;
    if (picture?.image === this.picture?.image) return;
    if (this.picture) URL.revokeObjectURL(this.picture.url);
    this.picture = picture && { image: picture.image, url: URL.createObjectURL(picture.image) };
  }

  /** What the tool in hand would make here. */
  private sketch() {
    const [{ viewport, pointer }, { tool, measured }] = [this, view.state];
    const { hover, start } = pointer;
    const ruler = (span: Segment) => svg`<path class="selected ruler" d=${viewport.path(span)} />`;
    if (!hover || tool === 'select' || tool === 'move-picture') return measured ? ruler(measured) : nothing;
    if (tool === 'door' || tool === 'window')
      return layers.outlineLayer(viewport, openingNear(tool, hover), false);
    if (tool === 'anchor' || tool === 'tag') return nothing;
    const aim = pointer.aim(hover);
    const [x, y] = viewport.toScreen(aim);
    const span: Segment = [start ?? aim, aim];
    const shape =
      tool === 'measure-picture'
        ? ruler(span)
        : layers.outlineLayer(viewport, shapeAcross(tool, span, levels()), false);
    return svg`${shape}<circle class="aim" cx=${x} cy=${y} r="4" />`;
  }

  protected override render() {
    const { viewport, pointer, editable } = this;
    const { scene, picture } = editor.present;
    const [item, [tx, rx], outline, lit] = [selectedItem(), currentLink(), meshOutline(), litPaths()];
    const { tool, probe } = view.state;
    const object = editable && item?.list === 'objects' ? scene.objects[item.index] : undefined;
    const ends = [scene.transmitters[tx].position, probe ?? scene.receivers[rx].position];
    return html`<svg
        class="plan"
        data-tool=${tool}
        role="group"
        tabindex="0"
        aria-label="Floor plan. The arrows move what is selected, and Enter uses the tool in hand."
        @pointerdown=${(event: PointerEvent) => pointer.onDown(event)}
        @pointermove=${(event: PointerEvent) => pointer.onMove(event)}
        @pointerup=${(event: PointerEvent) => pointer.onUp(event)}
        @pointercancel=${(event: PointerEvent) => pointer.onCancel(event)}
        @wheel=${this.onWheel}
        @keydown=${this.onKey}
        @focusin=${this.onFocus}
      >
        ${guard([viewport], () => layers.gridLayer(viewport))}
        ${picture && editable ? layers.imageLayer(viewport, this.picture!.url, cornersOf(picture), 'traced') : nothing}
        ${this.underlay?.(viewport)} ${guard([viewport, outline], () => layers.meshLayer(viewport, outline))}
        ${guard([viewport, scene.objects], () => layers.objectsLayer(viewport, scene.objects))}
        <path class="link" d=${viewport.path(ends)} />
        ${layers.pathsLayer(viewport, lit)} ${layers.outlineLayer(viewport, object, tool === 'select')}
        ${editable ? this.sketch() : nothing}
        ${layers.antennasLayer(viewport, scene, 'transmitters', tx, item)}
        ${layers.antennasLayer(viewport, scene, 'receivers', probe ? -1 : rx, item)}
      </svg>
      <div class="corner-tools">
        ${iconButton('plus', 'Zoom in', () => this.zoom(ZOOM_STEP))}
        ${iconButton('minus', 'Zoom out', () => this.zoom(1 / ZOOM_STEP))}
        ${iconButton('fit', 'Show the whole plan', () => this.fit())}
      </div>`;
  }
}
customElements.define('bw-plan', Plan);
