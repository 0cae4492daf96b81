import { html, nothing } from 'lit';
import type { Direction, Path } from '../../result/link.ts';
import type { SceneObject } from '../../scene/schema.ts';
import { kindsOf, objectTitle } from '../plan/shapes.ts';
import { pathColour } from '../plots/responses.ts';
import { channel, type Shown } from '../state/channel.ts';
import { clearPick, excessNs, pathsInWindow, pickPath, powerOf } from '../state/picking.ts';
import { card, iconButton } from '../ui/controls.ts';
import { count, decibels, fixed, spaced } from '../ui/format.ts';
import { percent } from './link-facts.ts';

const MOST_ROWS = 40;
const ON_SURFACE_M = 1e-4;

const PREPOSITIONS = {
  reflection: 'off',
  transmission: 'through',
  diffraction: 'round an edge of',
};

const lossOf = (path: Path) => fixed(powerOf(path) > 0 ? -decibels(powerOf(path)) : null, 1);

/** An object's name, and for a room which of its surfaces lies at a height. */
function surfaceTitle(objects: SceneObject[], index: number, z: number): string {
  const [object, title] = [objects[index], objectTitle(objects, index)];
  if (object.type !== 'box' || kindsOf(objects)[index] !== 'room') return title;
  const isAt = (level: number) => Math.abs(z - level) < ON_SURFACE_M;
  return `${title} ${isAt(object.min[2]) ? 'floor' : isAt(object.max[2]) ? 'ceiling' : 'wall'}`;
}

/** The surfaces that a path meets, in order. */
function route({ interactions = [], kind }: Path, { scene }: Shown): string {
  const steps = interactions.map(({ type, object, material, point }) => {
    const title = scene.objects[object] ? surfaceTitle(scene.objects, object, point[2]) : 'a surface';
    return `${PREPOSITIONS[type]} ${title} (${spaced(material)})`;
  });
  return steps.join(', ') || (kind === 'direct' ? 'direct' : 'no surfaces');
}

const angles = (name: string, direction: Direction | undefined) =>
  direction
    ? ` ${name} azimuth ${fixed(direction.azimuthDeg, 0)}°, elevation ${fixed(direction.elevationDeg, 0)}°.`
    : '';

/** What is picked, in words, for the foot of the scene. */
export function pickCaption(shown: Shown | undefined) {
  const { path, window } = channel.state;
  if (!shown || (!path && !window)) {
    return html`<span>Drag an antenna, or click a path or a peak of the profile.</span>
      ${shown?.link.paths.some(({ kind }) => kind === 'diffracted') ? html`<span class="key"><i style="background: var(--diffracted)"></i>Round an edge</span>` : nothing}`;
  }
  const lit = pathsInWindow().length;
  const text = path
    ? html`<b>${fixed(path.delayNs, 2)} ns, ${fixed(path.lengthM, 2)} m, loss ${lossOf(path)} dB:</b>
        ${route(path, shown)}.${angles('Leaves at', path.departure)}${angles('Arrives from', path.arrival)}`
    : html`<b>${lit === 0 ? 'No listed path' : lit === 1 ? 'One path' : `${count(lit)} paths`}</b> from
        ${fixed(window?.[0], 1)} to ${fixed(window?.[1], 1)} ns.
        ${lit === 0 ? 'What arrives then is the tail, or is in other realizations.' : ''}`;
  return html`<span class="picked">${text}</span>${iconButton('close', 'Clear what is picked', clearPick)}`;
}

/** The list is one stop for Tab, and the arrows go through it. */
function moveByArrow(event: KeyboardEvent): void {
  const row = (event.target as Element).closest('tr');
  const next = { ArrowDown: row?.nextElementSibling, ArrowUp: row?.previousElementSibling }[event.key];
  if (!next) return;
  event.preventDefault();
  next.querySelector('button')?.focus();
}

/** The strongest paths, of those in the picked peak if there is one. */
export function pathsCard(shown: Shown) {
  const { link } = shown;
  const paths = channel.state.window ? pathsInWindow() : link.paths;
  const strongest = paths.toSorted((a, b) => powerOf(b) - powerOf(a)).slice(0, MOST_ROWS);
  const stop = Math.max(0, strongest.indexOf(channel.state.path!));
  const row = (path: Path, i: number) => {
    const picked = path === channel.state.path;
    return html`<tr class=${picked ? 'current' : ''} @click=${() => pickPath(picked ? undefined : path)}>
      <td>
        <button class="link" tabindex=${i === stop ? 0 : -1} aria-pressed=${picked}>
          ${fixed(excessNs(path, link), 2)}
        </button>
      </td>
      <td>${lossOf(path)}</td>
      <td>
        <span class="key"><i style="background: var(--${pathColour(path)})"></i>${path.order}</span>
      </td>
      <td class="words" title=${route(path, shown)}>${route(path, shown)}</td>
    </tr>`;
  };
  const body = html`<div class="scroll">
      <table>
        <thead>
          <tr>
            <th scope="col">Excess <span class="unit">(ns)</span></th>
            <th scope="col">Loss <span class="unit">(dB)</span></th>
            <th scope="col">Order</th>
            <th scope="col" class="words">Surfaces</th>
          </tr>
        </thead>
        <tbody @keydown=${moveByArrow}>
          ${strongest.map(row)}
        </tbody>
      </table>
    </div>
    <footer class="legend">
      ${paths.length > strongest.length ? `The strongest ${strongest.length} of ` : ''}${count(paths.length)}
      ${channel.state.window ? 'in the picked peak' : 'listed'}${link.shares ? `. Of the power, ${percent(link.shares.direct)} is direct, ${percent(link.shares.mirror)} in the other exact paths and ${percent(link.shares.tail)} in the tail.` : ''}
    </footer>`;
  const tools = channel.state.window
    ? html`<button class="quiet" @click=${clearPick}>Show all</button>`
    : nothing;
  return card('Paths', body, tools, 'paths');
}
