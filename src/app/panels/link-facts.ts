import { html, nothing } from 'lit';
import { chipOf } from '../../settings/chips.ts';
import type { Ranging } from '../../signal/types.ts';
import { isUnsure, type Shown } from '../state/channel.ts';
import { card, facts } from '../ui/controls.ts';
import { brief, fixed } from '../ui/format.ts';

export const percent = (share: number) => `${fixed(100 * share, 0)}%`;

const spreadOf = ({ errorQuantilesM: { p10, p90 } }: Ranging, digits: number) =>
  `${fixed(p10, digits)} to ${fixed(p90, digits)}`;

/** The few figures that sum a link up. */
export function summary(shown: Shown | undefined) {
  if (!shown) return html`<dl class="facts"></dl>`;
  const { link } = shown;
  const { distanceM, lineOfSight, pathGainDb, pathGainErrorDb, stats, ranging } = link;
  const margin = pathGainErrorDb ? ` ± ${fixed(Math.max(pathGainErrorDb, 0.01), 2)}` : '';
  const unsure = isUnsure(shown);
  const rows: ([string, unknown] | false | undefined | null)[] = [
    distanceM !== undefined && ['Distance', `${fixed(distanceM, 2)} m`],
    ['Line of sight', lineOfSight ? 'yes' : 'no'],
    pathGainDb !== undefined && [
      'Path gain',
      pathGainDb === null
        ? 'none'
        : unsure
          ? html`${fixed(pathGainDb, 1)} dB <span class="unsure">too few rays to trust</span>`
          : `${fixed(pathGainDb, 2)}${margin} dB`,
    ],
    ['RMS delay spread', stats.rmsDelaySpreadNs === null ? 'none' : `${brief(stats.rmsDelaySpreadNs)} ns`],
    ranging !== undefined && [
      'Range error',
      ranging
        ? html`${fixed(ranging.errorM, 2)} m <span class="margin">(${spreadOf(ranging, 2)})</span>`
        : 'not detected',
    ],
  ];
  return facts(rows.filter((row) => Array.isArray(row)));
}

export function rangingCard({ link: { ranging }, scene }: Shown) {
  if (ranging === undefined) return nothing;
  if (!ranging) return card('Ranging', html`<p class="empty">The receiver detects nothing on this link.</p>`);
  const {
    rangeM,
    errorM,
    firstPathDbm,
    totalDbm,
    detectedShare,

    phaseDifferenceDeg,
    angleDeg,
  } = ranging;
  const chip = chipOf(scene.settings?.chip);
  const angles =
    angleDeg === undefined
      ? []
      : ([
          ['Phase difference', `${fixed(phaseDifferenceDeg, 1)}°`],
          ['Angle from broadside', `${fixed(angleDeg, 1)}°`],
        ] as const);
  const body = html`${facts([
      ['Reported range', `${fixed(rangeM, 3)} m`],
      ['Range error', `${fixed(errorM, 3)} m`],
      ['In 8 frames of 10', `${spreadOf(ranging, 3)} m`],
      ...angles,
      ['First-path power', `${fixed(firstPathDbm, 1)} dBm`],
      ['Total power', `${fixed(totalDbm, 1)} dBm`],
      ['Total over first path', `${fixed(totalDbm - firstPathDbm, 1)} dB`],
      ['Frames detected', percent(detectedShare)],
    ])}
    <footer class="legend">
      ${chip ? `What a ${chip.label} would report` : 'An ideal receiver, which no real chip matches'}: medians
      over the realizations
    </footer>`;
  return card('Ranging', body, nothing, 'ranging');
}
