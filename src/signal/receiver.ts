import type { Settings } from '../settings/index.ts';
import { chipOf } from '../settings/chips.ts';
import { ChipReceiver } from './chip-receiver.ts';
import type { RangingSettings, Receiver } from './frame.ts';
import { IdealReceiver } from './ideal-receiver.ts';
import { memoize } from './memo.ts';
import type { ChipTaps } from './types.ts';

/** A shared receiver: read a frame's taps before anything else receives one. */
export const receiverOf = memoize(
  ({ chip, channel }: Pick<Settings, 'chip'> & Pick<RangingSettings, 'channel'>) => `${chip} ${channel}`,
  ({ chip: name, channel }): Receiver => {
    const chip = chipOf(name);
    return chip ? new ChipReceiver(chip, channel) : new IdealReceiver(channel);
  },
);

/** Taps as a result holds them. */
export const keptTaps = (taps: ChipTaps<Float64Array>): ChipTaps => ({
  ...taps,
  real: Array.from(taps.real),
  imaginary: Array.from(taps.imaginary),
});
