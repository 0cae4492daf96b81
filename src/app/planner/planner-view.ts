import { html, nothing } from 'lit';
import { percent, requirementText, verdictText } from '../../planner/words.ts';
import { chooseModel } from '../panels/settings.ts';
import { currentScene, editor, modelOf, openWork } from '../state/editor.ts';
import { attempt } from '../state/notices.ts';
import { showView } from '../state/view.ts';
import { exampleWork, workTitle } from '../state/work.ts';
import { AppElement } from '../ui/element.ts';
import { fixed } from '../ui/format.ts';
import { saveReport } from './actions.ts';
import { cellCard, curveCard, findingsCard, layoutsCard } from './cards.ts';
import { plannerControls } from './controls.ts';
import { floorCard } from './floor.ts';
import './planner.css';
import { assessNow, followLayout, planner } from './state.ts';

function change(now: number, before: number | undefined) {
  if (before === undefined) return nothing;
  const points = 100 * (now - before);
  if (Math.abs(points) < 0.05) return html`<span class="change">No change.</span>`;
  return html`<span class="change"
    >${points > 0 ? 'Up' : 'Down'} ${fixed(Math.abs(points), 1)} points from ${percent(before)}.</span
  >`;
}

/** The verdict, or what stands in its way: a tone, a first line and a second. */
function verdictLines(): [string, unknown, unknown] {
  const { assessment, status, error, placing, shareBefore } = planner.state;
  if (placing) return ['', 'Placing anchors…', `${Math.floor(100 * placing.fraction)}%, ${placing.stage}`];
  if (status === 'failed') return ['misses', 'There is no verdict.', error];
  if (status === 'cancelled')
    return ['', 'Cancelled.', html`<button class="link" @click=${assessNow}>Assess the anchors</button>`];
  if (!assessment)
    return [
      '',
      'Assessing the anchors…',
      'Every range is worked out from the walls and what stands between them.',
    ];
  const { meets, passShare, requirement } = assessment;
  return [
    status === 'running' ? 'old' : meets ? 'meets' : 'misses',
    html`${meets ? 'Met.' : 'Not met.'} ${verdictText(assessment)} ${change(passShare, shareBefore)}`,
    `Required: ${requirementText(requirement)}`,
  ];
}

function verdict() {
  const [tone, first, second] = verdictLines();
  const disabled = planner.state.status !== 'done' || planner.state.placing !== undefined;
  return html`<section class="verdict ${tone}" aria-label="Verdict">
    <div role="status" aria-busy=${planner.state.placing !== undefined}>
      <b>${first}</b>
      <p>${second}</p>
    </div>
    <div class="buttons">
      <button ?disabled=${disabled} @click=${() => attempt(() => saveReport('html'))}>Save the report</button>
      <button ?disabled=${disabled} @click=${() => attempt(() => saveReport('csv'))}>Anchors as CSV</button>
    </div>
  </section>`;
}

const offerPhysical = () =>
  html`<section class="card floor" aria-label="Map">
    <div class="empty">
      <p>Planning anchors needs ranges through real walls, which only the physical model has.</p>
      <button class="primary" @click=${() => chooseModel('physical')}>Use the physical model</button>
    </div>
  </section>`;

/** Where the anchors go, and whether that is good enough. */
class PlannerView extends AppElement {
  protected override watched = [editor, planner];

  protected override render() {
    const physical = modelOf(currentScene()) === 'physical';
    const { assessment, cell, status } = planner.state;
    const cards =
      assessment && status !== 'failed'
        ? [
            cell ? cellCard(cell) : nothing,
            findingsCard(assessment),
            curveCard(assessment),
            layoutsCard(assessment),
          ]
        : nothing;
    return html`<main class="content bench planner">
        <h1>${workTitle(editor.present)}</h1>
        ${
          physical
            ? html`${verdict()} ${floorCard()}
                <div class="cards">${cards}</div>`
            : offerPhysical()
        }
      </main>
      <aside class="side planner" aria-label="Planner settings" ?hidden=${!physical}>
        ${cell && status !== 'failed' ? cellCard(cell) : nothing} ${plannerControls()}
      </aside>`;
  }
}
customElements.define('bw-planner-view', PlannerView);
followLayout();

/** Shows the planner on the user's own scene, or else on an example that has anchors. */
export function startPlanning(): void {
  if (editor.present.example) openWork(exampleWork('warehouse'));
  showView('planner');
}
