import { InputError } from '../../core/errors.ts';
import { quoted, type Warn } from '../../core/messages.ts';
import type { CalibrationLink, LeftOut } from './types.ts';

export const MOST_FOLDS = 100;
const USUAL_FOLDS = 3;

/** In order of preference. A scene's transmitters are its anchors, so with no `tag` the tag is the receiver. */
const KEYS: Record<LeftOut, (link: CalibrationLink, i: number) => string | undefined> = {
  tag: ({ tag }) => tag,
  receiver: ({ rx }) => String(rx),
  transmitter: ({ tx }) => String(tx),
  link: (_, i) => String(i),
};

/**
 * Deals the links into folds. Links from one tag position share its surroundings, so a fit to some of them would
 * flatter the rest: they go into one fold together.
 */
export function dealFolds(links: CalibrationLink[], wanted: number | undefined, warn: Warn) {
  const most = Math.min(MOST_FOLDS, links.length);
  if (wanted !== undefined && (!Number.isInteger(wanted) || wanted < 2 || wanted > most)) {
    throw new InputError('folds', `must be a whole number from 2 to ${most}, not ${quoted(wanted)}.`);
  }
  const ways = Object.entries(KEYS).flatMap(([leftOut, keyOf]) => {
    const keys = links.map(keyOf);
    const groups = new Map([...new Set(keys)].map((key, i) => [key, i]));
    return groups.has(undefined) ? [] : [{ leftOut: leftOut as LeftOut, keys, groups }];
  });
  const { leftOut, keys, groups } = ways.find((way) => way.groups.size >= (wanted ?? 2))!;
  const folds = wanted ?? Math.min(USUAL_FOLDS, groups.size);
  if (leftOut !== ways[0].leftOut && ways[0].groups.size > 1) {
    warn(
      `There are only ${ways[0].groups.size} tag positions for ${folds} folds, so each is split between folds, and the held-out error may be too low.`,
    );
  }
  return { folds, leftOut, groups: groups.size, foldOf: keys.map((key) => groups.get(key)! % folds) };
}
