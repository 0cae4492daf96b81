import type { Profile } from '../../signal/types.ts';
import type { Curve } from '../state/overlays.ts';
import { decibels } from '../ui/format.ts';
import { extent, type PlotSpec, type Range, type Series } from './spec.ts';

/** How far below its peak a profile is drawn. */
const DEPTH_DB = 60;
/** A longer profile is drawn by the strongest bin in each stretch. */
const MOST_POINTS = 8000;

export interface Scale {
  inDecibels: boolean;
  normalise: boolean;
}

const peakOf = ({ power }: Profile) => Math.max(0, extent(power)[1]);

/** Limits in round decibels, which therefore hold still while an antenna is dragged. */
export function decibelRange(peaks: number[], depthDb: number): Range {
  const [least, most] = extent(peaks.filter((peak) => peak > 0).map(decibels));
  if (least > most) return [-depthDb, 0];
  return [10 * Math.ceil(least / 10 - 1e-6) - depthDb, 5 * Math.ceil(most / 5 - 1e-6) + 5];
}

/** The indices to draw of a long list: that of the largest magnitude in each stretch. */
export function thinned(values: number[], most = MOST_POINTS): number[] {
  const stretch = Math.ceil(values.length / most);
  const kept: number[] = [];
  values.forEach((value, i) => {
    if (i % stretch === 0) kept.push(i);
    else if (Math.abs(value) > Math.abs(values[kept[kept.length - 1]])) kept[kept.length - 1] = i;
  });
  return kept;
}

/** The delays that hold everything within the plot's depth of the peak, with a round end. */
export function delayRange(profiles: Profile[]): Range {
  const ends = profiles.map((pdp) => {
    const floor = peakOf(pdp) * 10 ** (-DEPTH_DB / 10);
    return pdp.startNs + pdp.stepNs * (pdp.power.findLastIndex((power) => power > floor) + 1);
  });
  const last = Math.max(10, ...ends);
  const step = last > 100 ? 20 : 10;
  const end = step * Math.ceil(last / step);
  return [-0.025 * end, end];
}

function seriesOf({ pdp, label, colour }: Curve, gain: number, level: (power: number) => number): Series {
  const { startNs, stepNs, power, standardError } = pdp;
  const bins = thinned(power);
  const edge = (side: number) => bins.map((i) => level(gain * (power[i] + side * (standardError?.[i] ?? 0))));
  return {
    label,
    colour,
    style: bins.length > 300 ? 'thin' : 'line',
    x: bins.map((i) => startNs + (i + 0.5) * stepNs),
    y: edge(0),
    band: standardError && { low: edge(-1), high: edge(1) },
  };
}

export function profileSpec(curves: Curve[], { inDecibels, normalise }: Scale, markedNs: number[]): PlotSpec {
  const peaks = curves.map(({ pdp }) => peakOf(pdp));
  const gains = peaks.map((peak) => (normalise && peak > 0 ? 1 / peak : 1));
  const tops = peaks.map((peak, i) => peak * gains[i]);
  const range: Range = inDecibels ? decibelRange(tops, DEPTH_DB) : [0, 1.1 * Math.max(0, ...tops) || 1];
  const level = (power: number) =>
    inDecibels ? Math.max(decibels(Math.max(power, 0)), range[0] - 3) : Math.max(power, 0);
  return {
    x: { label: 'Excess delay', unit: 'ns', range: delayRange(curves.map(({ pdp }) => pdp)) },
    y: {
      label: normalise ? 'Over the peak' : 'Bin energy',
      unit: inDecibels ? 'dB' : 'linear',
      range,
    },
    series: curves.map((curve, i) => seriesOf(curve, gains[i], level)),
    markers: markedNs.map((x) => ({ x, text: String(x) })),
  };
}
