import type { Settings } from '../settings/index.ts';
import type { End, SignalLink } from './array.ts';
import { hasChannel, type RangingSettings } from './frame.ts';
import { firstWaveforms, LinkRanging } from './link-signal.ts';
import { keptTaps } from './receiver.ts';
import type { ChipTaps, Ranging } from './types.ts';

import type { ExpectedChannel } from './expected-channel.ts';

export { type ExpectedChannel, waveformPulse } from './expected-channel.ts';

// What the present solver calls, until it calls `realizeLink`.
const plainLink = (key: number): SignalLink => {
  const end: End = { position: [0, 0, 0], orientationDeg: [0, 0, 0] };
  return { tx: end, rx: end, key };
};

export class ExpectedRanging {
  readonly cir: ChipTaps;
  private readonly ranging: LinkRanging;

  constructor(channel: ExpectedChannel, settings: RangingSettings, key: number) {
    this.ranging = new LinkRanging(channel, plainLink(key), settings);
    [this.cir] = this.ranging.first(keptTaps);
  }

  add(count: number, _withTaps: boolean): void {
    this.ranging.more(count);
  }

  finish(): Ranging | null {
    return this.ranging.finish();
  }
}

export function expectedRanging(channel: ExpectedChannel, settings: Settings, key: number): Ranging | null {
  if (!hasChannel(settings)) return null;
  const ranging = new LinkRanging(channel, plainLink(key), settings);
  ranging.more();
  return ranging.finish();
}

export const expectedWaveform = (channel: ExpectedChannel, settings: Settings, key: number) =>
  firstWaveforms(channel, plainLink(key), settings)[0];
