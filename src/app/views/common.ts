import { html, nothing } from 'lit';
import { ref } from 'lit/directives/ref.js';
import { CORRIDOR_NOTES, isCorridor } from '../../scene/examples.ts';
import { familyOf } from '../../settings/index.ts';
import { summary } from '../panels/link-facts.ts';
import { antennaName, drawnAntennas } from '../plan/antennas.ts';
import { channel } from '../state/channel.ts';
import { currentLink, currentScene, editor, modelOf } from '../state/editor.ts';
import { select, type Role } from '../state/view.ts';
import { workTitle } from '../state/work.ts';
import { selectField } from '../ui/controls.ts';

const STATISTICAL_NOTES = [
  'A statistical model does not see the walls.',
  'It takes only the distance from the scene, and its paths have no place in it. For this room, use the physical model.',
];

function antennaChooser(label: string, role: Role, linked: number) {
  const scene = currentScene();
  if (scene[role].length < 2) return nothing;
  const choices = drawnAntennas(scene, role, linked).map((i) => [i, antennaName(scene, role, i)] as const);
  return selectField(label, linked, choices, (index) => select({ list: role, index }));
}

const caveat = ([first, ...rest]: readonly string[]) =>
  html`<details class="caveat">
    <summary>${first}</summary>
    ${rest.join(' ')}
  </details>`;

/** A figure that grew and wrapped would push the floor from under a dragged antenna. */
function holdHeight(element?: Element): void {
  if (!(element instanceof HTMLElement)) return;
  if (editor.dragging) element.style.height ||= `${element.getBoundingClientRect().height}px`;
  else element.style.height = '';
}

/** The scene's name, the link on show and its main figures, and what has to be said before they are believed. */
export function sceneHeading() {
  const [scene, [tx, rx], { shown }] = [currentScene(), currentLink(), channel.state];
  // A new callback each time makes Lit call it at every render.
  return html`<div class="heading">
      <h1>${workTitle(editor.present)}</h1>
      <div class="link-summary ${staleness()}" ${ref((element) => holdHeight(element))}>
        ${antennaChooser('From', 'transmitters', tx)} ${antennaChooser('To', 'receivers', rx)}
        ${summary(shown)}
      </div>
    </div>
    ${isCorridor(scene) ? caveat(CORRIDOR_NOTES) : nothing}
    ${familyOf(modelOf(scene)) === 'statistical' ? caveat(STATISTICAL_NOTES) : nothing}`;
}

/** Results are dimmed when they are of an earlier scene and no run is on its way to replace them. */
export function staleness(): string {
  const { status, shown } = channel.state;
  return status === 'failed' || (status === 'cancelled' && shown?.scene !== currentScene()) ? 'stale' : '';
}
