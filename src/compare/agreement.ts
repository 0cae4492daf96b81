import { distance } from '../math/vector.ts';
import type { LinkResult, Path } from '../result/link.ts';
import type { MapLayer } from '../result/map.ts';

/** How closely a run agrees with the same run on `cpu`. */
export interface Agreement {
  /** The share of the first realization's paths whose every point is within 1 mm of a path of the other's. */
  pathsWithin1mm: number;
  /** The share of the mean profile's energy that is in other bins: 0 for the same profile, 1 for no overlap. */
  profileDifference: number;
  /** Relative. */
  rmsDelaySpreadDifference: number;
  /** For the physical model, when something arrives in both. */
  pathGainDifferenceDb?: number;
}

export interface MapAgreement {
  /** The share of the cells whose path gain is within 0.1 dB of the other's, or missing from both. */
  cellsWithinTenthDb: number;
  /** RMS, over the cells that have a path gain in both. */
  pathGainDifferenceDb: number;
}

const MILLIMETRE = 1e-3;

function sharedPaths(ours: Path[], theirs: Path[]): number {
  const isTwin = (a: Path, b: Path) =>
    a.order === b.order && a.points.every((point, j) => distance(point, b.points[j]) < MILLIMETRE);
  let start = 0;
  // Both are by delay, so a twin is among the few of nearly the same length.
  return ours.filter((path) => {
    const slack = 2 * MILLIMETRE * (path.order + 1);
    while (start < theirs.length && theirs[start].lengthM < path.lengthM - 64 * MILLIMETRE) start++;
    for (let i = start; i < theirs.length && theirs[i].lengthM < path.lengthM + slack; i++)
      if (isTwin(path, theirs[i])) return true;
    return false;
  }).length;
}

export function agreementOf(link: LinkResult, reference: LinkResult): Agreement {
  const [ours, theirs] = [link.pdp.power, reference.pdp.power];
  let difference = 0;
  let total = 0;
  for (let bin = 0; bin < Math.max(ours.length, theirs.length); bin++) {
    difference += Math.abs((ours[bin] ?? 0) - (theirs[bin] ?? 0));
    total += (ours[bin] ?? 0) + (theirs[bin] ?? 0);
  }
  const paths = Math.max(link.paths.length, reference.paths.length);
  const [spread, referenceSpread] = [link, reference].map(({ stats }) => stats.rmsDelaySpreadNs ?? 0);
  return {
    pathsWithin1mm: paths === 0 ? 1 : sharedPaths(link.paths, reference.paths) / paths,
    profileDifference: total === 0 ? 0 : difference / total,
    rmsDelaySpreadDifference: Math.abs(spread - referenceSpread) / (Math.max(spread, referenceSpread) || 1),
    ...(typeof link.pathGainDb === 'number' &&
      typeof reference.pathGainDb === 'number' && {
        pathGainDifferenceDb: Math.abs(link.pathGainDb - reference.pathGainDb),
      }),
  };
}

export function mapAgreementOf(layer: MapLayer, reference: MapLayer): MapAgreement {
  let [alike, both, squares] = [0, 0, 0];
  layer.pathGainDb.forEach((ours, cell) => {
    const theirs = reference.pathGainDb[cell];
    if (ours === null || theirs === null) return void (alike += Number(ours === theirs));
    alike += Number(Math.abs(ours - theirs) <= 0.1);
    both++;
    squares += (ours - theirs) ** 2;
  });
  return {
    cellsWithinTenthDb: alike / layer.pathGainDb.length,
    pathGainDifferenceDb: Math.sqrt(squares / (both || 1)),
  };
}
