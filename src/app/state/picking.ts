import type { LinkResult, Path } from '../../result/link.ts';
import type { Profile } from '../../signal/types.ts';
import type { Range } from '../plots/spec.ts';
import { memo } from '../ui/element.ts';
import { channel } from './channel.ts';

/** A pick covers at least this much on either side of its peak. */
const LEAST_REACH_NS = 1;

export const excessNs = (path: Path, link: LinkResult): number => path.delayNs - link.referenceNs;

export const powerOf = ({ amplitude, amplitudeH = [0, 0] }: Path): number =>
  Math.hypot(...amplitude, ...amplitudeH) ** 2;

/** The stretch round the strongest bin that is within `reach` of a delay. */
export function peakNear(
  { startNs, stepNs, power }: Profile,
  delayNs: number,
  reach: number,
): Range | undefined {
  const binAt = (ns: number) => Math.floor((ns - startNs) / stepNs);
  let peak = -1;
  for (let i = Math.max(0, binAt(delayNs - reach)); i <= binAt(delayNs + reach) && i < power.length; i++) {
    if (peak < 0 || power[i] > power[peak]) peak = i;
  }
  if (peak < 0) return undefined;
  const [centre, half] = [startNs + (peak + 0.5) * stepNs, Math.max(LEAST_REACH_NS, stepNs / 2 + 1e-6)];
  return [centre - half, centre + half];
}

export function pickPeak(delayNs: number, reach: number): void {
  const { shown } = channel.state;
  if (shown) channel.set({ window: peakNear(shown.link.pdp, delayNs, reach), path: undefined });
}

export const pickPath = (path: Path | undefined): void => channel.set({ path });

export const clearPick = (): void => channel.set({ window: undefined, path: undefined });

const within = memo((paths: Path[] = [], referenceNs: number = 0, window?: Range): Path[] =>
  window
    ? paths.filter(({ delayNs }) => delayNs - referenceNs >= window[0] && delayNs - referenceNs <= window[1])
    : [],
);

export function pathsInWindow(): Path[] {
  const { shown, window } = channel.state;
  return within(shown?.link.paths, shown?.link.referenceNs, window);
}

const lit = memo((path: Path | undefined, inWindow: Path[]) => (path ? [path] : inWindow));

/** The paths to light up. */
export const litPaths = (): Path[] => lit(channel.state.path, pathsInWindow());

const shaded = memo((link: LinkResult | undefined, path: Path | undefined, window: Range | undefined) =>
  link && path ? ([excessNs(path, link), excessNs(path, link)] as Range) : window,
);

/** The stretch to shade in the plots against delay. */
export const pickedDelays = (): Range | undefined =>
  shaded(channel.state.shown?.link, channel.state.path, channel.state.window);
