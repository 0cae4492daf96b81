import { currentScene, editor, selectedItem, selectedItems } from '../state/editor.ts';
import { sameItem, select, selectMany, view, type Item, type Tool } from '../state/view.ts';
import type { Point } from '../state/work.ts';
import { gap, middleOf, type Segment } from './geometry.ts';
import {
  dragCorner,
  dragItems,
  dragPicture,
  drawAcross,
  place,
  snap,
  type Drag,
  type Spot,
} from './gestures.ts';
import { itemsWithin } from './groups.ts';
import { clutterAt, objectAt } from './shapes.ts';
import { toGrid } from './snap.ts';
import { isClickTool, spans } from './tools.ts';
import type { Viewport } from './viewport.ts';

const REACH_PIXELS = { mouse: 8, touch: 14 };
/** A press that moves less than this is a click. */
const CLICK_PIXELS = 4;

export interface Surface {
  viewport: Viewport;
  /** Whether objects can be picked up. Antennas always can. */
  editable: boolean;
  onFloorClick?(point: Point): void;
  onSpan?(span: Segment): void;
  describe?(point: Point): string | undefined;
  lookAt(viewport: Viewport): void;
  requestUpdate(): void;
}

interface Press {
  at: Point;
  spot: Spot;
  moved: boolean;
  /** Whether it set the first corner of what is being drawn. */
  began: boolean;
  /** Whether it drags out a rectangle, or with Shift adds to the selection. */
  adding: boolean;
  item?: Item;
  drag?: Drag;
}

/** Turns presses, drags and pinches on the plan into edits and changes of view. */
export class PlanPointer {
  /** Where the pointer is, for the tools' previews. */
  hover?: Spot;
  /** The rectangle that is being dragged round things to select. */
  marquee?: Segment;
  private readonly down = new Map<number, Point>();
  private press?: Press;
  private usedTool?: Tool;

  constructor(private readonly surface: Surface) {}

