import { PERSON_RADIUS_M } from '../../scene/contents.ts';
import { nothing, svg } from 'lit';
import type { SceneFile, SceneObject } from '../../scene/schema.ts';
import { clashesOf } from './clashes.ts';
import { middleOf } from './geometry.ts';
import { objectInks, type Ink } from './inks.ts';
import { footprint, hostsOf, kindsOf, levelsOf } from './shapes.ts';
import type { Viewport } from './viewport.ts';

/** A wall that does not reach this height above the floor, or starts over it, is drawn as a thin line. */
const CUT_M = 1.2;
const PIXELS = { leastWall: 2.5, leastOpening: 4, mostWall: 60, leastPerson: 5 };
/** In the order of drawing. A solid ends where its line does, and a gap wipes the wall where an opening is. */
const STYLES = [
  'floor',
  'clutter',
  'panel',
  'furniture',
  'uncut',
  'wall',
  'solid',
  'gap',
  'opening',
  'person',
] as const;

export function outlinePath(viewport: Viewport, object: SceneObject): string {
  if (object.type !== 'person') return viewport.path(footprint(object), object.type !== 'wall');
  const [x, y] = viewport.toScreen(object.position);
  const r = Math.max(PERSON_RADIUS_M * viewport.scale, PIXELS.leastPerson);
  return `M${x - r},${y}a${r},${r} 0 1 0 ${2 * r},0a${r},${r} 0 1 0 ${-2 * r},0Z`;
}

/** Each object in its material's colour and at its thickness: one path for each look, however many have it. */
export function objectsLayer(viewport: Viewport, scene: Pick<SceneFile, 'objects' | 'materials'>) {
  const { objects } = scene;
  const [kinds, hosts, inks] = [kindsOf(objects), hostsOf(objects), objectInks(scene)];
  const cut = (levelsOf(objects)?.[0] ?? 0) + CUT_M;
  const widthOf = (ink?: Ink, least = PIXELS.leastWall) =>
    Math.round(2 * Math.max(least, Math.min((ink?.thicknessM ?? 0) * viewport.scale, PIXELS.mostWall))) / 2;
  const looks = new Map<
    string,
    { style: (typeof STYLES)[number]; colour?: string; width?: number; d: string }
  >();
  const add = (d: string, style: (typeof STYLES)[number], colour?: string, width?: number) => {
    const key = `${style} ${colour} ${width}`;
    if (looks.has(key)) looks.get(key)!.d += d;
    else looks.set(key, { style, colour, width, d });
  };
  objects.forEach((object, i) => {
    const [kind, ink, host, d] = [kinds[i], inks[i], hosts[i], outlinePath(viewport, object)];
    if (kind === 'mesh' || kind === 'ceiling') return;
    if (host) {
      add(d, 'gap', undefined, widthOf(inks[host.object]) + 1);
      add(d, 'opening', ink?.colour, widthOf(ink, kind === 'wall' ? PIXELS.leastWall : PIXELS.leastOpening));
    } else if (object.type === 'wall' && (object.top < cut || object.bottom > cut))
      add(d, 'uncut', ink?.colour);
    else if (kind === 'room' || kind === 'wall' || kind === 'door' || kind === 'window')
      add(d, object.type === 'wall' && object.thickness ? 'solid' : 'wall', ink?.colour, widthOf(ink));
    else add(d, kind, ink?.colour);
  });
  for (const { kind, earlier, later, stretch } of clashesOf(objects)) {
    if (kind === 'gap') continue;
    const [d, ink] = [viewport.path(stretch), inks[later.object]];
    add(d, 'gap', undefined, widthOf(inks[earlier.object]) + 1);
    add(d, 'opening', ink?.colour, widthOf(ink));
  }
  return [...looks.values()]
    .sort((a, b) => STYLES.indexOf(a.style) - STYLES.indexOf(b.style))
    .map(
      ({ style, colour, width, d }) =>
        svg`<path class="shape ${style}" d=${d} style="--ink: ${colour ?? 'var(--muted)'}" stroke-width=${width ?? nothing} />`,
    );
}

/** A numbered flag on each clash, as the side panel lists them. */
export const clashLayer = (viewport: Viewport, objects: SceneObject[]) =>
  clashesOf(objects).map(({ stretch }, i) => {
    const [x, y] = viewport.toScreen(middleOf(stretch));
    return svg`<g class="clash" aria-hidden="true"><path d=${viewport.path(stretch)} />
      <circle cx=${x} cy=${y} r="9" /><text x=${x} y=${y}>${i + 1}</text></g>`;
  });
