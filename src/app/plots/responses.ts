import type { LinkResult, Path } from '../../result/link.ts';
import { STATISTICS, type ChipTaps, type StatisticName, type Waveform } from '../../signal/types.ts';
import type { Curve } from '../state/overlays.ts';
import { excessNs, powerOf } from '../state/picking.ts';
import { decibels } from '../ui/format.ts';
import { decibelRange, delayRange, thinned, type Scale } from './profile.ts';
import { extent, seriesColour, type Axis, type PlotSpec, type Range, type Series } from './spec.ts';

const MOST_LABELS = 300;
/** Orders from this one up share a colour. */
const LAST_ORDER = 4;

/** The groups that paths are coloured by: the name of the colour, and the legend's text. */
const GROUPS = [
  ['order-0', 'No reflection'],
  ['order-1', '1'],
  ['order-2', '2'],
  ['order-3', '3'],
  [`order-${LAST_ORDER}`, `${LAST_ORDER} or more`],
  ['diffracted', 'Round an edge'],
];

export const pathColour = ({ kind, order }: Path): string =>
  kind === 'diffracted' ? kind : `order-${Math.min(order, LAST_ORDER)}`;

const delayAxis = (link: LinkResult): Axis => ({
  label: 'Excess delay',
  unit: 'ns',
  range: delayRange([link.pdp]),
});

const powers = ({ real, imaginary }: Pick<Waveform, 'real' | 'imaginary'>) =>
  real.map((value, i) => value ** 2 + imaginary[i] ** 2);

const above = (floorDb: number) => (power: number) => Math.max(decibels(power), floorDb);

/** A stem for each path, marked with its number of reflections. Real amplitudes keep their signs. */
export function amplitudeSpec(link: LinkResult, inDecibels: boolean): PlotSpec {
  const { paths } = link;
  const signed = paths.every(({ amplitude, amplitudeH }) => amplitude[1] === 0 && !amplitudeH);
  const strongest = Math.max(0, extent(paths.map(powerOf))[1]);
  const linear = (path: Path) => (signed ? path.amplitude[0] : Math.sqrt(powerOf(path)));
  const top = 1.18 * Math.sqrt(strongest) || 1;
  const bottom = signed ? Math.min(0, extent(paths.map(linear))[0]) - 0.12 * top : 0;
  const range: Range = inDecibels ? decibelRange([strongest], 60) : [bottom, top];
  const height = (path: Path) => (inDecibels ? above(range[0] - 5)(powerOf(path)) : linear(path));
  const counted = paths.some(({ kind }) => kind !== 'ray');
  const stems = ([colour, name]: string[]): Series => {
    const members = paths.filter((path) => pathColour(path) === colour);
    return {
      label: counted && members.length > 0 ? name : undefined,
      colour: counted ? colour : seriesColour(0),
      style: 'stems',
      x: members.map((path) => excessNs(path, link)),
      y: members.map(height),
    };
  };
  const labelled = counted ? paths.toSorted((a, b) => powerOf(b) - powerOf(a)).slice(0, MOST_LABELS) : [];
  return {
    x: delayAxis(link),
    y: { label: signed || inDecibels ? 'Amplitude' : 'Magnitude', unit: inDecibels ? 'dB' : 'linear', range },
    baseline: inDecibels ? range[0] : 0,
    series: GROUPS.map(stems),
    labels: labelled.map((path) => ({ x: excessNs(path, link), y: height(path), text: String(path.order) })),
  };
}

/** The waveform itself when it is real, and else its envelope. */
export function waveformSpec(link: LinkResult, inDecibels: boolean): PlotSpec {
  const { startNs, stepNs, real, imaginary } = link.waveform;
  const power = powers(link.waveform);
  const isReal = imaginary.every((value) => value === 0);
  const samples = thinned(power, 30_000);
  const range = inDecibels ? decibelRange([extent(power)[1]], 60) : undefined;
  const level = (i: number) =>
    range ? above(range[0] - 1)(power[i]) : isReal ? real[i] : Math.sqrt(power[i]);
  return {
    x: { ...delayAxis(link), label: 'Excess time' },
    y: { label: isReal ? 'Signal' : 'Envelope', unit: inDecibels ? 'dB' : '1/√ns', range },
    series: [
      {
        colour: seriesColour(0),
        style: 'thin',
        x: samples.map((i) => startNs + i * stepNs),
        y: samples.map(level),
      },
    ],
  };
}

export function frequencySpec(curves: Curve[], { inDecibels, normalise }: Scale): PlotSpec {
  const responses = curves.flatMap(({ frequencyResponse: response, label, colour }) => {
    if (!response) return [];
    const power = powers(response);
    const gain = normalise ? 1 / (extent(power)[1] || 1) : 1;
    return [{ ...response, label, colour, power: power.map((value) => value * gain) }];
  });
  const range = inDecibels
    ? decibelRange(
        responses.map(({ power }) => extent(power)[1]),
        40,
      )
    : undefined;
  return {
    x: { label: 'Frequency', unit: 'GHz' },
    y: { label: '|H|', unit: inDecibels ? 'dB' : 'linear', range },
    series: responses.map(({ startGhz, stepGhz, power, label, colour }) => {
      const samples = thinned(power);
      return {
        label,
        colour,
        style: 'thin',
        x: samples.map((i) => startGhz + i * stepGhz),
        y: samples.map((i) => (range ? above(range[0] - 1)(power[i]) : Math.sqrt(power[i]))),
      };
    }),
  };
}

/** The cumulative distribution of a statistic over the realizations. */
export function distributionSpec(curves: Curve[], name: StatisticName): PlotSpec {
  const { label, unit } = STATISTICS[name];
  return {
    x: { label, unit },
    y: { label: 'Realizations below', unit: '%', range: [0, 103] },
    series: curves.flatMap(({ distributions, label: title, colour }): Series[] => {
      const quantiles = distributions?.[name]?.quantiles ?? [];
      // A count can have equal quantiles, and a curve one value at each x.
      const points = quantiles
        .map((x, i) => [x, (100 * i) / (quantiles.length - 1)])
        .filter(([x], i) => x !== quantiles[i + 1]);
      const [x, y] = [0, 1].map((axis) => points.map((point) => point[axis]));
      return x.length > 0 ? [{ label: title, colour, style: 'marked', x, y }] : [];
    }),
  };
}

/** The taps that the chip reports, from a little before its first path. */
export function tapsSpec(cir: ChipTaps, inDecibels: boolean): PlotSpec {
  const power = powers(cir);
  const first = cir.firstPathIndex;
  const floor = 10 * Math.floor(cir.noiseDbm / 10) - 10;
  return {
    x: {
      label: 'Tap',
      range: first === null ? undefined : [first - 30, Math.min(first + 170, power.length)],
    },
    y: inDecibels
      ? { label: 'Power', unit: 'dBm', range: [floor, decibelRange([extent(power)[1]], 0)[1] + 5] }
      : { label: 'Magnitude', unit: '√mW' },
    series: [
      {
        colour: seriesColour(0),
        x: power.map((_, i) => i),
        y: power.map(inDecibels ? above(floor - 1) : Math.sqrt),
      },
    ],
    markers: first === null ? [] : [{ x: first, text: 'first path' }],
  };
}
