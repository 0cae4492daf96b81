import { html, nothing } from 'lit';
import { CORRIDOR_NOTES, isCorridor } from '../../examples.ts';
import { summary } from '../panels/statistics.ts';
import { antennaName, drawnAntennas } from '../plan/layers.ts';
import { channel } from '../state/channel.ts';
import { currentLink, currentScene } from '../state/editor.ts';
import { select, type Role } from '../state/view.ts';
import { titleOf } from '../state/work.ts';
import { selectField } from '../ui/controls.ts';

function antennaChooser(label: string, role: Role, linked: number) {
  const scene = currentScene();
  if (scene[role].length < 2) return nothing;
  const choices = drawnAntennas(scene, role, linked).map((i) => [i, antennaName(scene, role, i)] as const);
  return selectField(label, linked, choices, (index) => select({ list: role, index }));
}

/** The scene's name, the link on show and its main figures, and what has to be said of the corridor. */
export function sceneHeading() {
  const [scene, [tx, rx]] = [currentScene(), currentLink()];
  return html`<div class="heading">
      <h1>${titleOf(scene)}</h1>
      <div class="link-summary ${staleness()}">
        ${antennaChooser('From', 'transmitters', tx)} ${antennaChooser('To', 'receivers', rx)}
        ${summary(channel.state.shown?.link)}
      </div>
    </div>
    ${
      isCorridor(scene)
        ? html`<p class="caveat"><b>${CORRIDOR_NOTES[0]}</b> ${CORRIDOR_NOTES.slice(1).join(' ')}</p>`
        : nothing
    }`;
}

/** Results are dimmed when they are of an earlier scene and no run is on its way to replace them. */
export function staleness(): string {
  const { status, shown } = channel.state;
  return status === 'failed' || (status === 'cancelled' && shown?.scene !== currentScene()) ? 'stale' : '';
}
