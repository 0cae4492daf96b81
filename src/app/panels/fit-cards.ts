import { html, nothing } from 'lit';
import type { Comparison, Fit } from '../engine/calibration.ts';
import { saveTable } from '../files/save.ts';
import '../plots/plot.ts';
import { extent, seriesColour, type PlotSpec, type Range, type Series } from '../plots/spec.ts';
import { calibration } from '../state/calibration.ts';
import { attempt } from '../state/notices.ts';
import { card, iconButton, selectField } from '../ui/controls.ts';
import { memo } from '../ui/element.ts';
import { brief, fixed } from '../ui/format.ts';

const MOST_ROWS = 500;

const table = (label: string, header: string[], rows: unknown[][]) =>
  html`<div class="scroll" tabindex="0" role="group" aria-label=${label}>
    <table>
      <thead>
        <tr>
          ${header.map((title) => html`<th scope="col">${title}</th>`)}
        </tr>
      </thead>
      <tbody>
        ${rows.map(
          ([name, ...cells]) =>
            html`<tr>
              <th scope="row">${name}</th>
              ${cells.map((cell) => html`<td>${cell}</td>`)}
            </tr>`,
        )}
      </tbody>
    </table>
  </div>`;

const scatterOf = memo(({ label, unit, rows }: Comparison): PlotSpec => {
  const [low, high] = extent(
    rows.flatMap(({ measured, before, heldOut }) => [measured, before ?? measured, heldOut ?? measured]),
  );
  const margin = 0.05 * (high - low || 1);
  const range: Range = [low - margin, high + margin];
  const points = (key: 'before' | 'heldOut', title: string, colour: string): Series => {
    const sorted = rows.filter((row) => row[key] !== undefined).sort((a, b) => a.measured - b.measured);
    // A curve has one value at each x, and links can measure alike.
    const x = sorted.map(({ measured }, i) => measured + 1e-9 * i);
    return { label: title, colour, style: 'points', x, y: sorted.map((row) => row[key]!) };
  };
  return {
    x: { label: `${label}, measured`, unit, range },
    y: { label: 'Predicted', unit, range },
    series: [
      points('before', 'As it came', seriesColour(1)),
      points('heldOut', 'Calibrated, held out', seriesColour(0)),
      { colour: 'muted', style: 'thin', x: range, y: range },
    ],
  };
});

function errorsCard({ errors, labels }: Fit) {
  const rows = Object.entries(errors).map(([target, { unit, fitted, before, heldOut, constant }]) => {
    const [digits, loses] = [
      unit === 'm' ? 3 : 2,
      heldOut !== null && constant !== null && heldOut >= constant,
    ];
    const held = html`<b class=${loses ? 'unsure' : ''}>${fixed(heldOut, digits)}</b>`;
    return [
      `${labels[target]} (${unit})${fitted ? '' : ', not fitted'}`,
      fixed(before, digits),
      held,
      fixed(constant, digits),
    ];
  });
  const body = html`${table('Table of errors', ['Quantity', 'As it came', 'Held out', 'A constant'], rows)}
    <footer class="legend">
      Held out is the error to expect: each link under a fit that left it out. The scene is of use only where
      that beats a constant.
    </footer>`;
  return card('Mean absolute errors', body, nothing, 'statistics low');
}

function parametersCard({ parameters, folds }: Fit) {
  const rows = parameters.map(({ name, before, after, byFold }) => [
    name,
    brief(before),
    brief(after),
    extent(byFold).map(brief).join(' to '),
  ]);
  const body = html`${table('Table of parameters', ['Parameter', 'Before', 'After', `In the ${folds} fits`], rows)}
    <footer class="legend">
      A wide scatter between the fits means that the links do not settle a value.
    </footer>`;
  return card('Fitted values', body, nothing, 'statistics low');
}

function comparisonCards({ comparisons, parameters }: Fit) {
  const { plotted } = calibration.state;
  const comparison = comparisons[plotted];
  if (!comparison) return nothing;
  const { label, unit, rows } = comparison;
  const choices = comparisons.map((each, i) => [i, each.label] as const);
  const chooser = selectField('Quantity', plotted, choices, (chosen) => calibration.set({ plotted: chosen }));
  const cells = rows.map(({ name, measured, before, heldOut }) => [name, measured, before, heldOut] as const);
  const header = ['Link', 'Measured', 'As it came', 'Held out'];
  const save = () =>
    saveTable('calibration', {
      header: header.map((title, i) => (i ? `${title} (${unit})` : title)),
      rows: cells.map((row) => [...row]),
    });
  const shown = cells
    .slice(0, MOST_ROWS)
    .map(([name, ...values]) => [name, ...values.map((value) => fixed(value, 2))]);
  return [
    html`<bw-plot
      heading="Measured and predicted"
      .spec=${scatterOf(comparison)}
      .tools=${chooser}
      .provenance=${{ parameters }}
    ></bw-plot>`,
    card(
      `${label} by link (${unit})`,
      table('Table of links', header, shown),
      iconButton('download', 'Save as CSV: links', () => attempt(save)),
      'listing',
    ),
  ];
}

export const fitCards = (fit: Fit) => [errorsCard(fit), parametersCard(fit), comparisonCards(fit)];
