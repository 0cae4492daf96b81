import { InputError } from '../core/errors.ts';
import { middle } from '../io/measured/evidence.ts';
import type { Reading } from '../io/measured/reading.ts';
import type { Frame } from '../io/measured/types.ts';
import { firstPathRangeDb, noiseOf } from './noise.ts';
import { firstPeak, peakPlace, strongest } from './numeric.ts';

/** The chip's register counts in 64ths of a tap. Only there does an index get this large. */
const [SUBTAPS, SURELY_RAW] = [64, 4096];
/** Where the chip puts the first path in its accumulator. In 64ths, such an index would fit a short window by chance. */
const USUAL_TAPS = [600, 800];
/** How many taps a chip's index can lie after the first strong peak; and before it, with a clear path and with none. */
const [MOST_LATE, MOST_EARLY_CLEAR, MOST_EARLY] = [3, 4, 150];

/** With its peak this far over its median, a frame's noise cannot pass for a first path, and need not be measured. */
const CLEAR_RATIO = 1000;

export type Placed = Frame & { firstPathIndex: number };

const powerOf = ({ real, imaginary }: Frame) => real.map((part, tap) => part ** 2 + imaginary[tap] ** 2);

/** The first peak that stands out of the noise. NaN if none does. */
function firstPathIn(power: Float32Array | Float64Array): number {
  const peak = power[strongest(power)];
  let faint = 0;
  for (const value of power) if (value < peak / CLEAR_RATIO) faint++;
  const rangeDb = firstPathRangeDb(power, faint > power.length / 2 ? undefined : noiseOf(power));
  return rangeDb > 0 ? peakPlace(power, firstPeak(power, rangeDb)) : NaN;
}

/** Frames with the first paths that their own taps show. */
function byData(frames: Frame[], found: number[], { warn, fileName }: Reading): Placed[] {
  const placed = frames
    .map((frame, i) => ({ ...frame, firstPathIndex: found[i] }))
    .filter(({ firstPathIndex }) => firstPathIndex >= 0);
  if (placed.length > frames.length / 2) {
    const lost = frames.length - placed.length;
    if (lost > 0) warn(`${fileName}: ${lost} of ${frames.length} frames hold only noise, and were left out.`);
    return placed;
  }
  // Bringing the highest noise of each frame together would make an echo of it.
  const total = new Float64Array(frames[0].real.length);
  for (const frame of frames) powerOf(frame).forEach((power, tap) => (total[tap] += power));
  const shared = firstPathIn(total);
  return frames.map((frame) => ({ ...frame, firstPathIndex: shared >= 0 ? shared : strongest(total) }));
}

/** Frames with their first paths in taps. A table's index is tried as taps and as 64ths, against where the taps rise. */
export function placeFirstPaths(frames: Frame[], reading: Reading): Placed[] {
  if (frames.every((frame): frame is Placed => frame.firstPathIndex !== undefined)) return frames;
  const found = frames.map((frame) => firstPathIn(powerOf(frame)));
  if (!frames[0].stated) return byData(frames, found, reading);
  const usual = middle(frames.map(({ stated }) => stated!.index));
  const isRaw = usual >= SURELY_RAW;
  for (const [divisor, shifted] of [
    [1, true],
    [SUBTAPS, true],
    [1, false],
  ] as const) {
    if (divisor > 1 && usual > USUAL_TAPS[0] && usual < USUAL_TAPS[1]) continue;
    const indices = frames.map(({ stated }) => stated!.index / divisor - (shifted ? stated!.firstTap : 0));
    const mostEarly = divisor === 1 || isRaw ? MOST_EARLY : MOST_EARLY_CLEAR;
    const isInside = (index: number, i: number) =>
      index >= 0 && index < frames[i].real.length && !(found[i] - index > MOST_EARLY);
    const early = middle(indices.map((index, i) => found[i] - index));
    if (
      indices.filter(isInside).length <= frames.length / 2 ||
      early > mostEarly ||
      early < (divisor === 1 ? -MOST_LATE : -1.5)
    )
      continue;
    if (divisor > 1) reading.note('a first-path index in 64ths of a tap');
    return frames.flatMap((frame, i) => {
      if (isInside(indices[i], i)) return { ...frame, firstPathIndex: indices[i] };
      reading.skipped.push({
        line: frame.stated!.line,
        reason: 'its first-path index is missing or out of range',
      });
      return [];
    });
  }
  if (found.every(Number.isNaN)) {
    const place = `${reading.fileName}:${frames[0].stated.line}`;
    throw new InputError(
      place,
      `the first-path index is outside the frame's ${frames[0].real.length} taps, and no signal shows in them.`,
    );
  }
  reading.note(
    "first paths found in the taps, since the index points elsewhere, as it does when they are a window of the chip's",
  );
  return byData(frames, found, reading);
}
