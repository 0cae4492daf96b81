import type { Reading } from '../io/measured/reading.ts';
import type { Frame, FrameSeries } from '../io/measured/types.ts';
import { placeFirstPaths } from './first-path.ts';
import { ceilingOfMean, noiseOf } from './noise.ts';
import { mean, median, strongest } from './numeric.ts';
import type { Profiled } from './types.ts';

const UPSAMPLING = 4;
const LOBES = 8;
const LEAD_TAPS = 5;
/** The noise is read this many taps before the first path: clear of its pulse, and of a chip's earliest taps. */
const NOISE_TAPS = { from: 200, to: 20, least: 16 };
/** The width of a DW1000's pulse. */
const PULSE_TAPS = 4;

const sinc = (x: number) => (x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x));
const powerAt = ({ real, imaginary }: Frame, tap: number) => real[tap] ** 2 + imaginary[tap] ** 2;

/** Adds the frame's power at `start + i / UPSAMPLING` taps, by Lanczos interpolation of the complex taps. */
function addFrame({ real, imaginary }: Frame, start: number, power: Float64Array): void {
  for (let phase = 0; phase < UPSAMPLING; phase++) {
    const place = start + phase / UPSAMPLING;
    const first = Math.floor(place) - LOBES + 1;
    const weights = Array.from(
      { length: 2 * LOBES },
      (_, k) => sinc(first + k - place) * sinc((first + k - place) / LOBES),
    );
    for (let i = phase, from = first; i < power.length; i += UPSAMPLING, from++) {
      let x = 0;
      let y = 0;
      for (let k = Math.max(0, -from); k < 2 * LOBES && from + k < real.length; k++) {
        x += weights[k] * real[from + k];
        y += weights[k] * imaginary[from + k];
      }
      power[i] += x * x + y * y;
    }
  }
}

/** The mean power in a tap before the first path, if the frame has enough such taps. */
function leadingNoise(frame: Frame, firstPath: number): number[] {
  const from = Math.max(0, Math.ceil(firstPath - NOISE_TAPS.from));
  const length = Math.floor(firstPath - NOISE_TAPS.to) - from;
  if (length < NOISE_TAPS.least) return [];
  return [mean(Array.from({ length }, (_, i) => powerAt(frame, from + i))) ?? 0];
}

/** The mean profile of frames aligned on their first paths, less the noise, with a peak of 1. */
export function meanProfile(series: FrameSeries, maxDelayNs: number, reading: Reading): Profiled {
  const { name, stepNs, reports, channel } = series;
  const frames = placeFirstPaths(series.frames, reading);
  const firstPaths = frames.map(({ firstPathIndex }) => firstPathIndex);
  const tapsAfter = frames.reduce((most, { real }, i) => Math.max(most, real.length - 1 - firstPaths[i]), 0);
  const total = new Float64Array(
    1 + Math.floor(UPSAMPLING * (LEAD_TAPS + Math.min(tapsAfter, maxDelayNs / stepNs))),
  );
  frames.forEach((frame, i) => addFrame(frame, firstPaths[i] - LEAD_TAPS, total));
  const noise = mean(frames.flatMap((frame, i) => leadingNoise(frame, firstPaths[i]))) ?? 0;
  const power = Array.from(total, (value) => Math.max(0, value / frames.length - noise));
  const peak = power[strongest(power)] || 1;
  const scaled = power.map((value) => value / peak);
  // With its mean taken off, only the noise's scatter is left.
  const ceiling = (noise / peak) * (ceilingOfMean(frames.length, power.length) - 1);
  return {
    name,
    zero: 'firstPath',
    absolute: false,
    frames: frames.length,
    noise: noise / peak > 0 ? { mean: noise / peak, ceiling } : noiseOf(scaled),
    ...(channel && { channel }),
    ...(reports && {
      ranging: {
        rangeM: median(reports.rangeM),
        firstPathDbm: median(reports.firstPathDbm),
        totalDbm: median(reports.totalDbm),
      },
    }),
    pdp: {
      startNs: -(LEAD_TAPS + 0.5 / UPSAMPLING) * stepNs,
      stepNs: stepNs / UPSAMPLING,
      power: scaled,
      resolutionNs: PULSE_TAPS * stepNs,
    },
  };
}
