import { html, nothing } from 'lit';
import { ifDefined } from 'lit/directives/if-defined.js';
import { channel, runAgain, type Shown } from '../state/channel.ts';
import { editor } from '../state/editor.ts';
import { maps } from '../state/maps.ts';
import { saving } from '../state/session.ts';
import { tasks, type Task } from '../state/tasks.ts';
import { view } from '../state/view.ts';
import { AppElement } from '../ui/element.ts';
import { count, duration, fixed } from '../ui/format.ts';
import { menu } from '../ui/menu.ts';

type Run = NonNullable<Shown['run']>;

export const BACKEND_TITLES = { cpu: 'CPU', webgpu: 'WebGPU', gpujs: 'gpu.js' };
const SAVE_STATES = { saved: 'Saved in this browser', saving: 'Saving…', failed: 'Not saved' };

function backendTitle({ backend, adapter, settings }: Run): string {
  if (!adapter)
    return `${BACKEND_TITLES[backend]}, ${settings.threads} thread${settings.threads === 1 ? '' : 's'}`;
  return `${BACKEND_TITLES[backend]} on ${adapter.name}${adapter.software ? ' (software)' : ''}`;
}

function effort({ link, run }: Shown): string {
  const parts = [
    link.samples ? `${count(link.samples)} rays` : '',
    typeof link.noiseDb === 'number' ? `noise ${fixed(link.noiseDb, 2)} dB` : '',
    run && link.samples === undefined && run.settings.realizations > 1
      ? `${count(run.settings.realizations)} realizations`
      : '',
    run ? duration(run.timing.computeMs) : '',
  ];
  return parts.filter(Boolean).join(' · ');
}

const progress = ({ label, fraction, cancel }: Task) =>
  html`<span>${label}</span>
    <progress aria-label=${label} value=${ifDefined(fraction)}></progress>
    <button class="quiet" @click=${cancel}>Cancel</button>`;

function warningsMenu(warnings: string[]) {
  if (warnings.length === 0) return nothing;
  const more = warnings.length > 1 ? html`<b>+${warnings.length - 1}</b>` : nothing;
  // The engine's note on its choice of backend comes last: it is the least likely to need anything done.
  const sorted = warnings.toSorted(
    (a, b) => Number(a.startsWith('Running on')) - Number(b.startsWith('Running on')),
  );
  const list = html`<ul>
    ${sorted.map((warning) => html`<li>${warning}</li>`)}
  </ul>`;
  return html`<span class="warnings ${sorted[0].startsWith('Running on') ? '' : 'serious'}">
    ${menu('warnings', html`<span>${sorted[0]}</span>${more}`, list)}
  </span>`;
}

/** The backend in use, what is running, and what went wrong. */
class StatusBar extends AppElement {
  protected override watched = [channel, tasks, saving, editor, maps, view];
  /** The last run that finished. Its backend and warnings stay up while the next one is under way. */
  private run?: Run;

  protected override render() {
    const { shown, status, error } = channel.state;
    this.run = shown && (shown.run ?? this.run);
    const task = tasks.state.list.at(-1);
    const ofMap = view.state.view === 'map' ? (maps.state.result?.warnings ?? []) : [];
    const warnings = [...new Set([...(this.run?.warnings ?? []), ...ofMap])];
    return html`<footer class="status" data-status=${status}>
      ${status === 'failed' ? html`<p class="failure" role="alert">${error}</p>` : nothing}
      <span class="backend">${this.run ? backendTitle(this.run) : 'Starting…'}</span>
      <span class="effort">${shown ? effort(shown) : ''}</span>
      ${warningsMenu(warnings)}
      <span class="activity">
        ${task ? progress(task) : nothing}
        ${
          !task && status === 'cancelled'
            ? html`<span>Cancelled</span> <button class="quiet" @click=${() => runAgain()}>Run again</button>`
            : nothing
        }
      </span>
      ${editor.present.example ? nothing : html`<span class="saved ${saving.state.status}">${SAVE_STATES[saving.state.status]}</span>`}
    </footer>`;
  }
}
customElements.define('bw-status-bar', StatusBar);
