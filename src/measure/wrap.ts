// A sweep's profile repeats with a period, so what has not died away within it comes round again.
import { decayOf } from './decay.ts';
import { type Noise, noiseOf } from './noise.ts';
import { strongest, sum } from './numeric.ts';

const BLOCKS = 64;
const STRETCH = BLOCKS / 8;
/** The peaks of a tail stand about this far over its mean. */
const PEAKS_DB = 7;
/** In a shorter period, the echoes of an ordinary room wrap round into a floor that is nearly level. */
const SHORT_PERIOD_NS = 80;

/**
 * What lies under the echoes in one period: noise; or, if the quietest stretch is `wrapsDb` down, their own wrapped
 * tail. `mayWrap` is for noise that could be that too. A pulse takes `lead` bins to rise.
 */
export function floorOf(
  circle: number[],
  periodNs: number,
  lead: number,
  thresholdDb: number,
): { noise?: Noise; wrapsDb?: number; mayWrap: boolean } {
  const width = Math.max(1, circle.length / BLOCKS);
  const blocks = Array.from(
    { length: circle.length / width },
    (_, k) => sum(circle.slice(k * width, (k + 1) * width)) / width,
  );
  const stretches = blocks.map(
    (_, k) => sum(Array.from({ length: STRETCH }, (_block, i) => blocks[(k + i) % blocks.length])) / STRETCH,
  );
  // The profile begins where its level rises most, which may be well before its strongest echo.
  const rise = strongest(
    blocks.map((level, k) => (level * stretches[k]) / stretches.at(k - STRETCH)! ** 2 || 0),
  );
  const profile = circle
    .map((_, i) => circle[(rise * width + i) % circle.length])
    .slice(0, circle.length - lead);
  const quietDb = 10 * Math.log10(circle[strongest(circle)] / Math.min(...stretches));
  const [{ fall }, noise, isShort] = [decayOf(profile), noiseOf(profile), periodNs < SHORT_PERIOD_NS];
  const last = profile.slice(-profile.length / 4);
  // An echo this late and this strong would be taken for the first path.
  const endsLoud =
    last[strongest(last)] > circle[strongest(circle)] * 10 ** (-Math.min(thresholdDb, 25) / 10);
  const isTail =
    !noise || (isShort && fall > 1.5) || (fall > 3 && decayOf(profile.slice(profile.length / 4)).fall > 2);
  const wraps = isTail && (endsLoud || quietDb < thresholdDb + PEAKS_DB);
  return wraps ? { wrapsDb: quietDb, mayWrap: true } : { noise, mayWrap: isShort || fall > 2 };
}
