import { CORRIDOR_NOTES, isCorridor } from '../scene/examples.ts';
import type { LinkResult, Result } from '../result/link.ts';
import { grouped } from '../scene/limits.ts';
import { familyOf } from '../settings/index.ts';
import { type LinkSignal, type Quantiles, STATISTIC_NAMES, STATISTICS } from '../signal/types.ts';
import { bullets, counted, duration, figure, fixed, table } from './format.ts';
import { shortName } from './terminal.ts';

/** Up to this many links are described in full. More get a line each, up to `MOST_LINES`. */
const MOST_IN_FULL = 2;
const MOST_LINES = 20;

const percent = (share: number) => `${fixed(100 * share, 1)}%`;
const nameOf = ({ tx, rx }: LinkResult) => `${shortName(tx, 24)} -> ${shortName(rx, 24)}`;

function gainDb({ pathGainDb, stats: { totalPower } }: LinkResult): number | null {
  return pathGainDb ?? (totalPower ? 10 * Math.log10(totalPower) : null);
}

/** Table rows for the delay statistics, with their confidence intervals when there are any. */
export function statisticRows({ stats, distributions }: Pick<LinkSignal, 'stats' | 'distributions'>) {
  return STATISTIC_NAMES.filter((name) => name !== 'totalPower' && stats[name] !== null).map((name) => {
    const { label, unit } = STATISTICS[name];
    const interval = distributions?.[name]?.confidence95;
    const value = `${figure(stats[name])} ${unit}`.trim();
    return [label, interval ? `${value} (95% interval ${interval.map(figure).join(' to ')})` : value];
  });
}

function powerRows(link: LinkResult, physical: boolean): string[][] {
  const { pathGainErrorDb, shares, noiseDb, samples, sampling, paths } = link;
  const gain = gainDb(link);
  if (gain === null) return [['Paths', 'none reaches the receiver']];
  const edges = paths.filter(({ kind }) => kind === 'diffracted').length;
  const error = (pathGainErrorDb ?? 0) >= 0.005 ? ` ± ${fixed(pathGainErrorDb, 2)}` : '';
  const rows = physical
    ? [['Path gain', `${fixed(gain, 2)}${error} dB`]]
    : [['Total power', `${fixed(gain, 2)} dB (relative)`]];
  if (shares) {
    const parts = Object.entries(shares).map(
      ([part, share]) => `${part === 'mirror' && edges > 0 ? 'mirror and edge' : part} ${percent(share)}`,
    );
    rows.push(['Shares of power', parts.join(', ')]);
  }
  const drawn = sampling
    ? `; in all ${grouped(sampling.valid)} valid of ${grouped(sampling.candidates)} drawn`
    : '';
  rows.push([
    'Paths',
    `${grouped(paths.length)} ${physical ? 'exact' : 'in the first realization'}${edges > 0 ? `, ${grouped(edges)} of them diffracted` : ''}${drawn}`,
  ]);
  const [least, , greatest] = spread(paths.map(({ dopplerHz }) => dopplerHz));
  if (least !== undefined) rows.push(['Doppler shifts', `${fixed(least, 1)} to ${fixed(greatest, 1)} Hz`]);
  if (link.elements) rows.push(['Array', `${counted(link.elements.length, 'pair')} of elements`]);
  if (link.converged === false)
    rows.push(['Not converged', 'too few rays arrived to trust the errors. Raise --samples']);
  if (samples && typeof noiseDb === 'number') {
    rows.push(['Noise in the profile', `${fixed(noiseDb, 2)} dB, from ${counted(samples, 'ray')}`]);
  }
  return rows;
}

/** Nothing for a single realization, which has no scatter. */
function scatterRows(
  things: string,
  quantiles: Quantiles | undefined,
  decimals: number,
  unit: string,
): string[][] {
  if (!quantiles || quantiles.p10 === quantiles.p90) return [];
  return [
    [
      `  80% of the ${things}`,
      `${fixed(quantiles.p10, decimals)} to ${fixed(quantiles.p90, decimals)}${unit}`,
    ],
  ];
}

function rangingRows({ ranging }: LinkResult): string[][] {
  if (ranging === undefined) return [];
  if (ranging === null) return [['Range', 'nothing is detected']];
  const { rangeM, errorM, firstPathDbm, totalDbm, detectedShare } = ranging;
  const { errorQuantilesM, phaseDifferenceDeg, angleDeg, angleQuantilesDeg } = ranging;
  const missed = detectedShare < 1 ? `, detected in ${percent(detectedShare)} of the realizations` : '';
  return [
    ['Range', `${fixed(rangeM, 3)} m (error ${fixed(errorM, 3)} m)${missed}`],
    ...scatterRows('errors', errorQuantilesM, 3, ' m'),
    ['Received power', `${fixed(totalDbm, 1)} dBm, first path ${fixed(firstPathDbm, 1)} dBm`],
    ...(angleDeg === undefined
      ? []
      : [['Angle of arrival', `${fixed(angleDeg, 1)}° (phase difference ${fixed(phaseDifferenceDeg, 1)}°)`]]),
    ...scatterRows('angles', angleQuantilesDeg, 1, '°'),
  ];
}

