import { html, nothing } from 'lit';
import type { LinkResult } from '../../result/link.ts';
import { SETTINGS } from '../../settings/index.ts';
import { STATISTIC_NAMES, STATISTICS, type StatisticName } from '../../signal/types.ts';
import { openFiles } from '../files/open.ts';
import { chooseFiles } from '../files/transfer.ts';
import { attempt } from '../state/notices.ts';
import { curves, overlays, removeOverlay, type Curve } from '../state/overlays.ts';
import { card, facts, iconButton } from '../ui/controls.ts';
import { brief, decibels, fixed } from '../ui/format.ts';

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

/** Statistics compare only at one threshold, and a measurement always has one. */
const thresholdRow = (list: Curve[]) =>
  html`<tr>
    <th scope="row" title=${SETTINGS.thresholdDb.help}>Threshold <span class="unit">(dB)</span></th>
    ${list.map(({ thresholdDb }) => html`<td>${thresholdDb ?? 'none'}</td>`)}
  </tr>`;

/** The statistics of the channel on show, and of each overlay beside it. */
export function statisticsCard() {
  const list = curves();
  const row = (name: StatisticName) => {
    const { label, unit, help } = STATISTICS[name];
    return html`<tr>
      <th scope="row" title=${name === 'totalPower' ? 'The sum of all bins.' : help}>
        ${label} <span class="unit">${name === 'totalPower' ? '(dB)' : unit && `(${unit})`}</span>
      </th>
      ${list.map((curve) => html`<td>${cell(curve, name)}</td>`)}
    </tr>`;
  };
  const body = html`<div class="scroll" tabindex="0" role="group" aria-label="Table of statistics">
      <table>
        <thead>
          <tr>
            <th scope="col">Statistic</th>
            ${list.map(columnHead)}
          </tr>
        </thead>
        <tbody>
          ${STATISTIC_NAMES.map(row)}
          ${list.some(({ thresholdDb }) => thresholdDb) ? thresholdRow(list) : nothing}
        </tbody>
      </table>
    </div>
    ${
      list.some(({ distributions }) => distributions)
        ? html`<footer class="legend">Means over the realizations, ± their 95% confidence intervals</footer>`
        : nothing
    }`;
  const overlay = async () => openFiles(await chooseFiles('', true));
  const tools = html`<button class="quiet" @click=${() => attempt(overlay)}>Overlay a measurement…</button>`;
  return card('Statistics', body, tools, list.length > 2 ? 'statistics wide' : 'statistics');
}

const percent = (share: number) => `${fixed(100 * share, 0)}%`;

/** The few figures that sum a link up. */
export function summary(link: LinkResult | undefined) {
  if (!link) return html`<dl class="facts"></dl>`;
  const { distanceM, lineOfSight, pathGainDb, pathGainErrorDb, shares, stats, ranging } = link;
  const error = pathGainErrorDb ? ` ± ${fixed(Math.max(pathGainErrorDb, 0.01), 2)}` : '';
  const rows: ([string, string] | false | undefined | null)[] = [
    distanceM !== undefined && ['Distance', `${fixed(distanceM, 2)} m`],
    ['Line of sight', lineOfSight ? 'yes' : 'no'],
    pathGainDb !== undefined && [
      'Path gain',
      pathGainDb === null ? 'none' : `${fixed(pathGainDb, 2)}${error} dB`,
    ],
    ['RMS delay spread', stats.rmsDelaySpreadNs === null ? 'none' : `${brief(stats.rmsDelaySpreadNs)} ns`],
    shares && ['Direct, mirror, tail', [shares.direct, shares.mirror, shares.tail].map(percent).join(', ')],
    ranging !== undefined && ['Range error', ranging ? `${fixed(ranging.errorM, 2)} m` : 'not detected'],
  ];
  return facts(rows.filter((row) => Array.isArray(row)));
}

export function rangingCard({ ranging }: LinkResult) {
  if (ranging === undefined) return nothing;
  if (!ranging) return card('Ranging', html`<p class="empty">The receiver detects nothing on this link.</p>`);
  const { rangeM, errorM, firstPathDbm, totalDbm, detectedShare } = ranging;
  const body = html`${facts([
      ['Reported range', `${fixed(rangeM, 3)} m`],
      ['Range error', `${fixed(errorM, 3)} m`],
      ['First-path power', `${fixed(firstPathDbm, 1)} dBm`],
      ['Total power', `${fixed(totalDbm, 1)} dBm`],
      ['Total over first path', `${fixed(totalDbm - firstPathDbm, 1)} dB`],
      ['Frames detected', percent(detectedShare)],
    ])}
    <footer class="legend">What a DW1000 or DW3000 would report: medians over the realizations</footer>`;
  return card('Ranging', body, nothing, 'ranging');
}
