import { linePlot, type Series } from '../../src/io/plot/lines.ts';
import { energyBetween, leadingEdgeNs } from '../../src/measure/calibration/targets.ts';
import type { Observation } from '../../src/measure/calibration/types.ts';
import { mean } from '../../src/measure/numeric.ts';
import type { Profile } from '../../src/signal/types.ts';
import { leastSquaresLine } from '../measured/regression.ts';
import { PLOT_SIZE } from '../measured/report.ts';

const TAIL_NS = { from: 15, to: 80 };
const FIRST_SHOWN_NS = -3;

/** The energy in each nanosecond from `fromNs` after the leading edge, as a share of the first 80 ns. */
function alignedShares(pdp: Profile, fromNs: number): number[] {
  const edgeNs = leadingEdgeNs(pdp);
  const total = energyBetween(pdp, -Infinity, edgeNs + TAIL_NS.to) || 1;
  return Array.from(
    { length: TAIL_NS.to - fromNs },
    (_, i) => energyBetween(pdp, edgeNs + fromNs + i, edgeNs + fromNs + i + 1) / total,
  );
}

/** The mean over the links of `alignedShares`, in dB. */
function meanProfileDb(links: Observation[], fromNs: number): number[] {
  const shares = links.flatMap(({ pdp }) => (pdp ? [alignedShares(pdp, fromNs)] : []));
  return shares[0].map((_, i) => 10 * Math.log10(mean(shares.map((link) => link[i]))! + 1e-12));
}

/** The 1/e time of a straight line through the mean profile's tail. */
export function tailDecayNs(links: Observation[]): number {
  const levels = meanProfileDb(links, TAIL_NS.from);
  const line = leastSquaresLine(
    levels.map((_, i) => [i]),
    levels,
  );
  return 10 / Math.LN10 / (line([0]) - line([1]));
}

export function profilePlot(curves: { name: string; predicted?: Observation[] }[]) {
  const series = curves.map(({ name, predicted = [] }): Series => {
    const y = meanProfileDb(predicted, FIRST_SHOWN_NS);
    return { label: name, x: y.map((_, i) => FIRST_SHOWN_NS + i + 0.5), y };
  });
  return linePlot({
    ...PLOT_SIZE,
    title: 'Mean profile (dB of the energy per ns)',
    x: { label: 'Delay from the leading edge (ns)' },
    y: { label: 'Share', min: -50, max: 0 },
    series,
  });
}
