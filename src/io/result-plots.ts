import type { LinkResult, Result } from '../result/link.ts';
import { linePlot, type Series, SERIES_COLOURS } from './plot/lines.ts';
import type { Picture } from './plot/picture.ts';
import { pictureOrigin } from './provenance.ts';
import { decibels } from './result-values.ts';

interface Layout {
  title: string;
  x: string;
  y: string;
  /** How far below the peak a plot in decibels reaches. */
  rangeDb?: number;
  seriesOf(link: LinkResult): Series & { y: (number | null)[] };
}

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
    seriesOf: ({ paths, referenceNs }) => ({
      x: paths.map(({ delayNs }) => delayNs - referenceNs),
      y: paths.map(({ amplitude, amplitudeH = [] }) =>
        decibels(Math.hypot(...amplitude, ...amplitudeH) ** 2),
      ),
      style: 'stems',
    }),
  },
} satisfies Record<string, Layout>;

export type ResultPlot = keyof typeof LAYOUTS;
export const RESULT_PLOTS = Object.keys(LAYOUTS) as ResultPlot[];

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

/** Plots the links, as many as there are colours for. */
export function resultPicture(result: Result, plot: ResultPlot): Picture {
  const layout: Layout = LAYOUTS[plot];
  const links = result.links.slice(0, SERIES_COLOURS.length);
  const series = links.map((link) => ({
    ...layout.seriesOf(link),
    label: `${link.tx} → ${link.rx}${link.stats.totalPower ? '' : ' (no path)'}`,
  }));
  const notes = [
    ...(series.some(({ low }) => low) ? ['shaded ±2 standard errors'] : []),
    ...(links.length < result.links.length ? [`first ${links.length} of ${result.links.length} links`] : []),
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
