import { linePlot, type Series } from '../../src/io/plot/lines.ts';
import { TARGETS } from '../../src/measure/calibration/targets.ts';
import type { Calibration, Target } from '../../src/measure/calibration/types.ts';
import type { ValidationContext } from '../context.ts';
import type { Row, Scores } from './scores.ts';

export const PLOT_SIZE = { width: 460, height: 400 };
const WORDS: Record<Target, string> = {
  spread: 'delay spread',
  range: 'range',
  profile: 'profile',
  gain: 'path gain',
  level: 'level',
  firstPath: 'first path',
};

const shown = (target: Target, error: number) => error.toFixed(target === 'range' ? 3 : 2);
const withUnit = (target: Target, error: number) => `${shown(target, error)} ${TARGETS[target].unit}`;
const targetsIn = <T extends Target>({ errors }: Row<T>) => Object.keys(errors) as T[];

/** A Markdown table of mean absolute errors, with one more column of the caller's. */
function errorTable<T extends Target>(
  rows: Row<T>[],
  title: string,
  cellOf: (row: Row<T>) => string,
): string {
  const targets = targetsIn(rows[0]);
  const header = [
    'Prediction',
    ...targets.map(
      (target) => `${WORDS[target].replace(/^./, (first) => first.toUpperCase())}, ${TARGETS[target].unit}`,
    ),
    title,
  ];
  const lines = rows.map((row) => [
    row.name + (row.undetected > 0 ? ` (${row.undetected} undetected)` : ''),
    ...targets.map((target) => shown(target, row.errors[target])),
    cellOf(row),
  ]);
  return [header, header.map(() => '---'), ...lines].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

function losses<T extends Target>(row: Row<T>, { constant, line }: Scores<T>): string {
  const parts = [constant, line].flatMap(({ name, errors }) => {
    const lost = targetsIn(row).filter((target) => row.errors[target] >= errors[target]);
    return lost.length > 0
      ? [
          `to the ${name.toLowerCase()} on ${new Intl.ListFormat('en-GB').format(lost.map((target) => WORDS[target]))}`,
        ]
      : [];
  });
  return `${row.name}, the model ${parts.length > 0 ? `loses ${parts.join('; and ')}` : 'beats both baselines throughout'}.`;
}

function fitted({ parameters }: Calibration): string {
  const short = (value: number) => +value.toPrecision(Math.abs(value) < 10 ? 2 : 3);
  const values = parameters.map(
    ({ name, before, after }) => `\`${name}\` ${short(after)} (from ${short(before)})`,
  );
  return `Fitted to all links: ${values.join(', ')}.`;
}

/** A building's part of docs/validation.md. `others` are further models. */
export function summaryOf<T extends Target>(
  scores: Scores<T>,
  calibration: Calibration,
  column: { title: string; cellOf: (row: Row<T>) => string },
  others: Row<T>[] = [],
): string {
  const { asItComes, calibrated, constant, line } = scores;
  return [
    errorTable([asItComes, calibrated, constant, line, ...others], column.title, column.cellOf),
    `${losses(asItComes, scores)} ${losses(calibrated, scores)}`,
    fitted(calibration),
  ].join('\n\n');
}

/** Reports whether the calibrated errors are within these aims, and checks that every link was predicted. */
export function reportAims<T extends Target>(
  { calibrated }: Scores<T>,
  aims: Partial<Record<T, number>>,
  { check, target }: ValidationContext,
): void {
  check('every held-out link has a range', calibrated.undetected === 0, `${calibrated.undetected} have none`);
  for (const [name, aim] of Object.entries(aims) as [T, number][]) {
    const error = calibrated.errors[name];
    target(
      `calibrated, ${WORDS[name]} within ${aim} ${TARGETS[name].unit}`,
      error <= aim,
      withUnit(name, error),
    );
  }
}

/** Reports whether a row beats a baseline on each of these. */
export function reportWins<T extends Target>(
  row: Row<T>,
  baseline: Row<T>,
  names: T[],
  record: ValidationContext['check'],
): void {
  for (const name of names) {
    record(
      `${row.name} beats ${baseline.name} on ${WORDS[name]}`.toLowerCase(),
      row.errors[name] < baseline.errors[name],
      `${withUnit(name, row.errors[name])}, against ${shown(name, baseline.errors[name])}`,
    );
  }
}

export function scatterPlot<T extends Target>(
  { measured, calibrated, line }: Scores<T>,
  target: T,
  title: string,
) {
  const x = measured[target].map((values) => values![0]);
  const series = [calibrated, line].map(({ name, values }): Series => ({
    label: name,
    x,
    y: values[target].map((link) => link?.[0] ?? null),
    style: 'points',
  }));
  const ends = [Math.min(...x), Math.max(...x)];
  return linePlot({
    ...PLOT_SIZE,
    title,
    x: { label: 'Measured' },
    y: { label: 'Predicted, held out' },
    series: [...series, { x: ends, y: ends, colour: 0x8a8f99 }],
  });
}
