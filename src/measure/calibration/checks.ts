import { InputError } from '../../core/errors.ts';
import { quoted, type Warn } from '../../core/messages.ts';
import { checkLimit } from '../../scene/limits.ts';
import { METRES_PER_UNIT } from '../../scene/schema.ts';
import type { Settings } from '../../settings/index.ts';
import { median } from '../numeric.ts';
import type { CalibrationLink } from './types.ts';

const MOST_LINKS = 10_000;
const LEVELS = ['pathGainDb', 'totalDbm', 'firstPathDbm'] as const;
/** No building makes most of its ranges longer than this, in metres or as a share of the distance. */
const [USUAL_ERROR_M, USUAL_ERROR_SHARE] = [1.5, 0.5];

const brief = (value: number) => Number(value.toPrecision(4));
const placeOf = ({ name }: CalibrationLink) => `link ${quoted(name)}`;

export function checkLinks(links: CalibrationLink[]): void {
  if (!Array.isArray(links) || links.length < 2) {
    throw new InputError('links', 'two or more are needed, so that some can be left out of the fit.');
  }
  checkLimit(links.length, MOST_LINKS, 'links', 'links');
  for (const link of links) {
    for (const name of ['rmsDelaySpreadNs', 'rangeM', ...LEVELS] as const) {
      const value = link[name];
      if (value === undefined || (typeof value === 'number' && Math.abs(value) < 1e6)) continue;
      throw new InputError(
        `${placeOf(link)} ${name}`,
        `must be a number under a million, not ${quoted(value)}.`,
      );
    }
    const positive = LEVELS.find((name) => (link[name] ?? 0) > 0);
    if (positive) {
      throw new InputError(
        `${placeOf(link)} ${positive}`,
        `is ${link[positive]}, but a ${positive === 'pathGainDb' ? 'gain in dB' : 'received level in dBm'} is negative. If it is a loss, change its sign.`,
      );
    }
  }
}

/** Refuses ranges that do not go with the distances: in another unit, or of other positions. One offset is no fault. */
export function checkRanges(links: CalibrationLink[], distancesM: number[], warn: Warn): void {
  const pairs = links.flatMap((link, i) =>
    link.rangeM === undefined ? [] : [{ link, range: link.rangeM, apart: distancesM[i] }],
  );
  if (pairs.length === 0) return;
  const misfit = (scale: number, offset = 0) =>
    median(pairs.map(({ range, apart }) => Math.abs(range * scale - offset - apart)))!;
  const allowed = Math.max(USUAL_ERROR_M, USUAL_ERROR_SHARE * median(pairs.map(({ apart }) => apart))!);
  const example = ({ link, range, apart }: (typeof pairs)[number]) =>
    `${placeOf(link)} has a range of ${brief(range)}, and its antennas are ${brief(apart)} m apart`;
  const offset = median(pairs.map(({ range, apart }) => range - apart))!;

  if (misfit(1) > allowed) {
    const [best] = Object.entries(METRES_PER_UNIT)
      .flatMap(([unit, metres]) => [
        { fault: `the ranges seem to be in ${unit}`, mend: `range_${unit}`, error: misfit(metres) },
        {
          fault: `the positions seem to be in ${unit}`,
          mend: `tx_x_${unit} and so on`,
          error: misfit(1 / metres) * metres,
        },
      ])
      .sort((a, b) => a.error - b.error);
    if (
      best.error < Math.min(allowed, misfit(1) / 4) &&
      (pairs.length < 3 || best.error <= misfit(1, offset))
    ) {
      throw new InputError(
        'links',
        `${best.fault}, and not in metres: ${example(pairs[0])}. Convert them, or put the unit in the title, as ${best.mend}.`,
      );
    }
    if (misfit(1, offset) > allowed) {
      throw new InputError(
        'links',
        `the ranges do not go with the positions: ${example(pairs[0])}. Check the units of both.`,
      );
    }
    warn(
      `The ranges are all about ${brief(offset)} m off, as when the antenna delay is not set. rangeOffsetM can take that up.`,
    );
  }
  // An echo can only make a range long.
  const short = pairs.filter(({ range, apart }) => apart + offset - range > allowed);
  if (short.length > 0) {
    warn(`${short.length} of the ranges are far too short: ${example(short[0])}. Check their positions.`);
  }
}

/** Refuses links that were measured on another channel than the one that is simulated. */
export function checkChannels(links: CalibrationLink[], { channel }: Settings): void {
  const stated = links.filter((link) => link.channel !== undefined);
  const other = stated.find((link) => link.channel !== stated[0].channel);
  if (other) {
    throw new InputError(
      placeOf(other),
      `was measured on channel ${other.channel}, and ${placeOf(stated[0])} on channel ${stated[0].channel}. Calibrate each channel by itself.`,
    );
  }
  if (stated.length === 0 || stated[0].channel === channel) return;
  throw new InputError(
    placeOf(stated[0]),
    `was measured on channel ${stated[0].channel}, but the scene's channel is ${channel}. Set channel to ${stated[0].channel}.`,
  );
}
