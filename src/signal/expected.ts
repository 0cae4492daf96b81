import { LIGHT_M_PER_NS } from '../math/constants.ts';
import { Random } from '../math/random.ts';
import type { Settings } from '../settings/index.ts';
import { fourierOf, powerOfTwoAbove } from './fourier.ts';
import { type Frame, hasChannel, type RangingSettings } from './frame.ts';
import { type FrequencyGrid, gridFor, type Spectrum } from './grid.ts';
import { channelPulse, type Pulse, pulseOf } from './pulse.ts';
import { MOST_WAVEFORM_SAMPLES, waveformStepNs } from './ray-profile.ts';
import { addDetection, newRangingTally, rangingOf, type RangingTally } from './ranging.ts';
import { keptTaps, receiverOf } from './receiver.ts';
import { synthesisOf } from './synthesis.ts';
import type { Tail } from './tail.ts';
import type { ChipTaps, LinkSignal, Ranging } from './types.ts';

/** Sets the tail's random numbers apart from the link's others. */
const TAIL_STREAM = 0x7461696c;

/** A channel known as an exact part and the mean power of the rest, up to `maxDelayNs`. */
export interface ExpectedChannel {
  /** The straight-line delay. */
  referenceNs: number;
  /** The exact part, once for each receive polarization. The arrays are not changed. */
  spectrum(grid: FrequencyGrid): Spectrum[];
  /** Summed over the polarizations. */
  tail: Tail;
}

function energyOf({ real, imaginary }: Spectrum): number {
  let energy = 0;
  for (let k = 0; k < real.length; k++) energy += real[k] * real[k] + imaginary[k] * imaginary[k];
  return energy;
}

/** Draws realizations across one pulse's band: the exact part plus complex Gaussian taps with the tail's power. */
class Realizations {
  readonly grid: FrequencyGrid;
  /** Whether the exact part and the tail are both nothing. */
  readonly empty: boolean;
  private readonly key: number;
  private readonly exact: Spectrum;
  private readonly drawn: Spectrum;
  private readonly tapPower: Float64Array;

  constructor(channel: ExpectedChannel, pulse: Pulse, spanNs: number, key: number) {
    const { count, stepGhz } = (this.grid = gridFor(pulse, spanNs));
    this.key = key;
    this.drawn = { real: new Float32Array(count), imaginary: new Float32Array(count) };
    // A chip has one antenna: of two polarizations it takes the stronger, with its share of the tail.
    const spectra = channel.spectrum(this.grid);
    this.exact = spectra.reduce((best, next) => (energyOf(next) > energyOf(best) ? next : best));
    this.tapPower = new Float64Array(powerOfTwoAbove(2 * count));
    const tapNs = 1 / (stepGhz * this.tapPower.length);
    const { power, stepNs } = channel.tail;
    const parts = Math.ceil((2 * stepNs) / tapNs);
    for (let i = 0; i < power.length && i * stepNs < spanNs; i++) {
      for (let part = 0; part < parts; part++) {
        const tap = Math.round(Math.min(spanNs, (i + (part + 0.5) / parts) * stepNs) / tapNs);
        this.tapPower[tap] += power[i] / (parts * spectra.length);
      }
    }
    this.empty = energyOf(this.exact) === 0 && !this.tapPower.some((tap) => tap > 0);
  }

  /** The result is overwritten by the next call. */
  draw(realization: number): Spectrum {
    const { tapPower, exact, drawn } = this;
    const random = new Random(this.key, realization, TAIL_STREAM);
    const fourier = fourierOf(tapPower.length);
    for (let tap = 0; tap < tapPower.length; tap++) {
      if (tapPower[tap] > 0) fourier.addGaussian(tap, tapPower[tap], random);
    }
    // The taps' phases are uniform, so it does not matter which frequency the transform starts at.
    const tail = fourier.run();
    for (let k = 0; k < drawn.real.length; k++) {
      drawn.real[k] = exact.real[k] + tail[2 * k];
      drawn.imaginary[k] = exact.imaginary[k] + tail[2 * k + 1];
    }
    return drawn;
  }
}

