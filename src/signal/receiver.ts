import { LIGHT_M_PER_NS } from '../math/constants.ts';
import { Random } from '../math/random.ts';
import type { Settings } from '../settings/index.ts';
import { defaultTxPowerDbm } from '../settings/signal.ts';
import { type ChannelNumber, HRP_CHANNELS, TAP_NS } from './channels.ts';
import { LeadingEdgeDetector } from './detector.ts';
import { fourierOf, powerOfTwoAbove } from './fourier.ts';
import { memoize } from './memo.ts';
import { channelPulse, type Pulse } from './pulse.ts';
import { addValue, mergeTally, newTally, quantileOf, type Tally } from './tally.ts';
import type { ChipTaps, Ranging } from './types.ts';

/** The detector looks at this many taps, a few of them before the profile's zero. */
const WINDOW_TAPS = 512;
const EARLY_TAPS = 32;
const FIRST_PATH_TAP = 746;
const THERMAL_DBM_PER_HZ = -174;
/** Sets the noise's random numbers apart from the channel's. */
const NOISE_STREAM = 0x6e6f6973;

const fromDb = (db: number) => 10 ** (db / 10);
const toDb = (power: number) => 10 * Math.log10(power);

export interface Detection {
  /** The first path's arrival, from the profile's zero. */
  delayNs: number;
  firstPathDbm: number;
  totalDbm: number;
}

/**
 * A DW1000 or DW3000 on one channel. Write the channel's response to `pulse` in `real` and `imaginary`, then
 * call `receive`. Equation numbers are those of docs/ranging.md.
 */
export class Receiver {
  readonly pulse: Pulse;
  /** Sample i is at `startNs + i * stepNs` from the profile's zero: several to a tap, and four or more to Tp. */
  readonly startNs = -EARLY_TAPS * TAP_NS;
  readonly endNs = (WINDOW_TAPS - EARLY_TAPS) * TAP_NS;
  readonly stepNs: number;
  readonly real: Float64Array;
  readonly imaginary: Float64Array;
  private readonly magnitude: Float64Array;
  private readonly samplesPerTap: number;
  private readonly detector: LeadingEdgeDetector;
  /** The share of the noise at each frequency, from the lowest to the highest. */
  private readonly noiseShares: number[];

  constructor(channel: ChannelNumber) {
    const pulse = (this.pulse = channelPulse(channel));
    const size = powerOfTwoAbove((4 * WINDOW_TAPS) / HRP_CHANNELS[channel].pulseNs);
    this.samplesPerTap = size / WINDOW_TAPS;
    this.stepNs = TAP_NS / this.samplesPerTap;
    this.real = new Float64Array(size);
    this.imaginary = new Float64Array(size);
    this.magnitude = new Float64Array(size);
    this.detector = new LeadingEdgeDetector(pulse, this.stepNs);
    const stepGhz = 1 / (WINDOW_TAPS * TAP_NS);
    const half = Math.floor((pulse.highGhz - pulse.carrierGhz) / stepGhz);
    this.noiseShares = Array.from(
      { length: 2 * half + 1 },
      (_, k) => pulse.spectrum(pulse.carrierGhz + (k - half) * stepGhz) ** 2 * stepGhz,
    );
  }

  /** Scales the samples by the link budget and a further power `gain`, adds noise, and looks for the first path. */
  receive(settings: RangingSettings, gain: number, random: Random): Detection | null {
    const { real, imaginary, magnitude } = this;
    const txMw = gain * fromDb(settings.txPowerDbm ?? defaultTxPowerDbm(settings.channel));
    const scale = Math.sqrt(txMw) / this.pulse.shape(0);
    const noiseMw = fromDb(noiseDbm(settings));
    const noise = this.drawNoise(noiseMw, random);
    let energy = 0;
    for (let i = 0; i < real.length; i++) {
      energy += real[i] * real[i] + imaginary[i] * imaginary[i];
      const x = (real[i] = scale * real[i] + noise[2 * i]);
      const y = (imaginary[i] = scale * imaginary[i] + noise[2 * i + 1]);
      magnitude[i] = Math.sqrt(x * x + y * y);
    }
    const totalDbm = toDb(txMw * energy * this.stepNs);
    if (!(totalDbm > (settings.sensitivityDbm ?? -Infinity))) return null;
    const first = this.detector.find(
      magnitude,
      noiseMw,
      settings.detectorThresholdDb,
      settings.detectorRangeDb,
    );
    if (!first) return null;
    return {
      delayNs: this.startNs + first.place * this.stepNs,
      firstPathDbm: toDb(first.amplitude ** 2),
      totalDbm,
    };
  }

