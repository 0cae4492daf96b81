import { groupBy } from '../../core/groups.ts';
import { InputError } from '../../core/errors.ts';
import { quoted } from '../../core/messages.ts';
import type { Vec3 } from '../../math/vector.ts';
import { checkLimit } from '../../scene/limits.ts';
import { allRows, type Column, having, nameOf, numbersOf, type Sheet, unitAmong } from './columns.ts';
import { middle, peakRatio, rises } from './evidence.ts';
import {
  AmbiguityError,
  METRES_PER_RANGE_UNIT,
  RANGE_UNITS,
  type RangeUnit,
  type Reading,
} from './reading.ts';
import { isSteady, peakOf } from './signals.ts';
import { MEASURED_LIMITS, type RangeSeries } from './types.ts';
import { hintOf, isInDecibels } from './values.ts';

const RANGE_WORD = /\b(ranges?|ranging|distances?|dist|rng)\b/;
const ANCHOR_TITLE = /^(anchor|anc|an|a|d|r) \d+( (mm|cm|m|ft))?$/;
const NOT_MEASURED =
  /\b([xyz]|sd|std|stdev|var|err|error|true|truth|gt|real|actual|ref|reference|quality|height|bias|offset|count|num|number)\b/;
const ANCHOR_KEY = /^(anchor|tx|responder|address|addr|mac|id|name|link)( (id|name|address|addr))?$/;
const TAG_KEY = /^(tag|rx|initiator)( (id|name|address|addr))?$/;

const LIKELY_M = [0.05, 500];

const unitOf = (column: Column) => unitAmong(column, RANGE_UNITS) as RangeUnit | undefined;

/** The columns of ranges, if the sheet is a log of them. Taps often have a range beside them, and then it is not. */
export function rangeColumnsOf(sheet: Sheet, { settings }: Reading): Column[] {
  const values = having(sheet, 'value').filter(({ words }) => !NOT_MEASURED.test(words));
  const titled = values.filter((column) => RANGE_WORD.test(column.words));
  const likely =
    titled.length > 0
      ? titled
      : values.filter(
          (column) => unitOf(column) || (ANCHOR_TITLE.test(column.words) && peakRatio(column.values) < 6),
        );
  if (settings.rangeUnit)
    return likely.length > 0 ? likely : values.filter((column) => column.title || !rises(column.values));
  const isProfile = (column: Column) =>
    !likely.includes(column) &&
    !isSteady(column) &&
    peakOf(column) > 12 &&
    !/\b(fp|rx|rssi|noise)\b/.test(column.words) &&
    (hintOf(column.words) || isInDecibels(column) || /^(values?|level|data)$/.test(column.words));
  const hasDelays = having(sheet, 'delay').some(({ words }) => /delay|tau|\b[np]s\b/.test(words));
  return hasDelays || settings.values || having(sheet, 'imaginary').length > 0 || values.some(isProfile)
    ? []
    : likely;
}

function metresPerUnit(sheet: Sheet, column: Column, { settings, note }: Reading): number {
  const unit = unitOf(column) ?? settings.rangeUnit;
  if (unit) return METRES_PER_RANGE_UNIT[unit];
  if (!column.unit && middle(column.values) < 100 && column.values.some((value) => value % 1)) {
    note('metres, by their size');
    return 1;
  }
  throw new AmbiguityError(
    sheet.place(),
    `${quoted(nameOf(column))} holds ranges, but their unit is not clear. Title it like "range (mm)", or give --range-unit ${RANGE_UNITS.join('|')}.`,
    rangeChoices(),
  );
}

export const rangeChoices = () =>
  RANGE_UNITS.map((rangeUnit) => ({ label: `Ranges in ${rangeUnit}`, settings: { rangeUnit } }));

/** What gives a row's position from columns such as `anchor_x`, if there are all three. */
function positionReader(sheet: Sheet, owners: string): ((row: number) => Vec3) | undefined {
  const columns = [...'xyz'].map((axis) =>
    sheet.columns.find(({ words }) => new RegExp(`^(${owners}) ${axis}( \\S+)?$`).test(words)),
  );
  if (!columns.every((column) => column !== undefined) || columns[0].values.every(Number.isNaN))
    return undefined;
  return (row) =>
    columns.map(
      (column) => numbersOf(sheet, column, [row])[0] * METRES_PER_RANGE_UNIT[unitOf(column) ?? 'm'],
    ) as Vec3;
}

/** Reads ranges with an anchor in each column, or with a column that names each row's anchor. */
export function readRangeTable(sheet: Sheet, columns: Column[], reading: Reading): RangeSeries[] {
  const [anchorKey, tagKey] = [ANCHOR_KEY, TAG_KEY].map((pattern) =>
    sheet.columns.find(({ words, values }) => pattern.test(words) && !(words === 'id' && rises(values))),
  );
  const [anchorAt, tagAt] = ['anchor|tx', 'tag|rx|true|gt'].map((owners) => positionReader(sheet, owners));
  const keyOf = (row: number) =>
    JSON.stringify([anchorKey?.cell(row), tagKey?.cell(row), anchorAt?.(row), tagAt?.(row)]);
  const groups = [...groupBy(allRows(sheet), keyOf).values()];
  checkLimit(groups.length * columns.length, MEASURED_LIMITS.series, 'links', reading.fileName);
  const series = columns.flatMap((column) => {
    const scale = metresPerUnit(sheet, column, reading);
    const usualM = middle(column.values.filter((value) => value > 0)) * scale;
    if (usualM < LIKELY_M[0] || usualM > LIKELY_M[1]) {
      reading.warn(
        `${reading.fileName}: ${quoted(nameOf(column))} comes to ${+usualM.toPrecision(3)} m. Check its unit.`,
      );
    }
    const own = nameOf(column)
      .replace(/[ _]*[[(]?(?<![a-z])(mm|cm|m|ft)[\])]?$/i, '')
      .replace(/^(range|distance|dist)[ _]+(to[ _]+)?|[ _]+(range|distance|dist)$/i, '');
    return groups.map((rows): RangeSeries => {
      const [row] = rows;
      // Loggers write 0, -1 or nothing for an exchange that failed.
      const rangesM = rows
        .map((each) => column.values[each] * scale)
        .filter((range) => range > 0 && range < MEASURED_LIMITS.magnitude);
      if (rangesM.length < rows.length) reading.note('without the empty, zero and negative ones');
      return {
        anchor: [anchorKey?.cell(row), (columns.length > 1 || !anchorKey) && own].filter(Boolean).join(' '),
        ...(tagKey && { tag: tagKey.cell(row) }),
        ...(anchorAt && { anchorPosition: anchorAt(row) }),
        ...(tagAt && { tagPosition: tagAt(row) }),
        rangesM,
      };
    });
  });
  const heard = series.filter(({ rangesM }) => rangesM.length > 0);
  if (heard.length === 0)
    throw new InputError(sheet.place(), 'is a log of ranges, but none of them is above zero.');
  return heard;
}
