import { InputError } from '../../core/errors.ts';
import { MOST_PATHS } from './job.ts';

/** Records in any order, as one list by ascending item. Of an item's records, its earliest attempt's is kept. */
export function byItem(records: Uint32Array, words: number): Uint32Array {
  const count = records.length / words;
  let least = Infinity;
  let most = -1;
  for (let at = 0; at < records.length; at += words) {
    least = Math.min(least, records[at]);
    most = Math.max(most, records[at]);
  }
  // A dispatch holds a bounded range of items, so they can be dealt out rather than sorted.
  const places = new Int32Array(count > 0 ? most - least + 1 : 0).fill(-1);
  for (let at = 0; at < records.length; at += words) {
    const held = places[records[at] - least];
    if (held < 0 || records[at + 1] < records[held + 1]) places[records[at] - least] = at;
  }
  const sorted = new Uint32Array(records.length);
  let end = 0;
  for (const at of places) for (let k = 0; at >= 0 && k < words; k++) sorted[end++] = records[at + k];
  return sorted.subarray(0, end);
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
      if (records[middle * words] < item) low = middle + 1;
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
