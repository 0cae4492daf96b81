import { currentScene, editor, selectedItem } from '../state/editor.ts';
import { select, view, type Item, type Tool } from '../state/view.ts';
import type { Point } from '../state/work.ts';
import { gap, middleOf, type Segment } from './geometry.ts';
import {
  dragCorner,
  dragItem,
  dragPicture,
  drawAcross,
  place,
  snap,
  type Drag,
  type Spot,
} from './gestures.ts';
import { objectAt } from './shapes.ts';
import type { Viewport } from './viewport.ts';

const REACH_PIXELS = { mouse: 8, touch: 14 };
/** A press that moves less than this is a click. */
const CLICK_PIXELS = 4;

export interface Surface {
  viewport: Viewport;
  /** Whether objects can be picked up. Antennas always can. */
  editable: boolean;
  onFloorClick?(point: Point): void;
  lookAt(viewport: Viewport): void;
  requestUpdate(): void;
}

const spans = (tool: Tool) => ['room', 'wall', 'furniture', 'measure-picture'].includes(tool);

/** Turns presses, drags and pinches on the plan into edits and changes of view. */
export class PlanPointer {
  /** Where the pointer is, for the tools' previews. */
  hover?: Spot;
  /** The first of the two points of what is being drawn. */
  start?: Point;
  private readonly down = new Map<number, Point>();
  private press?: { at: Point; moved: boolean; drag?: Drag; began: boolean; onItem: boolean };

  constructor(private readonly surface: Surface) {}

  private pixelOf(event: PointerEvent): Point {
    const { left, top } = (event.currentTarget as Element).getBoundingClientRect();
    return [event.clientX - left, event.clientY - top];
  }

  private spotOf(event: PointerEvent): Spot {
    const { viewport } = this.surface;
    const reach = REACH_PIXELS[event.pointerType === 'touch' ? 'touch' : 'mouse'] / viewport.scale;
    return {
      point: viewport.toFloor(this.pixelOf(event)),
      reach,
      snapM: event.altKey ? 0 : view.state.snapM,
    };
  }

  /** A point as the tool in hand takes it. The picture is measured where it is clicked. */
  aim(spot: Spot): Point {
    const { tool } = view.state;
    if (tool === 'measure-picture') return spot.point;
    return snap(spot, currentScene().objects, tool === 'wall' ? this.start : undefined);
  }

  private grab(target: Element, spot: Spot): Drag | undefined {
    const { list, index, corner } = target.closest<SVGElement>('[data-list], [data-corner]')?.dataset ?? {};
    const selected = selectedItem();
    if (corner && selected) return dragCorner(selected.index, Number(corner));
    const object = this.surface.editable ? objectAt(currentScene(), spot.point, spot.reach) : undefined;
    const item = list ? ({ list, index: Number(index) } as Item) : undefined;
    const picked = item ?? (object === undefined ? undefined : { list: 'objects' as const, index: object });
    if (picked) select(picked);
    return picked && dragItem(picked, spot);
  }

  onDown(event: PointerEvent): void {
    if (event.button > 1) return;
    (event.currentTarget as Element).setPointerCapture(event.pointerId);
    const [at, spot, { tool }] = [this.pixelOf(event), this.spotOf(event), view.state];
    this.down.set(event.pointerId, at);
    if (this.down.size > 1 || event.button === 1) return this.abandon(event.button === 1);
    const drag =
      tool === 'select'
        ? this.grab(event.target as Element, spot)
        : tool === 'move-picture'
          ? dragPicture(spot)
          : undefined;
    this.press = { at, moved: false, drag, began: spans(tool) && !this.start, onItem: Boolean(drag) };
    if (spans(tool)) this.start ??= this.aim(spot);
  }

  onMove(event: PointerEvent): void {
    const [at, before, { press }] = [this.pixelOf(event), this.down.get(event.pointerId), this];
    this.hover = this.spotOf(event);
    if (view.state.tool !== 'select') this.surface.requestUpdate();
    if (!before || (press && !(press.moved ||= gap(at, press.at) > CLICK_PIXELS))) return;
    const other = [...this.down].find(([id]) => id !== event.pointerId)?.[1];
    this.down.set(event.pointerId, at);
    const { viewport } = this.surface;
    if (other) {
      const factor = gap(at, other) / (gap(before, other) || 1);
      this.surface.lookAt(viewport.moved(middleOf([before, other]), middleOf([at, other]), factor));
    } else if (press?.drag) press.drag(this.hover);
    else if (!press || !this.start) this.surface.lookAt(viewport.moved(before, at));
  }

  onUp(event: PointerEvent): void {
    const { press, start } = this;
    this.down.delete(event.pointerId);
    this.press = undefined;
    if (!press) return;
    editor.endDrag();
    const [spot, { tool }] = [this.spotOf(event), view.state];
    if (start) {
      if (press.moved || !press.began) this.finish([start, this.aim(spot)], !press.began);
    } else if (press.moved || press.onItem) return;
    else if (tool === 'door' || tool === 'window' || tool === 'anchor' || tool === 'tag') place(tool, spot);
    else if (this.surface.onFloorClick) this.surface.onFloorClick(spot.point);
    else select(undefined);
    this.surface.requestUpdate();
  }

  onCancel(event: PointerEvent): void {
    this.down.delete(event.pointerId);
    this.abandon();
  }

  /** Ends a span. Walls that are clicked out go on from the last one's end, until a point is clicked twice. */
  private finish(span: Segment, clicked: boolean): void {
    const { tool } = view.state;
    const empty = gap(...span) === 0;
    this.start = tool === 'wall' && clicked && !empty ? span[1] : undefined;
    if (tool === 'room' || tool === 'wall' || tool === 'furniture') drawAcross(tool, span);
    else if (!empty) view.set({ measured: span, tool: 'select', selection: undefined });
  }

  /** Drops whatever is half done. */
  abandon(keepStart = false): void {
    editor.cancelDrag();
    this.press = undefined;
    if (!keepStart) this.start = undefined;
    this.surface.requestUpdate();
  }
}
