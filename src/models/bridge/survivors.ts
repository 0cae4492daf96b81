import { InputError } from '../../core/errors.ts';
import { ITEM, MOST_PATHS } from './job.ts';

/** Records in any order, one for each of their items, as a list by ascending item. */
export function byItem(records: Uint32Array, words: number): Uint32Array {
  const count = records.length / words;
  const keys = new Float64Array(count).map((_, i) => records[i * words + ITEM] * count + i).sort();
  const sorted = new Uint32Array(records.length);
  keys.forEach((key, place) => {
    for (let k = 0, at = (key % count) * words; k < words; k++) sorted[place * words + k] = records[at + k];
  });
  return sorted;
}

export function joined(parts: Uint32Array[]): Uint32Array {
  if (parts.length === 1) return parts[0];
  const whole = new Uint32Array(parts.reduce((sum, part) => sum + part.length, 0));
  parts.reduce((at, part) => (whole.set(part, at), at + part.length), 0);
  return whole;
}

/** A copy of the records, by ascending item, of the items from `first` up to, but without, `end`. */
export function itemRange(records: Uint32Array, words: number, first: number, end: number): Uint32Array {
  const placeOf = (item: number) => {
    let low = 0;
    for (let high = records.length / words; low < high;) {
      const middle = (low + high) >> 1;
      if (records[middle * words + ITEM] < item) low = middle + 1;
      else high = middle;
    }
    return low * words;
  };
  return records.slice(placeOf(first), placeOf(end));
}

/** Refuses, before the memory runs out, a rejection run that keeps too many. */
export function checkSurvivors(count: number, realizations: number): void {
  if (count <= MOST_PATHS * realizations) return;
  throw new InputError(
    'candidates',
    `more than ${MOST_PATHS} survive in one realization, which is the limit. Lower candidates or tolerance, and raise realizations.`,
  );
}