  /** Whether the pointer has drawn with a tool since that was taken up. */
  hasUsed(tool: Tool): boolean {
    if (this.usedTool !== tool) this.usedTool = undefined;
    return this.usedTool !== undefined;
  }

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
    const { tool, corner } = view.state;
    if (tool === 'measure-picture' || tool === 'crop-picture') return spot.point;
    return snap(
      spot,
      tool === 'track' ? [] : undefined,
      tool === 'wall' || tool === 'track' ? corner : undefined,
    );
  }

  /** What a press picks up. A drawing tool stays in hand, so it lets antennas and the selection's handles through. */
  private grab(target: Element, spot: Spot, adding: boolean): Pick<Press, 'item' | 'drag'> | undefined {
    const [{ tool, corner: begun }, { editable }] = [view.state, this.surface];
    if (tool === 'move-picture') return { drag: dragPicture(spot) };
    if (begun || tool === 'track' || tool === 'origin' || tool.endsWith('picture')) return undefined;
    const { list, index, corner } = target.closest<SVGElement>('[data-list], [data-corner]')?.dataset ?? {};
    const selected = selectedItem();
    if (corner && selected) return { drag: dragCorner(selected.index, Number(corner)) };
    const object =
      editable && tool === 'select' ? objectAt(currentScene(), spot.point, spot.reach) : undefined;
    if (!list && object === undefined) return undefined;
    const item = (list ? { list, index: Number(index) } : { list: 'objects', index: object }) as Item;
    if (adding) return { item };
    if (!editable || selectedItems().length < 2 || !selectedItems().some((each) => sameItem(each, item)))
      select(item);
    return { item, drag: dragItems(item, selectedItems(), spot) };
  }

  onDown(event: PointerEvent): void {
    if (event.button > 1) return;
    (event.currentTarget as Element).setPointerCapture(event.pointerId);
    const [at, spot, { tool, corner }] = [this.pixelOf(event), this.spotOf(event), view.state];
    this.down.set(event.pointerId, at);
    if (this.down.size > 1 || event.button === 1) return this.abandon(event.button === 1);
    const adding =
      Boolean(this.surface.onSpan) || (event.shiftKey && this.surface.editable && tool === 'select');
    const held = this.grab(event.target as Element, spot, adding);
    const began = !held && spans(tool) && !corner;
    this.press = { at, spot, moved: false, began, adding, ...held };
    this.usedTool = tool;
    if (began) view.set({ corner: this.aim(spot) });
  }

  onMove(event: PointerEvent): void {
    const [at, before, { press }] = [this.pixelOf(event), this.down.get(event.pointerId), this];
    this.hover = this.spotOf(event);
    if (view.state.tool !== 'select' || this.surface.describe || press?.adding) this.surface.requestUpdate();
    if (!before || (press && !(press.moved ||= gap(at, press.at) > CLICK_PIXELS))) return;
    const other = [...this.down].find(([id]) => id !== event.pointerId)?.[1];
    this.down.set(event.pointerId, at);
    const { viewport } = this.surface;
    if (other) {
      const factor = gap(at, other) / (gap(before, other) || 1);
      this.surface.lookAt(viewport.moved(middleOf([before, other]), middleOf([at, other]), factor));
    } else if (press?.adding) this.marquee = [press.spot.point, this.hover.point];
    else if (press?.drag) press.drag(this.hover);
    else if (!press || !view.state.corner) this.surface.lookAt(viewport.moved(before, at));
  }

  onUp(event: PointerEvent): void {
    const { press, marquee } = this;
    this.down.delete(event.pointerId);
    this.press = this.marquee = undefined;
    if (!press) return;
    editor.endDrag();
    const [spot, { corner }] = [this.spotOf(event), view.state];
    if (this.surface.onSpan) {
      if (marquee) this.surface.onSpan([toGrid(marquee[0], spot.snapM), toGrid(marquee[1], spot.snapM)]);
    } else if (marquee) {
      const inside = itemsWithin(currentScene(), marquee);
      selectMany([
        ...selectedItems().filter((each) => !inside.some((other) => sameItem(each, other))),
        ...inside,
      ]);
    } else if (corner) {
      if (press.moved || !press.began) this.finish([corner, this.aim(spot)], !press.began);
    } else if (!press.moved) this.click(press, spot);
    this.surface.requestUpdate();
  }

  private click({ item, drag, adding }: Press, spot: Spot): void {
    const { tool } = view.state;
    if (adding) {
      const others = selectedItems().filter((each) => !item || !sameItem(each, item));
      selectMany(item && others.length === selectedItems().length ? [...others, item] : others);
    } else if (item) select(item);
    else if (drag) return;
    else if (isClickTool(tool)) place(tool, spot);
    else if (this.surface.onFloorClick) this.surface.onFloorClick(spot.point);
    else {
      const index = this.surface.editable ? clutterAt(currentScene(), spot.point) : undefined;
      select(index === undefined ? undefined : { list: 'objects', index });
    }
  }

  onLeave(): void {
    this.hover = undefined;
    this.surface.requestUpdate();
  }

  onCancel(event: PointerEvent): void {
    this.down.delete(event.pointerId);
    this.abandon();
  }

  /** Ends a span. What is clicked out goes on from the last one's end, until a point is clicked twice. */
  private finish(span: Segment, clicked: boolean): void {
    const { tool } = view.state;
    const goesOn = (tool === 'wall' || tool === 'track') && clicked && gap(...span) > 0;
    view.set({ corner: goesOn ? span[1] : undefined });
    drawAcross(tool, span);
  }

  /** Lets go of the press in hand, so that the rest of it does nothing. */
  release(): void {
    this.press = this.marquee = undefined;
    this.down.clear();
    this.surface.requestUpdate();
  }

  /** Drops whatever is half done. */
  private abandon(keepCorner = false): void {
    editor.cancelDrag();
    this.press = this.marquee = undefined;
    view.set(keepCorner ? {} : { corner: undefined });
  }
}
