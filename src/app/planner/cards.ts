import { html, nothing } from 'lit';
import type { Assessment, CellAnchor, CellDetail, Score } from '../../planner/types.ts';
import {
  areaText,
  CAUSE_NAMES,
  clockText,
  errorText,
  length,
  percent,
  placeText,
} from '../../planner/words.ts';
import { MOST_LAYOUTS } from '../../scene/planning.ts';
import '../plots/plot.ts';
import type { PlotSpec } from '../plots/spec.ts';
import { currentScene } from '../state/editor.ts';
import { card, iconButton } from '../ui/controls.ts';
import { memo } from '../ui/element.ts';
import { fixed } from '../ui/format.ts';
import { keepLayout, useLayout } from './actions.ts';
import { anchorsKey, currentPlacement, editPlanning, pickCell, planner, planning } from './state.ts';

const table = (titles: string[], rows: unknown[][], marked = -1) =>
  html`<div class="scroll" tabindex="0">
    <table>
      <thead>
        <tr>
          ${titles.map((title) => html`<th>${title}</th>`)}
        </tr>
      </thead>
      <tbody>
        ${rows.map(
          (row, i) =>
            html`<tr class=${i === marked ? 'marked' : ''}>
              ${row.map((cell) => html`<td>${cell}</td>`)}
            </tr>`,
        )}
      </tbody>
    </table>
  </div>`;

const outcome = (score: Score | undefined) =>
  !score
    ? '…'
    : score.passShare === null
      ? 'not judged'
      : `${percent(score.passShare)} ${score.meets ? '✓' : '✗'}`;

function anchorCells({ name, distanceM, errorM, heardShare, lineOfSight, used }: CellAnchor) {
  const label = used ? name : html`<span class="hint">${name}</span>`;
  if (errorM === null) return [label, '–', '–', '0%', 'lost'];
  const path = used ? (lineOfSight ? 'clear' : 'blocked') : 'unused';
  return [
    label,
    fixed(distanceM + errorM, 2),
    `${errorM > 0 ? '+' : ''}${fixed(errorM, 2)}`,
    `${Math.round(100 * heardShare)}%`,
    path,
  ];
}

export function cellCard(cell: CellDetail) {
  const { pass, errorM, cause, spoiler } = cell;
  const anchors = cell.anchors.toSorted(
    (a, b) => Number(b.used) - Number(a.used) || a.distanceM - b.distanceM,
  );
  const body = html`<p class="says">
      <b>${pass ? 'Passes' : 'Fails'}: ${errorText(errorM)}.</b> ${cause ? `${CAUSE_NAMES[cause]}.` : nothing}
      ${spoiler ? `${spoiler.name} spoils the fix: with its range exact, the error would be ${length(spoiler.errorIfExactM)}.` : nothing}
    </p>
    ${table(
      ['Anchor', 'Range (m)', 'Error', 'Heard', 'Path'],
      anchors.map(anchorCells),
      anchors.findIndex(({ name }) => name === spoiler?.name),
    )}`;
  return card(
    `The cell at ${placeText(cell)}`,
    body,
    iconButton('close', 'Close the cell', () => void pickCell(undefined)),
    'cell',
  );
}

export function findingsCard({ zones, worstPlaces, notes, anchors }: Assessment) {
  const allNotes = [...(currentPlacement()?.notes ?? []), ...notes];
  const zoneRows = zones.map((zone) => [
    zone.name,
    areaText(zone.areaM2),
    length(zone.withinM),
    outcome(zone),
  ]);
  const placeRows = worstPlaces.map((place) => [
    html`<button class="link" @click=${() => pickCell([place.x, place.y])}>${placeText(place)}</button>`,
    areaText(place.areaM2),
    errorText(place.worstErrorM),
    html`<span class="why">${CAUSE_NAMES[place.cause]}</span>`,
  ]);
  const clockRows = anchors.flatMap((anchor) =>
    anchor.clock ? [[anchor.name, clockText(anchor), fixed(anchor.clock.errorM, 2)]] : [],
  );
  const parts = [
    ...allNotes.map((note) => html`<p class="says">${note}</p>`),
    ...(zoneRows.length > 0 ? [table(['Zone', 'Area', 'Allowed', 'Passes'], zoneRows)] : []),
    ...(placeRows.length > 0 ? [table(['Fails at', 'Area', 'Worst', 'Why'], placeRows)] : []),
    ...(clockRows.length > 0 ? [table(['Anchor', 'Time from', 'Clock error (m)'], clockRows)] : []),
  ];
  return parts.length > 0 ? card('Findings', parts) : nothing;
}

const curveSpec = memo((curve: { anchors: number; passShare: number }[], share: number): PlotSpec => {
  const x = curve.map(({ anchors }) => anchors);
  return {
    x: { label: 'Anchors' },
    y: { label: 'Passes', unit: '%', range: [0, 100] },
    series: [
      {
        label: 'Estimated on a sample of the floor',
        x,
        y: curve.map(({ passShare }) => 100 * passShare),
        colour: 'series-0',
        style: 'marked',
      },
      { label: 'Required', x, y: x.map(() => 100 * share), colour: 'series-7', style: 'thin' },
    ],
  };
});

export function curveCard({ requirement }: Assessment) {
  const { curve = [] } = currentPlacement() ?? {};
  if (curve.length < 2) return nothing;
  return html`<bw-plot
    class="curve"
    heading="More or fewer anchors"
    .spec=${curveSpec(curve, requirement.share)}
  ></bw-plot>`;
}

export function layoutsCard(assessment: Assessment) {
  const [{ layouts = [] }, { scores }, present] = [planning(), planner.state, anchorsKey()];
  const isKept = layouts.some(({ anchors }) => anchorsKey(anchors) === present);
  const remove = (i: number) =>
    editPlanning({ layouts: layouts.length > 1 ? layouts.toSpliced(i, 1) : undefined });
  const cells = (count: number, score?: Score) => [
    count,
    outcome(score),
    score ? errorText(score.medianErrorM) : '…',
  ];
  const rows = layouts.map(({ name, anchors }, i) => {
    const label = name ?? `Layout ${i + 1}`;
    const use = html`<button
      class="link"
      aria-label="Use ${label}"
      ?disabled=${anchorsKey(anchors) === present || anchors.length === 0}
      @click=${() => useLayout(i)}
    >
      Use
    </button>`;
    return [
      label,
      ...cells(anchors.length, scores?.[i]),
      html`<span class="both">${use}${iconButton('trash', `Forget ${label}`, () => remove(i))}</span>`,
    ];
  });
  const keep = html`<button
    class="quiet"
    ?disabled=${isKept || layouts.length >= MOST_LAYOUTS}
    @click=${keepLayout}
  >
    Keep this layout
  </button>`;
  const onShow = ['On the plan', ...cells(currentScene().transmitters.length, assessment), ''];
  return card(
    'Layouts',
    table(['Layout', 'Anchors', 'Passes', 'Typical error', 'Actions'], [onShow, ...rows]),
    keep,
  );
}