function describeLink(link: LinkResult, physical: boolean): string {
  const apart = link.distanceM === undefined ? '' : `${fixed(link.distanceM, 2)} m, `;
  const rows = [...powerRows(link, physical), ...statisticRows(link), ...rangingRows(link)];
  return `${nameOf(link)}: ${apart}${link.lineOfSight ? '' : 'no '}line of sight\n${table(rows)}`;
}

/** The least, the median and the greatest of the values that exist. */
export function spread(values: (number | null | undefined)[]): (number | undefined)[] {
  const sorted = Float64Array.from(values.filter((value) => typeof value === 'number')).sort();
  const middle = (sorted.length - 1) / 2;
  const median = sorted.length ? (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2 : undefined;
  return [sorted.at(0), median, sorted.at(-1)];
}

const scatterOf = ({ ranging }: LinkResult) =>
  ranging && ranging.errorQuantilesM.p10 < ranging.errorQuantilesM.p90 ? ranging.errorQuantilesM : undefined;

function tabulateLinks(links: LinkResult[], physical: boolean): string {
  const candidates: [string, (link: LinkResult) => number | null | undefined][] = [
    ['Time s', (link) => link.track?.timeS],
    ['Distance m', (link) => link.distanceM],
    [physical ? 'Path gain dB' : 'Power dB', gainDb],
    ['Noise dB', (link) => link.noiseDb],
    ['RMS spread ns', (link) => link.stats.rmsDelaySpreadNs],
    ['Range error m', (link) => (link.ranging === null ? null : link.ranging?.errorM)],
    ['p10', (link) => scatterOf(link)?.p10],
    ['p90', (link) => scatterOf(link)?.p90],
    ['Angle °', (link) => link.ranging?.angleDeg],
  ];
  const columns = candidates.filter(([, read]) => links.some((link) => read(link) !== undefined));
  const spreads = columns.map(([, read]) => spread(links.map(read)));
  const line = (link: LinkResult) => [
    nameOf(link) + (link.converged === false ? ' *' : ''),
    link.lineOfSight ? 'yes' : 'no',
    ...columns.map(([, read]) => fixed(read(link), 2)),
  ];
  const rows = [['Link', 'In sight', ...columns.map(([heading]) => heading)]];
  rows.push(...links.slice(0, MOST_LINES).map(line));
  const unsure = links.filter(({ converged }) => converged === false).length;
  const footnote =
    unsure > 0
      ? `\n\n* Not converged (${counted(unsure, 'link')}): too few rays arrived to trust the errors. Raise --samples.`
      : '';
  if (links.length <= MOST_LINES) return table(rows, 2, '') + footnote;
  rows.push([`and ${grouped(links.length - MOST_LINES)} more`], []);
  for (const [i, label] of ['Least', 'Median', 'Greatest'].entries()) {
    rows.push([label, '', ...spreads.map((values) => fixed(values[i], 2))]);
  }
  const inSight = `${grouped(links.filter((link) => link.lineOfSight).length)} of ${counted(links.length, 'link')}`;
  return `${table(rows, 2, '')}\n\n${inSight} have line of sight. --out and --json give every link in full.${footnote}`;
}

/** One line on what ran, where, and for how long. */
export function describeRun({ settings, backend, adapter, timing }: Omit<Result, 'links'>): string {
  const device = adapter && `${adapter.name}${adapter.software ? ', a software adapter' : ''}`;
  return [
    `Model ${settings.model} on ${backend} (${device ?? counted(settings.threads, 'thread')})`,
    settings.model === 'physical' && `${settings.frequencyGhz} GHz`,
    settings.chip !== 'ideal' && `chip ${settings.chip}`,
    settings.realizations > 1 && counted(settings.realizations, 'realization'),
    `seed ${settings.seed}`,
    duration(timing.computeMs),
  ]
    .filter(Boolean)
    .join(', ');
}

/** A result in a screenful, however many links it has. */
export function summarize(result: Result): string {
  const { links, settings } = result;
  const physical = familyOf(settings.model) === 'physical';
  const body =
    links.length > MOST_IN_FULL
      ? [tabulateLinks(links, physical)]
      : links.map((link) => describeLink(link, physical));
  return [describeRun(result), ...body].join('\n\n');
}

/** A summary under its scene's name, and over what a reader has to know about that scene. */
export function withSceneNotes(scene: { name?: string } | null, summary: string): string {
  const title = scene?.name ? `${shortName(scene.name, 100)}\n` : '';
  return title + summary + (isCorridor(scene) ? `\n\nAbout this scene:\n${bullets(CORRIDOR_NOTES)}` : '');
}
