import { writeSvg } from '../../io/plot/page.ts';
import type { Figure } from '../../io/plot/shapes.ts';
import type { LoadedScene } from '../../scene/types.ts';
import type { Settings } from '../../settings/index.ts';
import { Assessor } from '../assess.ts';
import { LOSS_FACTORS, lossier } from '../lossier.ts';
import { MAP_SCALES, type MapName } from '../maps.ts';
import { MEASURED_ERRORS, MEASURED_NOTE } from '../measured-error.ts';
import type { Assessment, Placement, PlannerOptions, Planning, Score } from '../types.ts';
import { leastAnchors } from '../verdict.ts';
import {
  areaText,
  CAUSE_NAMES,
  clockText,
  errorText,
  length,
  percent,
  placeText,
  requirementText,
  verdictText,
} from '../words.ts';
import { type AnchorRow, anchorRows, csvOf } from './anchors.ts';
import { assumptions } from './assumptions.ts';
import { Figures } from './figures.ts';
import { type Content, html, list, Markup, page, table } from './html.ts';

export interface ReportInput {
  scene: LoadedScene;
  planning?: Planning;
  settings?: Partial<Settings>;
  /** The indices of the anchors that are already installed. */
  locked?: number[];
  /** If the anchors were placed: adds the share that passes against their number. */
  placement?: Pick<Placement, 'curve' | 'notes'>;
}

const figureOf = (figure: Figure, title: string, caption?: string) =>
  html`<figure>
    ${new Markup(writeSvg([figure], { title }))}${caption && html`<figcaption>${caption}</figcaption>`}
  </figure>`;

const outcome = ({ meets, passShare }: Score) =>
  passShare === null ? 'Not judged' : meets ? 'Met' : 'Not met';
const shareText = ({ passShare }: Score) => (passShare === null ? '' : percent(passShare));

function verdict(assessment: Assessment, worse: Assessment[]): Content {
  const { meets, requirement } = assessment;
  const [moderate] = worse;
  const margin = moderate.meets
    ? `It still holds if walls absorb half as much again as assumed (${percent(moderate.passShare)}).`
    : `The margin is thin: if walls absorb half as much again as assumed, it is not met (${percent(moderate.passShare)}).`;
  return html`<section class="verdict ${meets ? 'meets' : 'misses'}">
    <p><strong>The requirement is ${meets ? 'met' : 'not met'}.</strong></p>
    <p>${verdictText(assessment)} ${meets && margin}</p>
    <p>Required: ${requirementText(requirement)}</p>
    <p class="faint">
      This is a simulation from the plan, not a survey. Test the worst places on site before committing.
    </p>
  </section>`;
}

function results(assessment: Assessment): Content {
  const { zones, worstPlaces, requirement } = assessment;
  const row = (name: string, score: Score, withinM?: number) => [
    name,
    areaText(score.areaM2),
    withinM !== undefined && length(withinM),
    score.passShare !== null && errorText(score.medianErrorM),
    shareText(score),
    outcome(score),
  ];
  const rows = zones.map((zone) => row(zone.name, zone, zone.withinM));
  if (zones.length === 0) rows.push(row('The floor', assessment, requirement.withinM));
  if (zones.length > 1) rows.push(row('All zones', assessment));
  const places = worstPlaces.map((place, i) => [
    i + 1,
    placeText(place),
    areaText(place.areaM2),
    errorText(place.worstErrorM),
    CAUSE_NAMES[place.cause],
  ]);
  return [
    table(['Where', '>Area', '>Allowed', '>Typical error', '>Passes', 'Requirement'], rows),
    places.length > 0 &&
      html`<div class="whole">
        <h3>The largest places that fail</h3>
        ${table(['No.', 'At (x, y) in metres', '>Area', '>Worst error', 'Why'], places)}
      </div>`,
  ];
}

function trust(assessment: Assessment, worse: Assessment[]): Content {
  const cases = [assessment, ...worse].map((each, i) => [
    i === 0 ? 'As assumed' : `${LOSS_FACTORS[i - 1]} times as much`,
    errorText(each.medianErrorM),
    shareText(each),
    outcome(each),
  ]);
  return html`<div class="whole">
      <h2>How far to trust this</h2>
      <h3>If the walls are lossier than assumed</h3>
      <p>
        Damp, reinforcement or a second board make a wall absorb more than its drawing suggests. These are the
        same anchors, with the decibels absorbed in every material multiplied. Echoes fade too, so the share
        can also rise a little.
      </p>
      ${table(['Walls absorb', '>Typical error', '>Passes', 'Requirement'], cases)}
    </div>
    <div class="whole">
      <h3>Bridgewave against measurements</h3>
      ${table(['In other buildings', 'Result'], MEASURED_ERRORS)}
      <p class="faint">${MEASURED_NOTE}</p>
    </div>`;
}

