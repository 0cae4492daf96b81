import type { LinkResult, Path } from '../result/link.ts';
import { type ElementSignal, STATISTIC_NAMES } from '../signal/types.ts';

/** Null has no value, and undefined does not apply to the run. */
type Value = number | null | undefined;
type Columns<T> = Record<string, (item: T) => Value>;

const RANGING = {
  rangeM: 'rangeM',
  rangeErrorM: 'errorM',
  firstPathDbm: 'firstPathDbm',
  totalDbm: 'totalDbm',
} as const;

/** What a real chip holds after the first frame. */
const REGISTERS = [
  'cirPower',
  'preambleCount',
  'gainStep',
  'noiseAmplitude',
  'threshold',
  'peakIndex',
  'peakAmplitude',
  'firstPathDbm',
  'totalDbm',
] as const;

export const prefixed = (prefix: string, name: string): string =>
  `${prefix}${name[0].toUpperCase()}${name.slice(1)}`;

const LINK_COLUMNS: Columns<LinkResult> = {
  distanceM: (link) => link.distanceM,
  pathGainDb: (link) => link.pathGainDb,
  pathGainErrorDb: (link) => link.pathGainErrorDb,
  noiseDb: (link) => link.noiseDb,
  ...Object.fromEntries(STATISTIC_NAMES.map((name) => [name, (link: LinkResult) => link.stats[name]])),
  ...Object.fromEntries(
    Object.entries(RANGING).map(([name, key]) => [
      name,
      ({ ranging }: LinkResult) => ranging && ranging[key],
    ]),
  ),
  rangeErrorP10M: ({ ranging }) => ranging && ranging.errorQuantilesM?.p10,
  rangeErrorP90M: ({ ranging }) => ranging && ranging.errorQuantilesM?.p90,
  detectedShare: ({ ranging }) => (ranging === null ? 0 : ranging?.detectedShare),
  phaseDifferenceDeg: ({ ranging }) => ranging?.phaseDifferenceDeg,
  angleDeg: ({ ranging }) => ranging?.angleDeg,
  angleP10Deg: ({ ranging }) => ranging?.angleQuantilesDeg?.p10,
  angleP90Deg: ({ ranging }) => ranging?.angleQuantilesDeg?.p90,
  frameErrorM: ({ cir }) => cir?.errorM,
  frameFirstPathIndex: ({ cir }) => cir?.firstPathIndex,
  ...Object.fromEntries(
    REGISTERS.map((name) => [prefixed('frame', name), ({ cir }: LinkResult) => cir?.diagnostics?.[name]]),
  ),
  ...Object.fromEntries(
    [0, 1, 2].map((k) => [
      `frameF${k + 1}`,
      ({ cir }: LinkResult) => cir?.diagnostics?.firstPathAmplitudes[k],
    ]),
  ),
  timeS: ({ track }) => track?.timeS,
  ...Object.fromEntries(
    [...'XYZ'].map((axis, k) => [`track${axis}M`, ({ track }: LinkResult) => track?.position[k]]),
  ),
};

const PATH_COLUMNS: Columns<Path> = {
  departureAzimuthDeg: (path) => path.departure?.azimuthDeg,
  departureElevationDeg: (path) => path.departure?.elevationDeg,
  arrivalAzimuthDeg: (path) => path.arrival?.azimuthDeg,
  arrivalElevationDeg: (path) => path.arrival?.elevationDeg,
  dopplerHz: (path) => path.dopplerHz,
};

const applying = <T>(columns: Columns<T>, items: T[]) =>
  Object.entries(columns).filter(([, valueOf]) => items.some((item) => valueOf(item) !== undefined));

/** The numbers that describe each link, by name, without those that the run does not have. */
export const linkColumns = (links: LinkResult[]) => applying(LINK_COLUMNS, links);
export const pathColumns = (paths: Path[]) => applying(PATH_COLUMNS, paths);

/** Whether the run says of its links if they converged. */
export const haveVerdicts = (links: LinkResult[]): boolean =>
  links.some(({ converged }) => converged !== undefined);

/** A link's pairs of elements. Without an array it has one, which is itself. */
export const elementsOf = (link: LinkResult): ElementSignal[] =>
  link.elements ?? [{ ...link, txElement: 0, rxElement: 0 }];

/** Sample `i` of an even grid, without the last digits that rounding adds. */
export const gridValue = (start: number, step: number, i: number): number =>
  Number((start + i * step).toFixed(12));

/** Null where there is no power. */
export const decibels = (power: number): number | null => (power > 0 ? 10 * Math.log10(power) : null);