  /**
   * The taps of the frame just received. Like the chip's, they are placed by the first path that was detected,
   * so they do not give the true distance away.
   */
  taps(settings: RangingSettings, detection: Detection | null, random: Random): ChipTaps {
    const firstPathTaps = (detection?.delayNs ?? 0) / TAP_NS;
    const firstTap = Math.floor(firstPathTaps) - FIRST_PATH_TAP;
    const real: number[] = [];
    const imaginary: number[] = [];
    const levelDbm = noiseDbm(settings);
    let noise: Float64Array | undefined;
    for (let tap = firstTap + EARLY_TAPS; real.length < settings.chipTaps; tap++) {
      const i = (tap & (WINDOW_TAPS - 1)) * this.samplesPerTap;
      if (tap >= 0 && tap < WINDOW_TAPS) {
        real.push(this.real[i]);
        imaginary.push(this.imaginary[i]);
        continue;
      }
      if (!noise || i === 0) noise = this.drawNoise(fromDb(levelDbm), random);
      real.push(noise[2 * i]);
      imaginary.push(noise[2 * i + 1]);
    }
    const firstPathIndex = detection && firstPathTaps - firstTap;
    return {
      startNs: firstTap * TAP_NS,
      stepNs: TAP_NS,
      real,
      imaginary,
      firstPathIndex,
      noiseDbm: levelDbm,
    };
  }

  /** White noise through a filter with the pulse's spectrum. */
  private drawNoise(power: number, random: Random): Float64Array {
    const fourier = fourierOf(this.real.length);
    const shares = this.noiseShares;
    for (let k = 0; k < shares.length; k++)
      fourier.addGaussian(k - (shares.length >> 1), power * shares[k], random);
    return fourier.run();
  }
}

export type RangingSettings = Settings & { channel: ChannelNumber };

export const hasChannel = (settings: Settings): settings is RangingSettings => settings.channel !== undefined;

export const receiverOf = memoize(
  (channel: ChannelNumber) => String(channel),
  (channel) => new Receiver(channel),
);

export const noiseStream = (key: number, realization: number): Random =>
  new Random(key, realization, NOISE_STREAM);

/** Eq. 2: the noise in a tap, once the whole preamble has been summed. */
function noiseDbm({ noiseFigureDb, preambleSymbols, chipTaps }: Settings): number {
  return THERMAL_DBM_PER_HZ + noiseFigureDb - toDb(preambleSymbols * chipTaps * TAP_NS * 1e-9);
}

/** Eq. 3: the power gain between isotropic antennas in free space. */
export function freeSpaceGain(distanceM: number, frequencyGhz: number): number {
  return (LIGHT_M_PER_NS / (4 * Math.PI * distanceM * frequencyGhz)) ** 2;
}

const RANGING_NAMES = ['rangeM', 'firstPathDbm', 'totalDbm'] as const;

/** The detections of many realizations, as plain data. */
export type RangingTally = Record<(typeof RANGING_NAMES)[number], Tally>;

export const newRangingTally = (): RangingTally => ({
  rangeM: newTally(),
  firstPathDbm: newTally(),
  totalDbm: newTally(),
});

export function addDetection(tally: RangingTally, detection: Detection | null, referenceNs: number): void {
  if (!detection) return;
  addValue(tally.rangeM, (referenceNs + detection.delayNs) * LIGHT_M_PER_NS);
  addValue(tally.firstPathDbm, detection.firstPathDbm);
  addValue(tally.totalDbm, detection.totalDbm);
}

export function mergeRanging(tally: RangingTally, other: RangingTally): void {
  for (const name of RANGING_NAMES) mergeTally(tally[name], other[name]);
}

export function rangingOf(
  tally: RangingTally,
  realizations: number,
  distanceM: number,
  offsetM: number,
): Ranging | null {
  if (tally.rangeM.count === 0) return null;
  const [flownM, firstPathDbm, totalDbm] = RANGING_NAMES.map((name) => quantileOf(tally[name])(0.5));
  const rangeM = flownM + offsetM;
  const detectedShare = tally.rangeM.count / realizations;
  return { rangeM, errorM: rangeM - distanceM, firstPathDbm, totalDbm, detectedShare };
}
