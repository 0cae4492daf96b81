import { nothing, svg } from 'lit';
import type { Path } from '../../result/link.ts';
import type { SceneFile, SceneObject } from '../../scene/schema.ts';
import type { Outline } from '../engine/outline.ts';
import type { Item, Role } from '../state/view.ts';
import type { Point } from '../state/work.ts';
import { brief, fixed } from '../ui/format.ts';
import { antennaName, drawnAntennas, ROLE_NAMES } from './antennas.ts';
import { gap, lengthOf, middleOf, sidesOf, type Segment } from './geometry.ts';
import { sectionInks } from './inks.ts';
import { outlinePath } from './object-layers.ts';
import { footprint } from './shapes.ts';
import { roundStep, type Viewport } from './viewport.ts';

const GRID_PIXELS = 44;
const MOST_LIT_PATHS = 60;

/** Lines at round coordinates, numbered along the left and lower edges. */
export function gridLayer(viewport: Viewport) {
  const { width, height, scale } = viewport;
  const [low, high] = [viewport.toFloor([0, height]), viewport.toFloor([width, 0])];
  const step = roundStep((Math.abs(low[0]) > 1e4 ? 2 * GRID_PIXELS : GRID_PIXELS) / scale);
  const ticks = (axis: number) => {
    const first = Math.ceil(low[axis] / step);
    return Array.from({ length: Math.floor(high[axis] / step) - first + 1 }, (_, i) => {
      const value = (first + i) * step;
      const at = Math.round(viewport.toScreen([value, value])[axis]) + 0.5;
      return { at, text: fixed(value, Math.max(0, -Math.floor(Math.log10(step)))) };
    });
  };
  const [columns, rows] = [ticks(0), ticks(1)];
  const lines = [
    ...columns.map(({ at }) => `M${at},0V${height}`),
    ...rows.map(({ at }) => `M0,${at}H${width}`),
  ];
  return svg`<g class="grid" aria-hidden="true">
    <path d=${lines.join('')} />
    ${columns.map(({ at, text }) => (at > 30 ? svg`<text x=${at + 3} y=${height - 4}>${text}</text>` : nothing))}
    ${rows.map(({ at, text }) => (at < height - 20 ? svg`<text x="4" y=${at - 3}>${text}</text>` : nothing))}
    <text x="4" y=${height - 4}>m</text>
  </g>`;
}

/** A picture between two corners of the floor. */
export function imageLayer(viewport: Viewport, url: string, [low, high]: Segment, kind: string) {
  const [[left, bottom], [right, top]] = [viewport.toScreen(low), viewport.toScreen(high)];
  return svg`<image class=${kind} href=${url} x=${left} y=${top} width=${right - left} height=${bottom - top}
    preserveAspectRatio="none" aria-hidden="true" />`;
}

export function meshLayer(viewport: Viewport, outline: Outline | undefined, scene: SceneFile) {
  if (!outline) return nothing;
  const { sections, min, max } = outline;
  const inks = sectionInks(scene, sections);
  const drawn = sections.map(({ lines }, k) => {
    const end = (at: number) => [min[0] + lines[at], min[1] + lines[at + 1]];
    const d = Array.from({ length: lines.length / 4 }, (_, i) =>
      viewport.path([end(4 * i), end(4 * i + 2)]),
    ).join('');
    return svg`<path class="shape mesh" d=${d} style="--ink: ${inks[k].colour}" />`;
  });
  return svg`<path class="shape floor" d=${outlinePath(viewport, { type: 'box', min, max })} />${drawn}`;
}

export const pathsLayer = (viewport: Viewport, paths: Path[]) =>
  svg`<path class="lit" d=${paths
    .slice(0, MOST_LIT_PATHS)
    .map(({ points }) => viewport.path(points))
    .join('')} />`;

export function dimension(viewport: Viewport, side: Segment) {
  const [from, to] = side.map((end) => viewport.toScreen(end));
  const [[x, y], length] = [middleOf([from, to]), gap(from, to)];
  if (length < 12) return nothing;
  const across: Point = [(from[1] - to[1]) / length, (to[0] - from[0]) / length];
  return svg`<text class="dimension" x=${x + 30 * across[0]} y=${y + 15 * across[1]}>
    ${brief(lengthOf(side))} m</text>`;
}

/** An object picked out, with its sizes, and with handles if its corners can be dragged. */
export function outlineLayer(viewport: Viewport, object: SceneObject | undefined, handles: boolean) {
  if (!object) return nothing;
  const corners = footprint(object);
  const sized =
    object.type === 'wall' || object.type === 'box' || (object.type === 'clutter' && !object.outline);
  const handle = (corner: Point, i: number) => {
    const [x, y] = viewport.toScreen(corner);
    return svg`<g class="handle" data-corner=${i} transform="translate(${x} ${y})">
      <circle class="target" r="11" /><circle r="4.5" /></g>`;
  };
  return svg`<g aria-hidden="true">
    <path class="selected" d=${outlinePath(viewport, object)} />
    ${
      sized
        ? sidesOf(corners)
            .slice(0, 2)
            .map((side) => dimension(viewport, side))
        : nothing
    }
    ${(sized || object.type === 'clutter') && handles ? corners.map(handle) : nothing}
  </g>`;
}

/** Several objects picked out together. */
export const groupLayer = (viewport: Viewport, objects: SceneObject[]) =>
  svg`<path class="selected" d=${objects.map((object) => outlinePath(viewport, object)).join('')} />`;

export function antennasLayer(
  viewport: Viewport,
  scene: SceneFile,
  role: Role,
  linked: number,
  selected: Item[],
) {
  return drawnAntennas(scene, role, linked).map((index) => {
    const { position } = scene[role][index];
    const [x, y] = viewport.toScreen(position);
    const name = antennaName(scene, role, index);
    const isSelected = selected.some((item) => item.list === role && item.index === index);
    return svg`<g class="antenna ${role} ${index === linked ? 'linked' : ''}" transform="translate(${x} ${y})"
      data-list=${role} data-index=${index} role="button" tabindex="0" aria-pressed=${isSelected}
      aria-label="${ROLE_NAMES[role]} ${name} at ${position.join(', ')} m">
      <circle class="target" r="16" />
      ${role === 'transmitters' ? svg`<path class="mark" d="M0,-10 9,6.5H-9Z" />` : svg`<circle class="mark" r="7.5" />`}
      <text x="13" y="-8">${name}</text>
    </g>`;
  });
}
