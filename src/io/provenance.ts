import type { Result } from '../result/link.ts';
import { appliesTo, type Model, type SettingName, SETTINGS } from '../settings/index.ts';
import { type Cell, writeCsv } from './csv.ts';
import type { NdArray } from './npz.ts';
import type { PageOptions } from './plot/page.ts';

/** What results and maps share: enough to repeat the run. */
export type Run = Pick<Result, 'version' | 'bridgewave' | 'backend' | 'settings'>;

const UNIT_SUFFIXES = {
  Ns: 'ns',
  Ghz: 'GHz',
  Mhz: 'MHz',
  Hz: 'Hz',
  Dbm: 'dBm',
  Db: 'dB',
  Deg: 'degrees',
  M: 'm',
};
const OTHER_UNITS: Record<string, string> = {
  x: 'm',
  y: 'm',
  timeS: 's',
  cir: 'sqrt(mW)',
  elementCir: 'sqrt(mW)',
  elementWaveform: 'linear amplitude',
  elementFrequencyResponse: 'linear amplitude',
  waveform: 'linear amplitude',
  frequencyResponse: 'linear amplitude',
  pathAmplitude: 'linear amplitude',
  pathAmplitudeH: 'linear amplitude',
  totalPower: 'linear power',
  pdpPower: 'linear energy per bin',
  pdpStandardError: 'linear energy per bin',
};

export const softwareOf = (run: Run): string => `Bridgewave ${run.bridgewave}`;

/** The settings that the model reads and the backend that ran, as `model=bbbm seed=1 ...`, with no commas. */
const settingsLine = ({ settings, backend }: Run): string =>
  Object.entries({ ...settings, backend })
    .filter(([name]) => !(name in SETTINGS) || appliesTo(name as SettingName, settings.model))
    .map(([name, value]) => `${name}=${[value].flat().join('/')}`)
    .join(' ');

/** A table with its origin in three more columns of the first row, where a comment would trip up CSV readers. */
export function csvWithRun(run: Run, header: string[], rows: Cell[][]): string {
  const [first = [], ...rest] = rows.map((row) => row.slice(0, header.length));
  const origin = [run.version, run.bridgewave, settingsLine(run)];
  return writeCsv(
    [...header, 'version', 'bridgewave', 'settings'],
    [[...header.map((_, i) => first[i]), ...origin], ...rest],
  );
}

export const scalar = (value: number | string): NdArray => ({
  data: [value] as number[] | string[],
  shape: [],
});

/** Arrays with their origin and their units beside them. */
export function arraysWithRun(
  run: Run & Pick<Result, 'warnings'>,
  arrays: Record<string, NdArray>,
): Record<string, NdArray> {
  const unitOf = (name: string) =>
    OTHER_UNITS[name] ?? Object.entries(UNIT_SUFFIXES).find(([suffix]) => name.endsWith(suffix))?.[1];
  return {
    version: scalar(run.version),
    bridgewave: scalar(run.bridgewave),
    backend: scalar(run.backend),
    settings: scalar(JSON.stringify(run.settings)),
    units: scalar(
      JSON.stringify(Object.fromEntries(Object.keys(arrays).map((name) => [name, unitOf(name)]))),
    ),
    warnings: scalar(JSON.stringify(run.warnings)),
    ...arrays,
  };
}

/** Values that may be missing: zero stands in, and `<name>Valid` says where there is a value. */
export const withMask = (
  name: string,
  values: (number | null | undefined)[],
  shape?: number[],
): Record<string, NdArray> => ({
  [name]: { data: values.map((value) => value ?? 0), shape },
  [`${name}Valid`]: { data: values.map((value) => typeof value === 'number'), shape, as: 'bool' },
});

const MODEL_NAMES: Partial<Record<Model, string>> = {
  bbbm: 'bounded Brownian bridge model',
  bbm: 'Brownian bridge model',
  physical: 'physical model',
  sv: 'Saleh-Valenzuela model',
};

/** The settings that a reader of a picture asks about. The file holds the others for programs. */
const CAPTIONED = [
  'channel',
  'chip',
  'frequencyGhz',
  'pulse',
  'binNs',
  'thresholdDb',
  'realizations',
  'seed',
];

function captionOf(run: Run): string {
  const { model } = run.settings;
  const given: Record<string, unknown> = run.settings;
  const phrases = CAPTIONED.flatMap((name) => {
    const value = given[name];
    if (value === undefined || !(name in SETTINGS) || !appliesTo(name as SettingName, model)) return [];
    const { label, unit } = SETTINGS[name as SettingName];
    const shown = typeof value === 'number' && !Number.isInteger(value) ? +value.toPrecision(4) : value;
    return `${label}: ${shown}${unit ? ` ${unit}` : ''}.`;
  });
  const name = MODEL_NAMES[model] ?? `IEEE 802.15.${model.replace('-cm', ' CM')}`;
  return [`${softwareOf(run)}, ${name}.`, ...phrases].join(' ');
}

/** A picture's origin, both where a reader sees it and where a program finds it. */
export const pictureOrigin = (run: Run): PageOptions => ({
  caption: captionOf(run),
  text: { Software: softwareOf(run), Settings: JSON.stringify(run.settings) },
});
