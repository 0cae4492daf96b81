import type { Settings } from '../settings/index.ts';
import { type ChannelNumber, HRP_CHANNELS } from './channels.ts';

export type PulseSettings = Pick<Settings, 'pulse' | 'pulseNs' | 'binNs' | 'frequencyGhz'>;

/** A real pulse of unit energy that peaks at zero. Equation numbers are those of docs/statistics.md. */
export interface Pulse {
  name: Exclude<Settings['pulse'], 'none'>;
  /** The same for equal pulses, to key tables by. */
  id: string;
  /** 0 for a pulse that is sent as it is; else `shape` is the envelope about this frequency. */
  carrierGhz: number;
  /** The spectrum is negligible outside `lowGhz` to `highGhz`, and peaks at `centreGhz`. */
  lowGhz: number;
  centreGhz: number;
  highGhz: number;
  /** The shape is taken as zero beyond this, on either side. */
  reachNs: number;
  /** The width of the main part. */
  resolutionNs: number;
  /** In 1/√ns. */
  shape(timeNs: number): number;
  /** The Fourier transform of `shape`, moved to the carrier: give it the absolute frequency. In √ns. */
  spectrum(frequencyGhz: number): number;
  /** For a pulse that is not even: the transform's phase in radians, `spectrum` being its size. */
  phase?(frequencyGhz: number): number;
}

const ROLL_OFF = 0.5;
const SINC_LOBES = 10;
const KAISER_BETA = 5;

/** Eq. 1. Its band ends 60 dB below the peak. */
function gaussian2(durationNs: number): Pulse {
  const tau = durationNs / 2;
  const scale = Math.sqrt(8 / (3 * tau));
  const peakGhz = Math.sqrt(2 / Math.PI) / tau;
  return {
    name: 'gaussian2',
    id: `gaussian2 ${durationNs}`,
    carrierGhz: 0,
    lowGhz: 0.019 * peakGhz,
    centreGhz: peakGhz,
    highGhz: 3.2 * peakGhz,
    reachNs: 1.5 * tau,
    resolutionNs: durationNs,
    shape(timeNs) {
      const x = 2 * Math.PI * (timeNs / tau) ** 2;
      return scale * (1 - 2 * x) * Math.exp(-x);
    },
    spectrum(frequencyGhz) {
      const x = (frequencyGhz / peakGhz) ** 2;
      return scale * Math.SQRT2 * tau * x * Math.exp(-x);
    },
  };
}

/** Eq. 2, for a period of 1. */
function rootRaisedCosine(x: number): number {
  const b = ROLL_OFF;
  if (Math.abs(x) < 1e-8) return 1 - b + (4 * b) / Math.PI;
  if (Math.abs(Math.abs(4 * b * x) - 1) < 1e-8) {
    const angle = Math.PI / (4 * b);
    return (b / Math.SQRT2) * ((1 + 2 / Math.PI) * Math.sin(angle) + (1 - 2 / Math.PI) * Math.cos(angle));
  }
  const top = Math.sin(Math.PI * x * (1 - b)) + 4 * b * x * Math.cos(Math.PI * x * (1 + b));
  return top / (Math.PI * x * (1 - (4 * b * x) ** 2));
}

export function rrc(periodNs: number, carrierGhz: number): Pulse {
  const halfBandGhz = (1 + ROLL_OFF) / (2 * periodNs);
  const root = Math.sqrt(periodNs);
  return {
    name: 'rrc',
    id: `rrc ${periodNs} ${carrierGhz}`,
    carrierGhz,
    lowGhz: carrierGhz - halfBandGhz,
    centreGhz: carrierGhz,
    highGhz: carrierGhz + halfBandGhz,
    reachNs: 8 * periodNs,
    resolutionNs: 2 * periodNs,
    shape: (timeNs) => rootRaisedCosine(timeNs / periodNs) / root,
    spectrum(frequencyGhz) {
      const slope = (Math.abs(frequencyGhz - carrierGhz) * periodNs - (1 - ROLL_OFF) / 2) / ROLL_OFF;
      return slope >= 1 ? 0 : root * Math.cos((Math.PI / 2) * Math.max(0, slope));
    },
  };
}

function besselI0(x: number): number {
  let sum = 1;
  for (let k = 1, term = 1; k < 25; k++) sum += term *= (x / (2 * k)) ** 2;
  return sum;
}

/** The Kaiser-windowed low-pass filter that comes before decimation to `stepNs`. */
function sinc(stepNs: number): Pulse {
  const windowed = (x: number) => {
    if (Math.abs(x) >= SINC_LOBES) return 0;
    const window = besselI0(KAISER_BETA * Math.sqrt(1 - (x / SINC_LOBES) ** 2));
    return x === 0 ? window : (window * Math.sin(Math.PI * x)) / (Math.PI * x);
  };
  // Four samples a lobe integrate a pulse of this bandwidth exactly.
  const xs = Array.from({ length: 8 * SINC_LOBES }, (_, i) => i / 4 - SINC_LOBES);
  const integral = (of: (x: number) => number) => (xs.reduce((sum, x) => sum + of(x), 0) * stepNs) / 4;
  const scale = 1 / Math.sqrt(integral((x) => windowed(x) ** 2));
  return {
    name: 'sinc',
    id: `sinc ${stepNs}`,
    carrierGhz: 0,
    lowGhz: 0,
    centreGhz: 0,
    highGhz: 0.6 / stepNs,
    reachNs: SINC_LOBES * stepNs,
    resolutionNs: stepNs,
    shape: (timeNs) => scale * windowed(timeNs / stepNs),
    spectrum: (frequencyGhz) =>
      scale * integral((x) => windowed(x) * Math.cos(2 * Math.PI * frequencyGhz * stepNs * x)),
  };
}

/** The pulse that the settings name, or null for `none`. */
export function pulseOf({ pulse, pulseNs, binNs, frequencyGhz }: PulseSettings): Pulse | null {
  if (pulse === 'gaussian2') return gaussian2(pulseNs);
  if (pulse === 'rrc') return rrc(pulseNs, frequencyGhz);
  return pulse === 'sinc' ? sinc(binNs) : null;
}

/** The reference pulse of an HRP channel. */
export function channelPulse(channel: ChannelNumber): Pulse {
  return rrc(HRP_CHANNELS[channel].pulseNs, HRP_CHANNELS[channel].centreGhz);
}

/** Where a profile's first bin starts: early enough to hold the pulse of a path at zero. */
export function profileStartNs(pulse: Pulse | null, binNs: number): number {
  if (!pulse) return 0;
  // sinc is sampled at the bins' centres, and one sample falls on zero.
  return -binNs * (pulse.name === 'sinc' ? SINC_LOBES + 0.5 : Math.ceil(pulse.reachNs / binNs));
}