function installation(rows: AnchorRow[]): Content {
  const hasClocks = rows.some(({ clock }) => clock);
  const cells = (row: AnchorRow) => [
    row.name,
    ...[row.position[0], row.position[1], row.aboveFloorM].map((metres) => metres.toFixed(2)),
    row.locked ? 'Already installed' : row.fixing,
    `${Math.round(100 * row.heardShare)}%`,
    ...(hasClocks ? [clockText(row)] : []),
  ];
  const titles = [
    'Anchor',
    '>x (m)',
    '>y (m)',
    '>Above floor (m)',
    'Fixed to',
    '>Heard over',
    ...(hasClocks ? ['Time from'] : []),
  ];
  const csv = `data:text/csv;charset=utf-8,${encodeURIComponent(csvOf(rows).replace(/\p{Surrogate}/gu, '\ufffd'))}`;
  return html`${table(titles, rows.map(cells))}
    <p class="faint">
      Positions are those of the antenna, in the plan's coordinates. Survey each one after fixing it, and give
      the system the surveyed position.
    </p>
    <p class="screen"><a href="${csv}" download="anchors.csv">Save this table as CSV</a></p>`;
}

function captionsOf({ requirement }: Assessment): [MapName, string][] {
  return [
    [
      'errorM',
      `The error that each place keeps to ${percent(requirement.confidence)} of the time. Red is over a metre, or no position.`,
    ],
    [
      'heard',
      `Anchors whose frames arrive nine times in ten. A position needs ${leastAnchors(requirement)}, and more to outvote a bad range.`,
    ],
    ['inSight', 'Anchors with nothing in the way. Their ranges are the most accurate.'],
    ['dilution', 'How many times the directions of the anchors magnify a range error. Under 2 is good.'],
  ];
}

/** One HTML file with the verdict on a scene's anchors. It costs an assessment for each of `LOSS_FACTORS` too. */
export async function planReport(
  { scene, planning = {}, settings, locked, placement }: ReportInput,
  {
    signal,
    onProgress,
    ranges,
    assessor = new Assessor(ranges),
  }: PlannerOptions & { assessor?: Assessor } = {},
): Promise<string> {
  const scenes = [scene, ...LOSS_FACTORS.map((factor) => lossier(scene, factor))];
  const assessments: Assessment[] = [];
  for (const [i, each] of scenes.entries()) {
    const stage = i === 0 ? 'assessing' : 'trying lossier walls';
    const report = ({ fraction }: { fraction: number }) =>
      onProgress?.({ fraction: (i + fraction) / scenes.length, stage });
    assessments.push(await assessor.fork().assess(each, planning, settings, { signal, onProgress: report }));
  }
  const [assessment, ...worse] = assessments;
  const figures = new Figures(scene, assessment);
  const title = scene.name ? `Anchor plan: ${scene.name}` : 'Anchor plan';
  const typical = `"Typical error" is what the median place keeps to ${percent(assessment.requirement.confidence)} of the time.`;
  return page(title, [
    html`<h1>${title}</h1>
      <p class="faint">
        Ultra-wideband positioning. Made with Bridgewave ${assessment.bridgewave} on
        ${new Date().toISOString().slice(0, 10)}.
      </p>`,
    verdict(assessment, worse),
    list([...(placement?.notes ?? []), ...assessment.notes]),
    figureOf(figures.map('pass'), 'The plan, with the places that pass and fail'),
    results(assessment),
    html`<p class="faint">${typical}</p>`,
    placement &&
      placement.curve.length > 1 &&
      html`<div class="whole">
        <h2>What more or fewer anchors would give</h2>
        ${figureOf(figures.curve(placement.curve), 'The share that passes against the number of anchors', 'Estimated on a sample of the floor, so it can differ from the verdict by a few points.')}
      </div>`,
    trust(assessment, worse),
    html`<h2 class="page">For the installer</h2>`,
    figureOf(figures.installation(planning), 'The plan, with the anchors'),
    installation(anchorRows(scene, assessment, locked)),
    html`<h2 class="page">Maps</h2>
      <p>Bright is good in every map, and the scales are the same in every report.</p>`,
    captionsOf(assessment).map(
      ([name, caption]) =>
        html`<div class="whole map">
          <h3>${MAP_SCALES[name].label}</h3>
          ${figureOf(figures.map(name), MAP_SCALES[name].label, caption)}
        </div>`,
    ),
    html`<h2 class="page">Assumptions</h2>`,
    assumptions(scene, assessment),
  ]);
}
