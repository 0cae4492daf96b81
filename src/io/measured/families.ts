// Finds the columns that hold a frame's taps, when each row is a frame.
import { groupBy } from '../../core/groups.ts';
import { InputError } from '../../core/errors.ts';
import { quoted } from '../../core/messages.ts';
import { localNumber } from '../numbers.ts';
import { type Column, having, nameOf, type Sheet, withoutPart } from './columns.ts';
import { evenStep, middle, rises, shareOf, shareOfSteps, some } from './evidence.ts';
import { AmbiguityError, type Reading } from './reading.ts';

export const LEAST_TAPS = 8;
/** Titles that a program makes up, and which say nothing. */
const MADE_UP = /^(|var|v|x|col|column|field|unnamed|data|arr \d+|values?)$/;
const MOST_EXTRA_COLUMNS = 32;

/** Columns whose titles differ only in a number, in its order. */
export interface Family {
  /** The words that they share. */
  stem: string;
  columns: Column[];
  imaginary?: Column[];
  numbers: number[];
  /** The taps' spacing, when the titles are delays. */
  stepNs?: number;
}

/** A title's last number, and its other words. */
export function numbered({ title, words }: Column): { stem: string; number: number } {
  const bare = localNumber(title.replace(/ ?ns$/, ''));
  if (!Number.isNaN(bare)) return { stem: title.endsWith('ns') ? 'ns' : '', number: bare };
  const match = /^(.*?)\b(\d+)(\D*)$/.exec(words);
  if (!match) return { stem: words, number: NaN };
  return { stem: `${match[1]}${match[3].trim()}`.trim(), number: Number(match[2]) };
}

export const isMadeUp = (stem: string): boolean => MADE_UP.test(stem);

function familyOf(stem: string, members: Column[]): Family {
  const all = members.map((column) => ({ column, number: numbered(column).number }));
  // Numbers that repeat have lost a sign or a fraction, and then the file's order is all that there is.
  if (new Set(all.map(({ number }) => number)).size < all.length)
    return { stem, columns: members, numbers: members.map((_, i) => i) };
  all.sort((a, b) => a.number - b.number);
  const numbers = all.map(({ number }) => number);
  const areDelays = stem === 'ns' || !numbers.every(Number.isInteger);
  return {
    stem,
    columns: all.map(({ column }) => column),
    numbers,
    stepNs: areDelays ? evenStep(numbers) : undefined,
  };
}

/** The largest sets of numbered columns, with real and imaginary parts as one. Failing those, all the unknown columns. */
export function familiesOf(sheet: Sheet): Family[] {
  const candidates = having(sheet, 'value', 'real', 'imaginary');
  const withNumbers = candidates.filter((column) => !Number.isNaN(numbered(column).number));
  const all = [...groupBy(withNumbers, (column) => numbered(column).stem)].map(([stem, members]) =>
    familyOf(stem, members),
  );
  const size = all.reduce((most, { columns }) => Math.max(most, columns.length), 0);
  if (size < LEAST_TAPS) {
    const columns = having(sheet, 'value');
    return columns.length < LEAST_TAPS ? [] : [{ stem: '', columns, numbers: columns.map((_, i) => i) }];
  }
  const families = all.filter(({ columns }) => columns.length > size / 2);
  const withRole = (role: string) => families.filter(({ columns }) => columns[0].role === role);
  if (withRole('imaginary').length === 0) return families;
  return withRole('imaginary').map(({ stem, columns, numbers }) => {
    const real = withRole('real').find((family) => withoutPart(family.stem) === withoutPart(stem));
    if (real?.numbers.join() === numbers.join())
      return { ...real, stem: withoutPart(stem), imaginary: columns };
    throw new InputError(
      sheet.place(),
      `the imaginary parts from ${quoted(nameOf(columns[0]))} on have no real parts to match.`,
    );
  });
}

