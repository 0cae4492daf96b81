import { linePlot, type Series } from '../../src/io/plot/lines.ts';
import { writePng } from '../../src/io/plot/png.ts';
import { decibels } from '../../src/io/result-values.ts';
import type { Calibration, Observation } from '../../src/measure/calibration/types.ts';
import { median } from '../../src/measure/numeric.ts';
import { type Comparison, meanShares, type Row, SCORED, type Scored, targetsOf } from './compare.ts';

const CREDIT = 'Measurements: Marcin Kolakowski (2021), doi 10.5281/zenodo.4742391, CC BY 4.0';
const SIZE = { width: 620, height: 480 };
const SHOWN_NS = { from: -3, to: 80 };
/** Above this the chip's estimate of the level saturates. */
const UNSATURATED_DBM = -85;
const WORDS = { spread: 'delay spread', range: 'range', profile: 'profile' };

const table = (header: string[], rows: string[][]) =>
  [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');

const valueOf = (values: Row['values'], quantity: Scored, link: number) =>
  values[quantity][link]?.[0] ?? null;

/** The links by the calibrated model's error, the worst first. */
function byError({ links, measured, rows }: Comparison, quantity: Scored): number[] {
  const error = (i: number) =>
    Math.abs((valueOf(rows.calibrated.values, quantity, i) ?? 1e9) - (valueOf(measured, quantity, i) ?? 0));
  return [...links.keys()].sort((a, b) => error(b) - error(a));
}

function verdict({ name, errors }: Row, constant: Row): string {
  const lost = SCORED.filter((quantity) => errors[quantity] >= constant.errors[quantity]);
  const won = SCORED.filter((quantity) => !lost.includes(quantity));
  const list = (quantities: Scored[]) =>
    quantities
      .map((quantity) => WORDS[quantity])
      .join(', ')
      .replace(/, (?=[^,]*$)/, ' and ');
  const parts = [
    lost.length > 0 && `loses to the constant on ${list(lost)}`,
    won.length > 0 && `beats ${lost.length > 0 ? 'it' : 'the constant'} on ${list(won)}`,
  ];
  return `${name}, ${parts.filter(Boolean).join(', and ')}.`;
}

function scores(comparison: Comparison): string {
  const { rows, links, decayNs } = comparison;
  const lines = Object.values(rows).map(({ name, errors, undetected, decayNs: decay }) => [
    name,
    errors.spread.toFixed(2),
    errors.range.toFixed(3) + (undetected ? ` (${undetected} not detected)` : ''),
    errors.profile.toFixed(1),
    decay?.toFixed(1) ?? '',
  ]);
  return [
    table(
      ['Model', 'Delay spread error, ns', 'Range error, m', 'Profile error, dB', 'Tail decay, ns'],
      [...lines, [`Measured, ${links.length} links`, '', '', '', decayNs.toFixed(1)]],
    ),
    [
      `- The model ${verdict(rows.calibrated, rows.constant)}`,
      `- The model ${verdict(rows.physical, rows.constant)}`,
      `- The paper's model ${verdict(rows.bridge, rows.constant)}`,
      `- The paper's model ${verdict(rows.bridgeCalibrated, rows.constant)}`,
    ].join('\n'),
    table(
      ['Target for physical, calibrated', 'Result', 'Met'],
      targetsOf(comparison).map(({ name, met, detail }) => [name, detail, met ? 'Yes' : '**No**']),
    ),
  ].join('\n\n');
}

function parameters({ physical, bridge }: Comparison): string {
  const short = (value: number) => String(+value.toPrecision(2));
  const linesOf = (model: string, calibration: Calibration) =>
    calibration.parameters.map(({ name, before, after, byFold }) => [
      model,
      `\`${name}\``,
      short(before),
      short(after),
      byFold.map(short).join(', '),
    ]);
  return table(
    ['Model', 'Parameter', 'Start', 'Fitted to all links', 'In the folds'],
    [...linesOf('physical', physical), ...linesOf('bbbm', bridge)],
  );
}

function misses(comparison: Comparison): string {
  const { links, measured, rows } = comparison;
  const worst = (quantity: Scored, digits: number, unit: string) =>
    byError(comparison, quantity)
      .slice(0, 3)
      .map((i) => {
        const [predicted, found] = [rows.calibrated.values, measured].map(
          (values) => valueOf(values, quantity, i)?.toFixed(digits) ?? 'none',
        );
        return `link ${links[i].name} (${predicted} ${unit} for a measured ${found})`;
      })
      .join(', ');
  const excess = links.flatMap(({ totalDbm = 0 }, i) => {
    const predicted = rows.calibrated.predicted?.[i].totalDbm;
    return totalDbm < UNSATURATED_DBM && predicted !== undefined ? [predicted - totalDbm] : [];
  });
  return [
    `- The worst held-out delay spreads are ${worst('spread', 1, 'ns')}.`,
    `- The worst ranges, as the excess over the distance, are ${worst('range', 2, 'm')}.`,
    `- The predicted level is a median ${median(excess)?.toFixed(0)} dB above the chip's, on the ${excess.length} links below ${UNSATURATED_DBM} dBm, where the chip does not saturate.`,
  ].join('\n');
}

/** The parts of docs/validation.md that hold figures, by name. */
export const sectionsOf = (comparison: Comparison): Record<string, string> => ({
  scores: scores(comparison),
  parameters: parameters(comparison),
  misses: misses(comparison),
});

function scatter(
  { links, measured, rows }: Comparison,
  quantity: Scored,
  title: string,
  min: number,
  max: number,
) {
  const along = (values: Row['values']) => links.map((_, i) => valueOf(values, quantity, i));
  const x = along(measured).map((value) => value ?? 0);
  const series = [rows.calibrated, rows.physical, rows.bridgeCalibrated].map(({ name, values }): Series => ({
    label: name,
    x,
    y: along(values),
    style: 'points',
  }));
  const diagonal: Series = { x: [min, max], y: [min, max], colour: 0x8a8f99 };
  return linePlot({
    ...SIZE,
    title,
    x: { label: 'Measured', min, max },
    y: { label: 'Predicted' },
    series: [...series, diagonal],
  });
}

function profiles({ links, rows }: Comparison, title: string, chosen: number[]) {
  const curve = (label: string, all: Observation[] = []): Series => {
    const shares = meanShares(
      chosen.map((i) => all[i]),
      SHOWN_NS.from,
      SHOWN_NS.to,
    );
    return { label, x: shares.map((_, i) => SHOWN_NS.from + i + 0.5), y: shares.map(decibels) };
  };
  const models = [rows.calibrated, rows.physical, rows.bridgeCalibrated].map(({ name, predicted }) =>
    curve(name, predicted),
  );
  return linePlot({
    ...SIZE,
    title,
    x: { label: 'Delay from the leading edge (ns)' },
    y: { label: 'Share of the energy per ns (dB)', min: -55, max: 0 },
    series: [...models, { ...curve('measured', links), colour: 0x1f2430 }],
  });
}

/** PNG files by name. */
export function plotsOf(comparison: Comparison): Record<string, Uint8Array> {
  const order = byError(comparison, 'spread');
  const one = (kind: string, i: number) =>
    profiles(comparison, `Link ${comparison.links[i].name}: the ${kind} delay spread`, [i]);
  const options = { columns: 2, caption: CREDIT };
  return {
    'apartment-links.png': writePng(
      [
        scatter(comparison, 'spread', 'RMS delay spread (ns)', 2, 14),
        scatter(comparison, 'range', 'Range less distance (m)', 0, 1.5),
      ],
      options,
    ),
    'apartment-profiles.png': writePng(
      [
        profiles(comparison, 'Mean of all links', order),
        one('best', order[order.length - 1]),
        one('median', order[order.length >> 1]),
        one('worst', order[0]),
      ],
      options,
    ),
  };
}
