import { html, nothing, svg } from 'lit';
import { fitCards } from '../panels/fit-cards.ts';
import { settingField } from '../panels/settings.ts';
import '../plan/plan.ts';
import type { Viewport } from '../plan/viewport.ts';
import { applyFit, calibration, canApplyFit, runFit } from '../state/calibration.ts';
import { currentScene, editor } from '../state/editor.ts';
import { attempt } from '../state/notices.ts';
import { workTitle } from '../state/work.ts';
import { askForFiles } from '../lazy.ts';
import { card, textField } from '../ui/controls.ts';
import { AppElement } from '../ui/element.ts';
import { count } from '../ui/format.ts';

const MOST_DRAWN = 1000;

function linksLayer(viewport: Viewport) {
  const links = calibration.state.links.slice(0, MOST_DRAWN);
  return svg`<path class="surveyed" d=${links.map(({ tx, rx }) => viewport.path([tx, rx])).join('')} />`;
}

const invitation = () =>
  html`<div class="empty">
    <p>
      Open a CSV table with a row for each measured link, and any logs or profiles that are named after its
      rows. Or open logs of ranges.
    </p>
    <p>
      It needs <code>tx_x_m</code>, <code>tx_y_m</code>, <code>rx_x_m</code> and <code>rx_y_m</code>, and one
      or more of <code>range_m</code>, <code>rms_delay_spread_ns</code>, <code>path_gain_db</code>,
      <code>rx_level_dbm</code> and <code>first_path_dbm</code>.
    </p>
    <button class="primary" @click=${() => attempt(askForFiles)}>Open measured links…</button>
  </div>`;

function outcomeNote() {
  const { outcome } = calibration.state;
  if (!outcome) return nothing;
  if (canApplyFit()) return html`<button class="primary" @click=${applyFit}>Use the fitted values</button>`;
  const applied = currentScene() === outcome.fit.scene;
  return html`<p class="hint" role="status">
    ${applied ? 'The scene has the fitted values. Undo takes them back.' : 'The scene has changed since this fit. Calibrate again to use it.'}
  </p>`;
}

function controls() {
  const { survey, links, names, running, error, warnings, outcome } = calibration.state;
  const help =
    'Names with commas between them, such as concrete.conductivity, scattering, racks.meanFreePathM or rangeOffsetM.';
  return html`<div class="fields">
    <p>${survey!.table ?? Object.keys(survey!.answers).join(', ')}: ${count(links.length)} links</p>
    <button @click=${() => attempt(askForFiles)}>Open other links…</button>
    ${settingField('model')}
    <div class="row">${settingField('chip')} ${settingField('channel')}</div>
    ${textField('Values to fit', names, (typed) => calibration.set({ names: typed }), { placeholder: 'The usual ones' })}
    <p class="hint">${help}</p>
    <button class=${outcome ? '' : 'primary'} ?disabled=${running} @click=${runFit}>
      ${running ? 'Calibrating…' : 'Calibrate the scene'}
    </button>
    ${error ? html`<p class="problem" role="alert">${error}</p>` : nothing} ${outcomeNote()}
    ${[...warnings, ...(outcome?.fit.warnings ?? [])].filter((warning) => !warning.startsWith('Running on')).map((warning) => html`<p class="callout warning">${warning}</p>`)}
  </div>`;
}

/** Fits a few values of the scene to measured links, and shows what was measured beside what is predicted. */
class CalibrateView extends AppElement {
  protected override watched = [editor, calibration];

  protected override render() {
    const { survey, outcome } = calibration.state;
    const plan = html`<bw-plan
        anchorsOnly
        .underlay=${(viewport: Viewport) => linksLayer(viewport)}
      ></bw-plan>
      <footer class="legend">The table's coordinates have to be the plan's.</footer>`;
    return html`<main class="content">
        <div class="heading">
          <h1>${workTitle(editor.present)}</h1>
          <p>Calibration fits a few of the scene's values to links that you have measured in the building.</p>
        </div>
        <div class="cards">
          ${outcome ? fitCards(outcome.fit) : nothing}
          ${card('Measured links', survey ? plan : invitation(), nothing, 'survey')}
        </div>
      </main>
      <aside class="side" aria-label="Calibration" ?hidden=${!survey}>
        <h2>Calibration</h2>
        ${survey ? controls() : nothing}
      </aside>`;
  }
}
customElements.define('bw-calibrate-view', CalibrateView);
