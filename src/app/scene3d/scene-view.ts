import { html, nothing } from 'lit';
import type { Vec3 } from '../../math/vector.ts';
import type { Path } from '../../result/link.ts';
import type { Outline } from '../engine/outline.ts';
import { gap, gapToSegment } from '../plan/geometry.ts';
import { dragAntenna } from '../plan/gestures.ts';
import { ARROWS, nudge } from '../plan/keys.ts';
import { antennaName, drawnAntennas, ROLE_NAMES } from '../plan/antennas.ts';
import { channel } from '../state/channel.ts';
import { currentLink, currentScene, editor, modelOf } from '../state/editor.ts';
import { drawing } from '../state/outline.ts';
import { litPaths, pickPath, powerOf } from '../state/picking.ts';
import { select, view, type Role } from '../state/view.ts';
import type { Point } from '../state/work.ts';
import { iconButton } from '../ui/controls.ts';
import { AppElement, memo } from '../ui/element.ts';
import { theme } from '../ui/theme.ts';
import { Stage } from './stage.ts';

const MOST_PATHS = 250;
const PICK_PIXELS = 7;
const ZOOM_STEP = 1.3;

const strongest = memo((paths: Path[] = []) =>
  paths.toSorted((a, b) => powerOf(b) - powerOf(a)).slice(0, MOST_PATHS),
);

const drawnPaths = () => strongest(channel.state.shown?.link.paths);

/** The scene in 3-D, with antennas that can be dragged and paths that can be picked. */
export class SceneView extends AppElement {
  protected override watched = [editor, view, channel, drawing, theme];
  private readonly canvas = document.createElement('canvas');
  private stage?: Stage;
  private pressedAt: Point = [0, 0];
  private drag?: (pixel: Point) => void;

  constructor() {
    super();
    const { canvas } = this;
    canvas.tabIndex = 0;
    canvas.role = 'img';
    canvas.ariaLabel = 'The scene and its paths in 3-D. The arrows turn it, and plus and minus zoom.';
    canvas.addEventListener('pointerdown', (event) => (this.pressedAt = this.pixelOf(event)));
    canvas.addEventListener('click', (event) => this.pick(this.pixelOf(event)));
    canvas.addEventListener('keydown', (event) => this.onKey(event));
    try {
      this.stage = new Stage(canvas, () => this.requestUpdate());
    } catch {
      // There is no WebGL. The view says so.
    }
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.watchSize(this, (width, height) => {
      if (width > 0 && height > 0) this.stage?.resize(width, height);
      this.requestUpdate();
    });
  }

  private pixelOf({ clientX, clientY }: MouseEvent): Point {
    const { left, top } = this.getBoundingClientRect();
    return [clientX - left, clientY - top];
  }

  /** Picks the path nearest to a click, of those that are lit if one of them is near. */
  private pick(pixel: Point): void {
    const { stage } = this;
    if (!stage || gap(pixel, this.pressedAt) > 4) return;
    const distanceTo = ({ points }: Path) => {
      const pixels = points.map((point) => stage.toScreen(point));
      return Math.min(...pixels.slice(1).map((end, i) => gapToSegment([pixels[i], end], pixel)));
    };
    const nearest = (paths: Path[]) =>
      paths
        .filter((path) => distanceTo(path) <= PICK_PIXELS)
        .sort((a, b) => distanceTo(a) - distanceTo(b))[0];
    pickPath(nearest(litPaths()) ?? nearest(drawnPaths()));
  }

  private onKey(event: KeyboardEvent): void {
    const arrow = ARROWS[event.key];
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (arrow) this.stage?.turn(arrow);
    else if (['+', '=', '-'].includes(event.key))
      this.stage?.zoom(event.key === '-' ? 1 / ZOOM_STEP : ZOOM_STEP);
    else if (event.key === '0') this.fit();
    else return;
    event.preventDefault();
    this.requestUpdate();
  }

  private fit(): void {
    const [scene, { outline }] = [currentScene(), drawing.state];
    const points: Vec3[] = [...scene.transmitters, ...scene.receivers].map(({ position }) => position);
    if (outline && outline.faces.length > 0) points.push(outline.min, outline.max);
    if (modelOf(scene) === 'bbm') points.push(...drawnPaths().flatMap((path) => path.points));
    this.stage?.fit(points);
    this.requestUpdate();
  }

  private grab(event: PointerEvent, role: Role, index: number): void {
    const z = currentScene()[role][index].position[2];
    const start = this.stage?.toLevel(this.pixelOf(event), z);
    select({ list: role, index });
    if (!start) return;
    (event.currentTarget as Element).setPointerCapture(event.pointerId);
    const moveTo = dragAntenna(role, index, start);
    this.drag = (pixel) => moveTo(this.stage?.toLevel(pixel, z) ?? start);
  }

  private release(): void {
    this.drag = undefined;
    editor.endDrag();
  }

  private readonly showOutline = memo((outline: Outline | undefined, _dark: boolean) => {
    if (outline) this.stage?.showOutline(outline);
  });

  private readonly showPaths = memo((paths: Path[], lit: Path[], ..._redrawnFor: unknown[]) =>
    this.stage?.showPaths(paths, lit.slice(0, MOST_PATHS)),
  );

  private readonly refit = memo((..._subject: unknown[]) => this.fit());

  protected override willUpdate(): void {
    const [{ outline }, { dark }, { shown }] = [drawing.state, theme.state, channel.state];
    this.showOutline(outline, dark);
    this.showPaths(drawnPaths(), litPaths(), outline, dark);
    this.refit(editor.present.id, `${outline?.min} ${outline?.max}`, shown && modelOf(shown.scene) === 'bbm');
  }

  private markers(stage: Stage, role: Role, linked: number) {
    const scene = currentScene();
    return drawnAntennas(scene, role, linked).map((index) => {
      const [x, y] = stage.toScreen(scene[role][index].position);
      const name = antennaName(scene, role, index);
      return html`<button
        class="marker ${role} ${index === linked ? 'linked' : ''}"
        style="translate: ${x}px ${y}px"
        aria-label="${ROLE_NAMES[role]} ${name}. The arrows move it."
        @pointerdown=${(event: PointerEvent) => this.grab(event, role, index)}
        @pointermove=${(event: PointerEvent) => this.drag?.(this.pixelOf(event))}
        @lostpointercapture=${this.release}
        @click=${() => select({ list: role, index })}
        @keydown=${(event: KeyboardEvent) => nudge([{ list: role, index }], event) && event.preventDefault()}
      >
        <span>${name}</span>
      </button>`;
    });
  }

  protected override render() {
    const [{ stage }, [tx, rx]] = [this, currentLink()];
    if (!stage)
      return html`<p class="empty">
        This browser has no WebGL 2. The Plan view shows the scene from above.
      </p>`;
    return html`${this.canvas}
      ${drawing.state.outline ? [this.markers(stage, 'transmitters', tx), this.markers(stage, 'receivers', rx)] : nothing}
      <div class="corner-tools">${iconButton('fit', 'Show the whole scene', () => this.fit())}</div>`;
  }
}
customElements.define('bw-scene-view', SceneView);
