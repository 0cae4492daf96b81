// A real chip's search for the first path, over magnitudes two to a tap.

export const SAMPLES_PER_TAP = 2;
/** How far past the threshold the search follows an edge up. A lone pulse rises from -30 dB in this many samples. */
export const CLIMB_SAMPLES = 5;
/** The threshold gives way to this share of the strongest peak's power: a frame that is decoded gets a time. */
export const MOST_THRESHOLD_OF_PEAK = 0.5;
/** But it stays this many times the noise's power, which is 1.5 times the amplitude of the noise's own peak. */
export const LEAST_THRESHOLD_OF_NOISE = 16;

/** Eq. 8, as an amplitude. `overNoise` and `underPeak` are the two detector settings as power ratios. */
export function edgeThreshold(noiseMw: number, peakMw: number, overNoise: number, underPeak: number): number {
  const yielding = Math.max(MOST_THRESHOLD_OF_PEAK * peakMw, LEAST_THRESHOLD_OF_NOISE * noiseMw);
  return Math.sqrt(Math.max(Math.min(overNoise * noiseMw, yielding), peakMw / underPeak));
}

/**
 * Where the first edge that passes `threshold` is at half of its height, in samples; -1 if none does. It reads no
 * further than `CLIMB_SAMPLES + 1` past the crossing.
 */
export function leadingEdge(magnitude: ArrayLike<number>, count: number, threshold: number): number {
  let top = 1;
  while (top < count - 1 && magnitude[top] < threshold) top++;
  if (top >= count - 1) return -1;
  const last = Math.min(count - 2, top + CLIMB_SAMPLES);
  while (top < last && magnitude[top + 1] > magnitude[top]) top++;
  const left = magnitude[top - 1];
  const right = magnitude[top + 1];
  let height = magnitude[top];
  if (height > left && height >= right) height += (left - right) ** 2 / (8 * (2 * height - left - right));
  const level = height / 2;
  let below = top - 1;
  const earliest = Math.max(0, top - 2 * CLIMB_SAMPLES);
  while (below > earliest && magnitude[below] >= level) below--;
  if (magnitude[below] >= level) return below;
  return below + (level - magnitude[below]) / (magnitude[below + 1] - magnitude[below]);
}
