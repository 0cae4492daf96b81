import type { Settings } from '../../settings/index.ts';
import { HRP_CHANNELS, type ChannelNumber } from '../../settings/channels.ts';

/** What a profile's statistics depend on, besides the channel. A measurement may not say all of it. */
export type Basis = Pick<Settings, 'binNs'> &
  Partial<Pick<Settings, 'pulse' | 'pulseNs' | 'frequencyGhz' | 'channel' | 'thresholdDb'>>;

export const simulatedBasis = ({
  pulse,
  pulseNs,
  binNs,
  frequencyGhz,
  channel,
  thresholdDb,
}: Settings): Basis => ({
  pulse,
  pulseNs,
  binNs,
  frequencyGhz,
  channel,
  thresholdDb,
});

/** A radio on a known channel sends that channel's pulse. */
export function measuredBasis(binNs: number, thresholdDb: number, channel?: ChannelNumber): Basis {
  if (!channel) return { binNs, thresholdDb };
  const { pulseNs, centreGhz } = HRP_CHANNELS[channel];
  return { pulse: 'rrc', pulseNs, binNs, frequencyGhz: centreGhz, channel, thresholdDb };
}

export const PULSE_TITLES = {
  gaussian2: 'Gaussian doublet',
  rrc: 'Root raised cosine',
  sinc: 'Low-pass',
  none: 'None',
};

const UNKNOWN = 'not known';
const short = (value: number) => Number(value.toPrecision(3));

const ASPECTS: Record<string, (basis: Basis) => string> = {
  Pulse({ pulse, pulseNs }) {
    if (pulse !== 'rrc' && pulse !== 'gaussian2') return pulse ? PULSE_TITLES[pulse] : UNKNOWN;
    return `${PULSE_TITLES[pulse]}, ${short(pulseNs!)} ns`;
  },
  Frequency: ({ frequencyGhz }) => (frequencyGhz ? `${short(frequencyGhz)} GHz` : UNKNOWN),
  'Bin width': ({ binNs }) => `${short(binNs)} ns`,
  Threshold: ({ thresholdDb }) => (thresholdDb ? `${short(thresholdDb)} dB` : 'none'),
};

/** Each aspect in words for each profile, and whether they differ in it. */
export const aspectsOf = (bases: Basis[]) =>
  Object.entries(ASPECTS).map(([name, textOf]) => {
    const texts = bases.map(textOf);
    return { name, texts, differs: texts.some((text) => text !== texts[0]) };
  });

/** The settings that put a run on the same basis, as far as that is known. Undefined if it is there already. */
export function settingsToMatch(own: Basis, other: Basis): Partial<Settings> | undefined {
  if (aspectsOf([own, other]).every(({ texts, differs }) => !differs || texts[1] === UNKNOWN))
    return undefined;
  const { pulse, pulseNs, frequencyGhz, channel, thresholdDb } = other;
  const common = { binNs: Math.max(0.01, Math.min(Number(other.binNs.toPrecision(5)), 100)), thresholdDb };
  if (!pulse) return common;
  // What a channel implies is left to it, so that choosing another channel later still has its effect.
  const implied = channel && HRP_CHANNELS[channel];
  return {
    ...common,
    ...(channel && { channel }),
    pulse,
    pulseNs: implied && pulse === 'rrc' && implied.pulseNs === pulseNs ? undefined : pulseNs,
    frequencyGhz: implied && implied.centreGhz === frequencyGhz ? undefined : frequencyGhz,
  };
}
