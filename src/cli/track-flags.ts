import { InputError } from '../core/errors.ts';
import { quoted } from '../core/messages.ts';
import { plainNumber } from '../io/numbers.ts';
import { readPositions } from '../io/positions.ts';
import type { Vec3 } from '../math/vector.ts';
import type { Track } from '../run/track.ts';
import { flagOf } from '../settings/index.ts';
import { readInput, statOf } from './files.ts';
import { numberOf } from './flag-values.ts';
import { warn } from './terminal.ts';

export type TrackFlags = Partial<Record<'track' | 'trackStep' | 'trackSpeed' | 'trackAntenna', string>>;

const FLAGS: Record<string, string> = {
  stepM: '--track-step',
  speedMps: '--track-speed',
  antenna: '--track-antenna',
};

async function pointsOf(text: string, inputs: Set<string>): Promise<Vec3[]> {
  if (!/^[-+\d.,;e\s]*$/i.test(text) && (!text.includes(';') || (await statOf(text)))) {
    inputs.add(text);
    return readPositions(await readInput(text), text, warn).map(({ position }) => position);
  }
  const points = text
    .split(';')
    .filter((point) => point.trim())
    .map((point) => point.split(',').map((part) => plainNumber(part.trim())));
  if (points.length > 1 && points.every((point) => point.length === 3 && !point.some(Number.isNaN)))
    return points as Vec3[];
  throw new InputError(
    '--track',
    `must be two or more points in quotes, as "1,1,1.2;4,1,1.2", or a CSV file of them, not ${quoted(text)}.`,
  );
}

/** The track that the flags give, if any. A file of its points is added to `inputs`. */
export async function trackOf(flags: TrackFlags, inputs: Set<string>): Promise<Track | undefined> {
  if (flags.track === undefined) {
    const stray = (['trackStep', 'trackSpeed', 'trackAntenna'] as const).find(
      (name) => flags[name] !== undefined,
    );
    if (stray) throw new InputError(flagOf(stray), 'goes with --track.');
    return undefined;
  }
  const positive = (flag: string, text?: string) =>
    text === undefined ? undefined : numberOf(flag, text, 0.0001, 1000);
  return {
    points: await pointsOf(flags.track, inputs),
    stepM: positive(FLAGS.stepM, flags.trackStep),
    speedMps: positive(FLAGS.speedMps, flags.trackSpeed),
    antenna: flags.trackAntenna,
  };
}

/** An error about a field of the track, laid at its flag. Any other is returned as it is. */
export function atTrackFlag(error: unknown): unknown {
  if (!(error instanceof InputError) || !/^track\b/.test(error.place)) return error;
  return new InputError(FLAGS[error.place.slice('track.'.length)] ?? '--track', error.reason);
}
