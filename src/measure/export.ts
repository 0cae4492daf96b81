import { InputError } from '../core/errors.ts';
import { type Cell, writeCsv } from '../io/csv.ts';
import { checkExtension } from '../io/export.ts';
import { writeMat } from '../io/mat.ts';
import { type NdArray, writeNpz } from '../io/npz.ts';
import { linePlot, SERIES_COLOURS } from '../io/plot/lines.ts';
import { type Picture, pictureWriters } from '../io/plot/picture.ts';
import { scalar, withMask } from '../io/provenance.ts';
import { decibels, gridValue } from '../io/result-values.ts';
import { encodeText } from '../io/text.ts';
import { type Profile, STATISTIC_NAMES } from '../signal/types.ts';
import { strongest } from './numeric.ts';
import type { Analysis } from './types.ts';

const PLOT_RANGE_DB = 50;

const softwareOf = ({ bridgewave }: Analysis) => `Bridgewave ${bridgewave}`;
const settingsOf = ({ settings }: Analysis) =>
  Object.entries(settings)
    .map(([name, value]) => `${name}=${[value].flat().join('/')}`)
    .join(' ');

/** Laid out as a simulation's profile table, so a delay is a bin's start. */
function profileTable(analysis: Analysis): string {
  const rows = analysis.links.flatMap(({ name, pdp }) =>
    pdp.power.map((power, i): Cell[] => [
      name,
      gridValue(pdp.startNs, pdp.stepNs, i),
      power,
      decibels(power),
    ]),
  );
  rows[0]?.push(analysis.version, analysis.bridgewave, settingsOf(analysis));
  return writeCsv(['link', 'excessDelayNs', 'power', 'powerDb', 'version', 'bridgewave', 'settings'], rows);
}

/** Named as a simulation's arrays. Profiles are padded with zeros to the longest. */
function arraysOf(analysis: Analysis): Record<string, NdArray> {
  const { links } = analysis;
  const counts = links.map(({ pdp }) => pdp.power.length);
  const width = Math.max(...counts);
  const byBin = (valueOf: (pdp: Profile, i: number) => number): NdArray => ({
    data: Float64Array.from({ length: links.length * width }, (_, i) =>
      valueOf(links[Math.floor(i / width)].pdp, i % width),
    ),
    shape: [links.length, width],
  });
  return {
    version: scalar(analysis.version),
    bridgewave: scalar(analysis.bridgewave),
    source: scalar(analysis.source),
    settings: scalar(JSON.stringify(analysis.settings)),
    link: { data: links.map(({ name }) => name) },
    pdpDelayNs: byBin(({ startNs, stepNs }, i) => gridValue(startNs, stepNs, i)),
    pdpPower: byBin(({ power }, i) => power[i] ?? 0),
    pdpPowerCount: { data: Int32Array.from(counts) },
    ...Object.assign(
      {},
      ...STATISTIC_NAMES.map((name) =>
        withMask(
          name,
          links.map(({ stats }) => stats[name]),
        ),
      ),
    ),
  };
}

/** A profile's bin centres, and its level from its peak, to plot. */
export function curveOf({ startNs, stepNs, power }: Profile): { x: number[]; y: number[] } {
  const peak = power[strongest(power)];
  return {
    x: power.map((_, i) => startNs + (i + 0.5) * stepNs),
    y: power.map((value) => decibels(value / peak) ?? -1e4),
  };
}

function plotOf(analysis: Analysis): Picture {
  const links = analysis.links.slice(0, SERIES_COLOURS.length);
  const some =
    links.length < analysis.links.length ? `, first ${links.length} of ${analysis.links.length}` : '';
  const plot = linePlot({
    title: `Measured power delay profile${some}`,
    x: { label: 'Excess delay (ns)' },
    y: { label: 'Power from the peak (dB)', min: -PLOT_RANGE_DB, max: 3 },
    series: links.map(({ name, pdp }) => ({ label: name, ...curveOf(pdp) })),
  });
  return {
    figures: [plot],
    title: 'Measured power delay profile',
    caption: `${softwareOf(analysis)}. ${analysis.source.replace(/.*[/\\]/, '')}: ${analysis.readAs}.`,
    text: { Software: softwareOf(analysis), Settings: JSON.stringify(analysis.settings) },
  };
}

const WRITERS: Record<string, (analysis: Analysis) => Uint8Array> = {
  '.json': (analysis) => encodeText(`${JSON.stringify(analysis)}\n`),
  '.csv': (analysis) => encodeText(profileTable(analysis)),
  '.npz': (analysis) => writeNpz(arraysOf(analysis), { compress: true }),
  '.mat': (analysis) => writeMat(arraysOf(analysis), softwareOf(analysis)),
  ...pictureWriters(plotOf),
};

export const ANALYSIS_EXTENSIONS: readonly string[] = Object.keys(WRITERS);

function rangeTable({ ranges = [] }: Analysis): string {
  const places = ['anchor', 'tag'].flatMap((end) => [...'xyz'].map((axis) => `${end}_${axis}_m`));
  const rows = ranges.map(
    ({ anchor, tag, rangeM, spreadM, count, anchorPosition = [], tagPosition = [] }): Cell[] => [
      ...[anchor, tag, rangeM, spreadM, count],
      ...[anchorPosition, tagPosition].flatMap((position) => [0, 1, 2].map((k) => position[k])),
    ],
  );
  return writeCsv(['anchor', 'tag', 'range_m', 'sd_m', 'count', ...places], rows);
}

/** An analysis as a file in the format of `extension`, with its settings and version. */
export function exportAnalysis(analysis: Analysis, extension: string): Uint8Array {
  const format = checkExtension(extension, ANALYSIS_EXTENSIONS);
  if (!analysis.ranges || format === '.json') return WRITERS[format](analysis);
  if (format === '.csv') return encodeText(rangeTable(analysis));
  throw new InputError(extension, 'ranges have no profile to write. Choose .csv or .json.');
}
