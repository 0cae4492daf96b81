import { html, nothing } from 'lit';
import { STATISTIC_NAMES, STATISTICS, type StatisticName } from '../../signal/types.ts';
import { saveTable } from '../files/save.ts';
import { statisticsTable } from '../files/shown-tables.ts';
import { askForFiles } from '../lazy.ts';
import { channel } from '../state/channel.ts';
import { editSettings } from '../state/editor.ts';
import { aspectsOf, settingsToMatch } from '../state/likeness.ts';
import { attempt } from '../state/notices.ts';
import { curves, overlays, removeOverlay, type Curve } from '../state/overlays.ts';
import { card, helpText, iconButton } from '../ui/controls.ts';
import { brief, decibels, fixed } from '../ui/format.ts';

const PLAIN_LABELS: Partial<Record<StatisticName, string>> = {
  np10dB: 'Bins within 10 dB of the peak',
  np85Percent: 'Bins with 85% of the energy',
};

export const statisticLabel = (name: StatisticName): string => PLAIN_LABELS[name] ?? STATISTICS[name].label;

function cell({ stats, distributions, reference }: Curve, name: StatisticName) {
  const [value, interval] = [stats[name], distributions?.[name]?.confidence95];
  const width = interval ? interval[1] - interval[0] : 0;
  // A statistic that cannot vary is left with an interval of rounding errors.
  const half = width > 1e-6 * Math.abs(value ?? 0) ? width / 2 : 0;
  const margin = (size: number) => html` <span class="margin">± ${brief(Number(size.toPrecision(2)))}</span>`;
  if (name !== 'totalPower') return html`${brief(value)}${half ? margin(half) : nothing}`;
  // Only a physical level is a path gain. The others would pass for one in the same row.
  const relative = reference === 'physical' ? nothing : html` <span class="margin">relative</span>`;
  return value
    ? html`${fixed(decibels(value), 2)}${half ? margin(decibels(1 + half / value)) : nothing}${relative}`
    : brief(null);
}

function columnHead(curve: Curve) {
  const removable = overlays.state.list.some(({ colour }) => colour === curve.colour);
  return html`<th scope="col">
    <span class="key">
      <i style="background: var(--${curve.colour})"></i>${curve.label}
      ${removable ? iconButton('close', `Remove ${curve.label}`, () => removeOverlay(curve)) : nothing}
    </span>
  </th>`;
}

const aspectRow = ({ name, texts, differs }: ReturnType<typeof aspectsOf>[number]) =>
  html`<tr class=${differs ? 'unlike' : ''}>
    <th scope="row">${name}</th>
    ${texts.map((text) => html`<td>${text}</td>`)}
  </tr>`;

/** Says in what the columns differ, and offers to run the scene as each of the others was made. */
function likenessNote(list: Curve[]) {
  const names = aspectsOf(list.map(({ basis }) => basis)).flatMap(({ name, differs }) =>
    differs ? [name.toLowerCase()] : [],
  );
  if (names.length === 0) return nothing;
  const offer = ({ label, basis }: Curve) => {
    const settings = channel.state.shown && settingsToMatch(list[0].basis, basis);
    const text = `Match ${label}${basis.channel ? `, on channel ${basis.channel}` : ''}`;
    return settings ? html`<button @click=${() => editSettings(settings)}>${text}</button>` : nothing;
  };
  return html`<div class="callout warning" role="status">
    <p>These differ in ${new Intl.ListFormat('en-GB').format(names)}, so their figures do not compare.</p>
    <div class="buttons">${list.slice(1).map(offer)}</div>
  </div>`;
}

/** The statistics of the channel on show, and of each overlay beside it. */
export function statisticsCard() {
  const list = curves();
  const notes = [...new Set(list.flatMap((curve) => curve.notes ?? []))];
  const row = (name: StatisticName) => {
    const { label, unit, help } = STATISTICS[name];
    return html`<tr>
      <th scope="row">
        ${statisticLabel(name)}
        <span class="unit">${name === 'totalPower' ? '(dB)' : unit && `(${unit})`}</span>
        ${helpText(name === 'totalPower' ? 'The sum of all bins.' : PLAIN_LABELS[name] ? `Known as ${label}.` : help)}
      </th>
      ${list.map((curve) => html`<td>${cell(curve, name)}</td>`)}
    </tr>`;
  };
  const body = html`${likenessNote(list)}
    <div class="scroll" tabindex="0" role="group" aria-label="Table of statistics">
      <table>
        <thead>
          <tr>
            <th scope="col">Statistic</th>
            ${list.map(columnHead)}
          </tr>
        </thead>
        <tbody>
          ${STATISTIC_NAMES.map(row)}
          ${list.length > 1 ? aspectsOf(list.map(({ basis }) => basis)).map(aspectRow) : nothing}
        </tbody>
      </table>
    </div>
    ${notes.length > 0 ? html`<footer class="legend">${notes.join(' ')}</footer>` : nothing}
    ${
      list.some(({ distributions }) => distributions)
        ? html`<footer class="legend">Means over the realizations, ± their 95% confidence intervals</footer>`
        : nothing
    }`;
  const tools = html`<button class="quiet" @click=${() => attempt(askForFiles)}>
      Overlay a measurement…
    </button>
    ${iconButton('download', 'Save as CSV: Statistics', () => attempt(() => saveTable('statistics', statisticsTable(list))))}`;
  return card('Statistics', body, tools, list.length > 1 ? 'statistics wide' : 'statistics');
}
