import { InputError } from '../core/errors.ts';
import type { LinkResult, Result } from '../result/link.ts';
import { linePlot, type Series, SERIES_COLOURS } from './plot/lines.ts';
import type { Picture } from './plot/picture.ts';
import { pictureOrigin } from './provenance.ts';
import { decibels, elementsOf } from './result-values.ts';

interface Layout {
  title: string;
  x: string;
  y: string;
  /** How far below the peak a plot in decibels reaches. */
  rangeDb?: number;
  /** The parts of a lone link that get a curve each. */
  partsOf?(link: LinkResult): [label: string, part: LinkResult][];
  seriesOf(link: LinkResult): Series & { y: (number | null)[] };
}

const byElement: Layout['partsOf'] = (link) =>
  link.elements
    ? elementsOf(link).map((pair) => [`elements ${pair.txElement} → ${pair.rxElement}`, { ...link, ...pair }])
    : [];

const byKind: Layout['partsOf'] = (link) =>
  [...new Set(link.paths.map(({ kind }) => kind))].map((kind) => [
    kind,
    { ...link, paths: link.paths.filter((path) => path.kind === kind) },
  ]);

const LAYOUTS = {
  profile: {
    title: 'Power delay profile',
    x: 'Excess delay (ns)',
    y: 'Energy per bin (dB)',
    rangeDb: 60,
    seriesOf({ pdp: { startNs, stepNs, power, standardError } }) {
      const shifted = (errors: number) =>
        standardError && power.map((value, i) => decibels(value + errors * standardError[i]));
      // An empty bin is drawn far below the axis, so that a lone echo shows as a spike rather than a dot.
      const y = power.map((value) => decibels(value) ?? -1e4);
      return { x: power.map((_, i) => startNs + (i + 0.5) * stepNs), y, low: shifted(-2), high: shifted(2) };
    },
  },
  response: {
    title: 'Frequency response',
    x: 'Frequency (GHz)',
    y: 'Gain (dB)',
    partsOf: byElement,
    rangeDb: 60,
    seriesOf: ({ frequencyResponse: { startGhz, stepGhz, real, imaginary } }) => ({
      x: real.map((_, i) => startGhz + i * stepGhz),
      y: real.map((re, i) => decibels(re ** 2 + imaginary[i] ** 2)),
    }),
  },
  waveform: {
    title: 'Received waveform',
    x: 'Excess delay (ns)',
    y: 'Amplitude (real part, linear)',
    partsOf: byElement,
    seriesOf: ({ waveform: { startNs, stepNs, real } }) => ({
      x: real.map((_, i) => startNs + i * stepNs),
      y: real,
    }),
  },
  paths: {
    title: 'Paths',
    x: 'Excess delay (ns)',
    y: 'Path power (dB)',
    rangeDb: 80,
    partsOf: byKind,
    seriesOf: ({ paths, referenceNs }) => ({
      x: paths.map(({ delayNs }) => delayNs - referenceNs),
      y: paths.map(({ amplitude, amplitudeH = [] }) =>
        decibels(Math.hypot(...amplitude, ...amplitudeH) ** 2),
      ),
      style: 'stems',
    }),
  },
} satisfies Record<string, Layout>;

export type ResultPlot = keyof typeof LAYOUTS | 'track';
export const RESULT_PLOTS = [...Object.keys(LAYOUTS), 'track'] as ResultPlot[];

/** The ends of an axis in decibels that shows `rangeDb` below each link's peak, or all that there is if that is less. */
function decibelRange(curves: (number | null)[][], rangeDb: number): { min?: number; max?: number } {
  const levels = curves
    .map((curve) => curve.filter((value): value is number => value !== null && value > -1e4))
    .filter(({ length }) => length);
  if (levels.length === 0) return { min: -rangeDb, max: 0 };
  const peaks = levels.map((curve) => curve.reduce((a, b) => Math.max(a, b)));
  const least = levels.flat().reduce((a, b) => Math.min(a, b));
  return { min: Math.max(Math.min(...peaks) - rangeDb, least - 5), max: Math.max(...peaks) + 3 };
}

/** What the moving antenna reports against time, frame by frame, for each antenna that stands still. */
function trackPicture(result: Result): Picture {
  const walked = result.links.flatMap(({ track, ...link }) => (track ? [{ ...link, ...track }] : []));
  if (walked.length === 0) throw new InputError('plot', 'track needs a run along a track.');
  const fixedEnd = ({ tx, rx, antenna, index }: (typeof walked)[number]) =>
    rx === `${antenna}@${index}` ? tx : rx;
  const names = [...new Set(walked.map(fixedEnd))];
  const plotOf = (title: string, label: string, curve: (links: typeof walked) => Omit<Series, 'x'>) => {
    const series = names.slice(0, SERIES_COLOURS.length).map((name) => {
      const links = walked.filter((link) => fixedEnd(link) === name);
      return { label: name, x: links.map(({ timeS }) => timeS), ...curve(links) };
    });
    const some = series.length < names.length ? `, first ${series.length} of ${names.length}` : '';
    return linePlot({ title: title + some, x: { label: 'Time (s)' }, y: { label }, series, height: 420 });
  };
  const figures = [
    plotOf('Path gain along the track', 'Path gain (dB)', (links) => ({
      y: links.map(({ pathGainDb }) => pathGainDb ?? null),
    })),
  ];
  if (walked.some(({ cir }) => cir)) {
    figures.push(
      plotOf(
        'Range error of each frame (shaded from the 10th to the 90th percentile)',
        'Range error (m)',
        (links) => ({
          y: links.map(({ cir }) => cir?.errorM ?? null),
          low: links.map(({ ranging }) => ranging?.errorQuantilesM.p10 ?? null),
          high: links.map(({ ranging }) => ranging?.errorQuantilesM.p90 ?? null),
        }),
      ),
    );
  }
  return { ...pictureOrigin(result), title: 'Along the track', figures };
}

/** Plots the links, as many as there are colours for. */
export function resultPicture(result: Result, plot: ResultPlot): Picture {
  if (plot === 'track') return trackPicture(result);
  const layout: Layout = LAYOUTS[plot];
  const nameOf = ({ tx, rx, stats, converged }: LinkResult) =>
    `${tx} → ${rx}${stats.totalPower ? (converged === false ? ' (not converged)' : '') : ' (no path)'}`;
  const parts = result.links.length === 1 ? (layout.partsOf?.(result.links[0]) ?? []) : [];
  const isSplit = parts.length > 1;
  const curves = isSplit ? parts : result.links.map((link) => [nameOf(link), link] as const);
  const series = curves
    .slice(0, SERIES_COLOURS.length)
    .map(([label, link]) => ({ ...layout.seriesOf(link), label }));
  const notes = [
    ...(isSplit ? [nameOf(result.links[0])] : []),
    ...(series.some(({ low }) => low) ? ['shaded ±2 standard errors'] : []),
    ...(series.length < curves.length ? [`first ${series.length} of ${curves.length}`] : []),
  ];
  const y = {
    label: layout.y,
    ...(layout.rangeDb &&
      decibelRange(
        series.map((curve) => curve.y),
        layout.rangeDb,
      )),
  };
  const title = layout.title + (notes.length > 0 ? ` (${notes.join('; ')})` : '');
  return {
    ...pictureOrigin(result),
    title,
    figures: [linePlot({ title, x: { label: layout.x }, y, series })],
  };
}
