import { InputError } from '../../core/errors.ts';
import { quoted } from '../../core/messages.ts';
import { axisOf, delayUnitOf, isClock } from './axis.ts';
import { type Column, having, nameOf, type Sheet, wordsOf } from './columns.ts';
import { directionOf, middle, rises, shareOf } from './evidence.ts';
import { familiesOf, type Family, isMadeUp, LEAST_TAPS, numbered } from './families.ts';
import { readLong } from './long.ts';
import { readOwnTable } from './own.ts';
import { rangeChoices, rangeColumnsOf, readRangeTable } from './range-table.ts';
import { AmbiguityError, layoutChoices, type Reading } from './reading.ts';
import { frequencyOf, readSweepTable } from './sweep-table.ts';
import type { Measured } from './types.ts';
import { hintOf, restoreSigns } from './values.ts';
import { readWide } from './wide.ts';

/** What a sheet holds, and words that follow "a table". */
export type Contents = { what: string } & Pick<Measured, 'series' | 'ranges'>;

const SPAN = /^(\d+)(?:-(\d*))?$/;
export const isSpan = (columns: string): boolean => SPAN.test(columns);

/** Sets aside the columns of values that the user did not choose, and those of text. */
function keepChosen(sheet: Sheet, { settings, warn, fileName }: Reading): void {
  const candidates = having(sheet, 'value', 'real', 'imaginary');
  for (const column of candidates) {
    if (
      !column.values.every(Number.isNaN) ||
      sheet.lines.some((_, row) => /^[-+−–.,]*\d[\d.,e+\s-]*$/i.test(column.cell(row)))
    )
      continue;
    column.role = 'ignored';
    if (candidates.length < LEAST_TAPS && !/^(anchor|addr|mac|responder|initiator)/.test(column.words)) {
      warn(`${fileName}: ${quoted(nameOf(column))} holds no numbers, and was left out.`);
    }
  }
  if (!settings.columns) return;
  const span = SPAN.exec(settings.columns);
  const wanted = ` ${wordsOf(settings.columns)} `;
  const isChosen = ({ index, words }: Column) =>
    span
      ? index + 1 >= Number(span[1]) && index < (span[2] === '' ? Infinity : Number(span[2] ?? span[1]))
      : ` ${words} `.includes(wanted);
  if (!candidates.some(isChosen))
    throw new InputError(fileName, `has no values in the columns ${quoted(settings.columns)}.`);
  const isUntitledAxis = (column: Column) =>
    column.index === 0 &&
    !column.title &&
    rises(column.values) &&
    candidates.filter(isChosen).length < LEAST_TAPS;
  for (const column of candidates) if (!isChosen(column) && !isUntitledAxis(column)) column.role = 'ignored';
}

/** Whether the families of columns run along the taps, so that each row is a frame. */
function isWide(sheet: Sheet, families: Family[], { settings, note }: Reading): boolean {
  if (settings.layout) return settings.layout === 'rows';
  if (families.length === 0 || frequencyOf(sheet)) return false;
  const [{ stem, columns, imaginary }] = families;
  const isDelay = (column: Column) => rises(column.values) && delayUnitOf(column) && !isClock(column);
  const namesTaps =
    hintOf(stem) || imaginary || columns[0].role === 'real' || /\b(sample|bin|ns)\b/.test(stem);
  const delays = having(sheet, 'delay').filter(isDelay);
  // Links of very different strengths make a peak along each row too, so a title that is sure wins.
  if (delays.some(({ words }) => !namesTaps || /delay|tau|τ/.test(words)) || /\blink\b/.test(stem))
    return false;
  if (
    having(sheet, 'index').some(
      ({ words, values }) => /^(tap|bin)/.test(words) && values.length > 1 && rises(values),
    )
  )
    return false;
  const isSmallTable = sheet.lines.length < LEAST_TAPS && columns.length < 32;
  if (isSmallTable && !namesTaps && columns[0].title) return false;
  const direction = directionOf(
    columns.map(({ values }, k) =>
      imaginary ? values.map((part, row) => Math.hypot(part, imaginary[k].values[row])) : values,
    ),
  );
  if (direction) {
    if (direction === 'rows' && !namesTaps) note('the peaks run along the rows');
    return direction === 'rows';
  }
  if (having(sheet, 'firstPath', 'preamble').length > 0) return true;
  if (having(sheet, 'delay').some(({ values }) => rises(values)) && !namesTaps) return false;
  if (delays.length > 0) return false;
  if (namesTaps) return true;
  if (!isMadeUp(stem)) return false;
  throw new AmbiguityError(
    sheet.place(),
    `has ${sheet.lines.length} rows of ${columns.length} numbers, and no peak shows which way its frames run. Give --layout rows|columns|links.`,
    layoutChoices(['rows', 'columns', 'links']),
  );
}

/** Refuses steady readings, which are more likely ranges than a channel. */
function refuseSteady(sheet: Sheet, { settings }: Reading): void {
  const columns = having(sheet, 'value');
  if (
    settings.values ||
    sheet.lines.length < LEAST_TAPS ||
    columns.length === 0 ||
    having(sheet, 'imaginary').length > 0
  )
    return;
  const isSteady = ({ values, words, unit }: Column) =>
    !hintOf(words) &&
    !unit &&
    shareOf([values], (value) => Math.abs(value / middle(values.subarray(0, 9)) - 1) < 0.2) === 1;
  if (!columns.every(isSteady)) return;
  throw new AmbiguityError(
    sheet.place(),
    'has steady numbers with no echo in them. If they are ranges, give --range-unit m|cm|mm|ft.',
    rangeChoices(),
  );
}

/** Decides what a sheet holds and how it is laid out, and reads it. */
export function readSheet(sheet: Sheet, reading: Reading): Contents {
  const own = readOwnTable(sheet, reading);
  if (own) return own;
  keepChosen(sheet, reading);
  const families = familiesOf(sheet);
  for (const { columns, imaginary } of families) {
    if (imaginary)
      restoreSigns(
        [...columns, ...imaginary].map(({ values }) => values),
        reading,
      );
  }
  const ranges = rangeColumnsOf(sheet, reading);
  const areRanges = families.every(
    ({ columns, stem }) =>
      ranges.includes(columns[0]) ||
      (stem === '' && columns[0].title && Number.isNaN(numbered(columns[0]).number)),
  );
  if (ranges.length > 0 && areRanges && !reading.settings.layout && !frequencyOf(sheet)) {
    return { what: 'of ranges', series: [], ranges: readRangeTable(sheet, ranges, reading) };
  }
  if (isWide(sheet, families, reading)) {
    if (families.length > 0) return readWide(sheet, families, reading);
    throw new InputError(sheet.place(), `a frame on a row needs at least ${LEAST_TAPS} taps.`);
  }
  const frequency = frequencyOf(sheet);
  if (frequency) return readSweepTable(sheet, frequency, reading);
  const axis = axisOf(sheet);
  if (!axis.delay || !delayUnitOf(axis.delay)) refuseSteady(sheet, reading);
  return readLong(sheet, axis, reading);
}