/** How many columns at the start of a row are not taps, and whether the next ones may not be either. */
function edgeOf(columns: Column[]): { extra: number; doubtful?: number } {
  const rows = columns[0].values.length;
  const traces = some(columns).map(({ values }) => values);
  const isConstant = (values: Float64Array) => shareOfSteps(values, (step) => step === 0) === 1;
  const mostVary = rows >= 3 && traces.filter(isConstant).length < traces.length / 4;
  const negativeShare = shareOf(traces, (value) => value < 0);
  const isExtra = ({ values }: Column) =>
    (mostVary && values[0] !== 0 && isConstant(values)) ||
    (rows >= 3 && shareOfSteps(values, (step) => step === 1) === 1) ||
    (rows >= 4 && evenStep([...values]) !== undefined) ||
    (rows >= 8 && rises(values)) ||
    (negativeShare < 0.1 && shareOf([values], (value) => value < 0) > 0.2) ||
    (negativeShare > 0.9 && middle(values) > 30);
  const levels = columns.map(({ values }) =>
    negativeShare > 0.9
      ? 10 ** (middle(values.subarray(0, 200)) / 20)
      : middle(values.subarray(0, 200).map(Math.abs)),
  );
  const usual = middle(levels);
  // The third greatest, since a stray column may be greater than any tap.
  const strong = levels.toSorted((a, b) => b - a)[2];
  const isLoud = (i: number) => levels[i] > Math.max(5 * usual, strong / 30);
  // A column of text leaves a gap, and taps have none between them.
  const isAfterGap = ({ index }: Column, i: number) => i > 0 && Math.abs(index - columns[i - 1].index) > 1;
  const mostExtra = Math.min(MOST_EXTRA_COLUMNS, columns.length >> 2);
  const inOrder = columns
    .slice(mostExtra, -mostExtra)
    .every((column, i) => i === 0 || !isAfterGap(column, i + mostExtra));
  let extra = inOrder ? Math.max(0, columns.slice(0, mostExtra).findLastIndex(isAfterGap)) : 0;
  for (let i = extra; i < Math.min(MOST_EXTRA_COLUMNS, columns.length / 2, extra + 4); i++) {
    if (isExtra(columns[i])) extra = i + 1;
    // A pulse rises out of the noise and covers a few taps. What is loud at the very edge, or alone, may be anything.
    else if (isLoud(i)) {
      const quiet = levels.findIndex((_, k) => k > i && !isLoud(k) && !isLoud(k + 1));
      const isApart = quiet > 0 && quiet - i <= (i === extra ? 16 : 1);
      return { extra, doubtful: isApart ? quiet : undefined };
    }
  }
  return { extra };
}

/** A family without the counters, clocks and readings that may stand at either end of an untitled row. */
export function withoutExtras(family: Family, sheet: Sheet, { note, settings }: Reading): Family {
  if (!isMadeUp(family.stem) || family.imaginary || settings.columns) return family;
  const { columns, numbers } = family;
  const [head, tail] = [edgeOf(columns), edgeOf(columns.toReversed())];
  const span = (from: number, to: number) =>
    `${columns[from].index + 1}-${columns[columns.length - 1 - to].index + 1}`;
  if ((head.doubtful ?? tail.doubtful) !== undefined && columns[0].index !== columns[1].index) {
    const inner = [head.doubtful ?? head.extra, tail.doubtful ?? tail.extra] as const;
    const spans = [span(...inner), span(head.extra, tail.extra)];
    throw new AmbiguityError(
      sheet.place(),
      `the large numbers at the ${head.doubtful ? 'start' : 'end'} of each row could be taps or other readings. Say which columns are taps, as with --columns ${spans.join(' or --columns ')}.`,
      spans.map((chosen) => ({ label: `Columns ${chosen} are taps`, settings: { columns: chosen } })),
    );
  }
  if (head.extra + tail.extra === 0) return family;
  note(
    `taps in columns ${span(head.extra, tail.extra)}, since the others are steady, count up or stand apart`,
  );
  const end = columns.length - tail.extra;
  return { ...family, columns: columns.slice(head.extra, end), numbers: numbers.slice(head.extra, end) };
}
