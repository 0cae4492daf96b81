import { InputError } from '../../core/errors.ts';
import { checkLimit } from '../../scene/limits.ts';
import { type Axis, commonStep, delaysOf, isTitled } from './axis.ts';
import { allRows, having, linksOf, type Sheet } from './columns.ts';
import { areAlike } from './evidence.ts';
import { isMadeUp, numbered } from './families.ts';
import { frameMaker } from './frame.ts';
import { framesIn } from './parting.ts';
import type { Reading } from './reading.ts';
import { powersIn, type Signal, signalsOf, tapsIn } from './signals.ts';
import { MEASURED_LIMITS, type Series } from './types.ts';
import { hintOf, KIND_WORDS, magnitudesOf } from './values.ts';

/** Whether signals side by side are frames of one link, rather than a link each. */
function areFrames(sheet: Sheet, signals: Signal[], axis: Axis, { settings, note }: Reading): boolean {
  if (settings.layout) return settings.layout === 'columns';
  const stems = new Set(signals.map(({ columns }) => numbered(columns[0]).stem));
  const [stem] = stems;
  if (signals.length < 2 || stems.size > 1) return false;
  if (/\b(frame|snapshot|realization|packet)\b/.test(stem)) return true;
  if (isTitled(axis.delay) || !(isMadeUp(stem) || hintOf(stem) || signals[0].columns[0].role === 'real'))
    return false;
  const alike = areAlike(signals.map((signal) => magnitudesOf(tapsIn(sheet, signal, allRows(sheet)))));
  note(alike ? 'one link, since the columns are alike' : 'a link in each column, since they differ');
  return alike;
}

/** Reads a sheet that has a tap on each row. */
export function readLong(sheet: Sheet, axis: Axis, reading: Reading): { what: string; series: Series[] } {
  const { fileName } = reading;
  const signals = signalsOf(sheet, axis, reading);
  const links = linksOf(sheet);
  if (links.size === sheet.lines.length) {
    throw new InputError(fileName, 'has one row for each link, and a profile needs a row for each delay.');
  }
  const sideBySide = areFrames(sheet, signals, axis, reading);
  const sets = sideBySide ? [signals] : signals.map((signal) => [signal]);
  checkLimit(links.size * sets.length, MEASURED_LIMITS.series, 'links', fileName);
  const frameOf = frameMaker(sheet);

  function seriesOf(name: string, rows: number[], set: Signal[]): Series {
    const runs = framesIn(sheet, axis, rows, () => magnitudesOf(tapsIn(sheet, set[0], rows)), reading);
    if ((runs?.length ?? 1) > 1 || set.length > 1 || having(sheet, 'frame', 'firstPath').length > 0) {
      const frames = (runs ?? [rows]).flatMap((run) =>
        set.map((signal) => frameOf(tapsIn(sheet, signal, run), run[0], axis.index?.values[run[0]] ?? 0)),
      );
      return { kind: 'frames', name, stepNs: commonStep(sheet, axis, runs ?? [rows], reading), frames };
    }
    const power = powersIn(sheet, set[0], rows);
    const delayNs = delaysOf(sheet, axis, rows, reading).slice(0, power.length);
    return { kind: 'power', name, delayNs, power, timed: axis.delay !== undefined };
  }

  const series = [...links].flatMap(([key, rows]) =>
    sets.map((set) =>
      seriesOf([key, sets.length > 1 && set[0].name].filter(Boolean).join(' ') || reading.name, rows, set),
    ),
  );
  const kinds = [...new Set(signals.map(({ kind }) => KIND_WORDS[kind]))].join(' and ');
  const frames = sideBySide && signals.length > 1 ? ', with a frame in each column' : '';
  return { what: `of ${kinds} by ${axis.delay ? 'delay' : 'tap'}${frames}`, series };
}
