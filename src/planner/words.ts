// The sentences that the command line, the app and the report share.
import type { AnchorScore, Assessment, Cause, Requirement, WorstPlace } from './types.ts';

/** Rounded down, so that a share that misses its mark never reads as if it met it. */
export const percent = (share: number): string => `${Math.floor(1000 * share + 1e-6) / 10}%`;

export const length = (metres: number): string =>
  metres < 0.995
    ? `${Number((100 * metres).toFixed(metres < 0.0995 ? 1 : 0))} cm`
    : `${Number(metres.toFixed(1))} m`;

export const errorText = (metres: number | null): string =>
  metres === null ? 'no position' : length(metres);

export const areaText = (m2: number): string => `${Number(m2.toFixed(m2 < 10 ? 2 : 0))} m²`;

export const anchorCount = (count: number): string => `${count} anchor${count === 1 ? '' : 's'}`;

export const placeText = ({ x, y, zone }: Pick<WorstPlace, 'x' | 'y' | 'zone'>): string =>
  `${zone ? `${zone}, at ` : ''}(${x.toFixed(1)}, ${y.toFixed(1)})`;

export const RANGING_NAMES: Record<Requirement['ranging'], string> = {
  twr: 'Two-way ranging',
  tdoa: 'Time difference, clocks by radio',
  'tdoa-wired': 'Time difference, clocks by wire',
};

export const CAUSE_NAMES: Record<Cause, string> = {
  coverage: 'Too few anchors are heard',
  geometry: 'The anchors lie in poor directions',
  ranges: 'Ranges are too far out',
};

export const clockText = ({ clock }: AnchorScore): string | undefined =>
  clock && (clock.hops === undefined ? 'Cannot keep time' : (clock.from ?? 'Master'));

const allowed = ({ withinM, zones }: Requirement) =>
  zones.some((zone) => (zone.withinM ?? withinM) !== withinM) ? "each zone's limit" : length(withinM);

export function requirementText(requirement: Requirement): string {
  const { confidence, share, zones } = requirement;
  const where = zones.length > 1 ? 'every zone' : zones.length > 0 ? 'the zone' : 'the floor';
  return `positions within ${allowed(requirement)}, ${percent(confidence)} of the time, over ${percent(share)} of ${where}.`;
}

export function verdictText({ passShare, requirement, anchors }: Assessment): string {
  const where = ['the floor', 'the zone'][requirement.zones.length] ?? "the zones' area";
  return `With ${anchorCount(anchors.length)}, ${percent(passShare)} of ${where} is within ${allowed(requirement)}.`;
}