/** Ranges over an expected channel, in as many goes as the caller likes. */
export class ExpectedRanging {
  /** The taps of realization 0, if they were asked for. */
  cir?: ChipTaps;
  private readonly tally: RangingTally = newRangingTally();
  private readonly realizations: Realizations;
  private readonly referenceNs: number;
  private readonly settings: RangingSettings;
  private readonly key: number;
  private done = 0;

  constructor(channel: ExpectedChannel, settings: RangingSettings, key: number) {
    this.realizations = new Realizations(channel, channelPulse(settings.channel), settings.maxDelayNs, key);
    this.referenceNs = channel.referenceNs;
    this.settings = settings;
    this.key = key;
  }

  /** Receives `count` more realizations. */
  add(count: number, withTaps = false): this {
    const { settings, realizations } = this;
    const receiver = receiverOf(settings);
    for (const end = this.done + count; this.done < end; this.done++) {
      const spectrum = realizations.draw(this.done);
      const frame: Frame = {
        key: this.key,
        realization: this.done,
        gain: 1,
        spanNs: settings.maxDelayNs,
        elements: 1,
        sample: (_, pulse, { startNs, stepNs, real, imaginary }) =>
          synthesisOf(pulse, realizations.grid).sample(spectrum, startNs, stepNs, real, imaginary),
      };
      addDetection(this.tally, receiver.receive(frame, settings), this.referenceNs);
      if (withTaps && this.done === 0) this.cir = keptTaps(receiver.taps(0));
    }
    return this;
  }

  finish(): Ranging | null {
    return rangingOf(this.tally, this.done, this.referenceNs * LIGHT_M_PER_NS, this.settings.rangeOffsetM);
  }
}

/** Ranging alone, over `settings.realizations`. Null without `channel`, or when nothing is detected. */
export function expectedRanging(channel: ExpectedChannel, settings: Settings, key: number): Ranging | null {
  return hasChannel(settings)
    ? new ExpectedRanging(channel, settings, key).add(settings.realizations).finish()
    : null;
}

/** The pulse that a waveform is seen through. With `pulse: none` it is the channel's, or an rrc pulse of 2 ns. */
export function waveformPulse(settings: Settings): Pulse {
  const own = pulseOf(settings);
  if (own) return own;
  if (hasChannel(settings)) return channelPulse(settings.channel);
  return pulseOf({ ...settings, pulse: 'rrc', pulseNs: Math.max(2, 1 / settings.frequencyGhz) }) as Pulse;
}

/** The first realization. */
export function expectedWaveform(
  channel: ExpectedChannel,
  settings: Settings,
  key: number,
): Pick<LinkSignal, 'waveform' | 'frequencyResponse'> {
  const { maxDelayNs } = settings;
  const pulse = waveformPulse(settings);
  const realizations = new Realizations(channel, pulse, maxDelayNs, key);
  const { grid, empty } = realizations;
  const spectrum = realizations.draw(0);
  const stepNs = waveformStepNs(pulse);
  const startNs = -pulse.reachNs;
  const real = new Float64Array(Math.min(MOST_WAVEFORM_SAMPLES, Math.ceil((maxDelayNs - startNs) / stepNs)));
  const imaginary = new Float64Array(real.length);
  synthesisOf(pulse, grid).sample(spectrum, startNs, stepNs, real, imaginary);
  const list = (values: ArrayLike<number>) => (empty ? [] : Array.from(values));
  const { startGhz, stepGhz } = grid;
  return {
    waveform: { startNs, stepNs, real: list(real), imaginary: list(imaginary) },
    frequencyResponse: { startGhz, stepGhz, real: list(spectrum.real), imaginary: list(spectrum.imaginary) },
  };
}

/** All of a link's signal that comes from realizations: everything but `pdp` and `stats`. */
export function expectedSignal(
  channel: ExpectedChannel,
  settings: Settings,
  key: number,
): Omit<LinkSignal, 'pdp' | 'stats'> {
  const signal = expectedWaveform(channel, settings, key);
  if (!hasChannel(settings)) return signal;
  const ranging = new ExpectedRanging(channel, settings, key).add(settings.realizations, true);
  return { ...signal, ranging: ranging.finish(), cir: ranging.cir };
}
