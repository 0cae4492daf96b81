import { InputError } from '../core/errors.ts';
import { quoted } from '../core/messages.ts';

/** One of `of` shares of a dataset, counting from 0. */
export interface Part {
  index: number;
  of: number;
}

export const WHOLE: Part = { index: 0, of: 1 };

export const partName = ({ index, of }: Part): string => `${index}/${of}`;

export function parsePart(text: string, place: string): Part {
  const [index, of] = /^(\d{1,9})\/(\d{1,9})$/.exec(text.trim())?.slice(1).map(Number) ?? [];
  if (index < of) return { index, of };
  const hint =
    of > 0 ? `I counts from 0, so the last is ${of - 1}/${of}.` : 'For the first of four, give 0/4.';
  throw new InputError(place, `must be I/N with I less than N, not ${quoted(text)}. ${hint}`);
}

/** Shards are dealt out in turn, so that a slow stretch of a plan is shared by all the parts. */
export function shardsOf({ index, of }: Part, shardCount: number): number[] {
  return Array.from({ length: Math.max(0, Math.ceil((shardCount - index) / of)) }, (_, i) => index + i * of);
}

/** Ascending numbers as ranges, such as `0-3,7`. */
export function asRanges(numbers: number[]): string {
  const ranges: number[][] = [];
  for (const number of numbers) {
    const last = ranges.at(-1);
    if (last && last.at(-1) === number - 1) last[1] = number;
    else ranges.push([number]);
  }
  return ranges.map((range) => range.join('-')).join(',');
}
