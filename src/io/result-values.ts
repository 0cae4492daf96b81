import type { LinkResult, Path } from '../result/link.ts';
import { STATISTIC_NAMES } from '../signal/types.ts';

/** Null has no value, and undefined does not apply to the run. */
type Value = number | null | undefined;
type Columns<T> = Record<string, (item: T) => Value>;

const RANGING = {
  rangeM: 'rangeM',
  rangeErrorM: 'errorM',
  firstPathDbm: 'firstPathDbm',
  totalDbm: 'totalDbm',
} as const;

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
};

const ANGLE_COLUMNS: Columns<Path> = {
  departureAzimuthDeg: (path) => path.departure?.azimuthDeg,
  departureElevationDeg: (path) => path.departure?.elevationDeg,
  arrivalAzimuthDeg: (path) => path.arrival?.azimuthDeg,
  arrivalElevationDeg: (path) => path.arrival?.elevationDeg,
};

const applying = <T>(columns: Columns<T>, items: T[]) =>
  Object.entries(columns).filter(([, valueOf]) => items.some((item) => valueOf(item) !== undefined));

/** The numbers that describe each link, by name, without those that the run does not have. */
export const linkColumns = (links: LinkResult[]) => applying(LINK_COLUMNS, links);
export const angleColumns = (paths: Path[]) => applying(ANGLE_COLUMNS, paths);

/** Sample `i` of an even grid, without the last digits that rounding adds. */
export const gridValue = (start: number, step: number, i: number): number =>
  Number((start + i * step).toFixed(12));

/** Null where there is no power. */
export const decibels = (power: number): number | null => (power > 0 ? 10 * Math.log10(power) : null);
