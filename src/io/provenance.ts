import type { Result } from '../result/link.ts';
import { appliesTo, type SettingName, SETTINGS } from '../settings/index.ts';
import { type Cell, writeCsv } from './csv.ts';
import type { NdArray } from './npz.ts';
import type { PngOptions } from './plot/png.ts';

/** What results and maps share: enough to repeat the run. */
export type Run = Pick<Result, 'version' | 'bridgewave' | 'backend' | 'settings'>;

const UNIT_SUFFIXES = { Ns: 'ns', Ghz: 'GHz', Mhz: 'MHz', Dbm: 'dBm', Db: 'dB', Deg: 'degrees', M: 'm' };
const OTHER_UNITS: Record<string, string> = {
  x: 'm',
  y: 'm',
  cir: 'sqrt(mW)',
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
  const [first = [], ...rest] = rows;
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

/** A picture's origin, both where a reader sees it and where a program finds it. */
export const pngOrigin = (run: Run): PngOptions => ({
  caption: `${softwareOf(run)}: ${settingsLine(run)}`,
  text: { Software: softwareOf(run), Settings: JSON.stringify(run.settings) },
});
