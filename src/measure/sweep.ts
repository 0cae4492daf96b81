import { InputError } from '../core/errors.ts';
import { MEASURED_LIMITS, type Sweep } from '../io/measured/types.ts';
import { quoted } from '../core/messages.ts';
import type { Reading } from '../io/measured/reading.ts';
import { checkLimit } from '../scene/limits.ts';
import { type ChannelNumber, HRP_CHANNELS } from '../signal/channels.ts';
import { Fourier, powerOfTwoAbove } from '../signal/fourier.ts';
import { channelPulse } from '../signal/pulse.ts';
import { firstPathRangeDb } from './noise.ts';
import { FIRST_PATH_RANGE_DB, firstPeak, peakPlace, strongest, sum } from './numeric.ts';
import type { AnalysisSettings, Profiled } from './types.ts';
import { floorOf } from './wrap.ts';

const LEAST_FREQUENCIES = 8;
const OVERSAMPLING = 4;
/** A Hann window's first sidelobe is 31 dB down. */
const HANN_RANGE_DB = 25;
/** The profile starts this many pulse widths before the first path. */
const LEAD_WIDTHS = 4;

const ghz = (value: number) => +value.toPrecision(6);

interface Window {
  weightAt(frequencyGhz: number): number;
  resolutionNs: number;
  /** How far below the peak a first path can be told from a sidelobe. */
  rangeDb: number;
}

function windowFor(
  lowGhz: number,
  highGhz: number,
  channel: ChannelNumber | undefined,
  fileName: string,
): Window {
  const spanGhz = highGhz - lowGhz;
  if (channel === undefined) {
    const weightAt = (frequencyGhz: number) => Math.sin((Math.PI * (frequencyGhz - lowGhz)) / spanGhz) ** 2;
    return { weightAt, resolutionNs: 3 / spanGhz, rangeDb: HANN_RANGE_DB };
  }
  const { centreGhz, widthMhz } = HRP_CHANNELS[channel];
  const [fromGhz, toGhz] = [centreGhz - widthMhz / 2000, centreGhz + widthMhz / 2000];
  if (lowGhz > fromGhz + 1e-6 || highGhz < toGhz - 1e-6) {
    throw new InputError(
      fileName,
      `covers ${ghz(lowGhz)} to ${ghz(highGhz)} GHz, and channel ${channel} needs ${ghz(fromGhz)} to ${ghz(toGhz)}.`,
    );
  }
  const { spectrum, resolutionNs } = channelPulse(channel);
  return { weightAt: spectrum, resolutionNs, rangeDb: FIRST_PATH_RANGE_DB };
}

/** |Σ weight·H·exp(j2πft)|² at `size` times over one period, for evenly spaced frequencies. */
function byTransform({ real, imaginary }: Sweep, weights: number[], size: number): number[] {
  const fourier = new Fourier(size);
  weights.forEach((weight, k) =>
    fourier.input.set([weight * real[k], weight * imaginary[k]], fourier.slot(-k)),
  );
  const output = fourier.run();
  return Array.from({ length: size }, (_, i) => output[2 * i] ** 2 + output[2 * i + 1] ** 2);
}

/** The same for any frequencies, at times from `startNs`. */
function bySum(sweep: Sweep, weights: number[], size: number, startNs: number, stepNs: number): number[] {
  const [real, imaginary] = [new Float64Array(size), new Float64Array(size)];
  sweep.frequencyGhz.forEach((frequencyGhz, k) => {
    const [first, turn] = [startNs, stepNs].map((timeNs) => 2 * Math.PI * frequencyGhz * timeNs);
    const [cos, sin] = [Math.cos(turn), Math.sin(turn)];
    let x = weights[k] * (sweep.real[k] * Math.cos(first) - sweep.imaginary[k] * Math.sin(first));
    let y = weights[k] * (sweep.real[k] * Math.sin(first) + sweep.imaginary[k] * Math.cos(first));
    for (let i = 0; i < size; i++) {
      real[i] += x;
      imaginary[i] += y;
      const next = x * cos - y * sin;
      y = x * sin + y * cos;
      x = next;
    }
  });
  return Array.from(real, (x, i) => x ** 2 + imaginary[i] ** 2);
}

/** The profile of a sweep, scaled so that a lone path of amplitude a has the energy a². */
export function sweepProfile(
  sweep: Sweep,
  { channel, thresholdDb }: AnalysisSettings,
  { fileName, warn }: Reading,
): Profiled {
  const { frequencyGhz, name } = sweep;
  const count = frequencyGhz.length;
  const [lowGhz, highGhz] = [frequencyGhz[0], frequencyGhz[count - 1]];
  if (count < LEAST_FREQUENCIES) {
    throw new InputError(
      fileName,
      `has ${count} frequencies, and a profile needs at least ${LEAST_FREQUENCIES}.`,
    );
  }
  if (!(highGhz - lowGhz > 1e-6 && highGhz < 1e4)) {
    throw new InputError(
      fileName,
      `covers ${ghz(lowGhz)} to ${ghz(highGhz)} GHz. Check the unit of its frequencies.`,
    );
  }
  const { weightAt, resolutionNs, rangeDb } = windowFor(lowGhz, highGhz, channel, fileName);
  const meanGapGhz = (highGhz - lowGhz) / (count - 1);
  // Frequencies are rounded when they are written, so an even sweep is only nearly even.
  const isEven = frequencyGhz.every(
    (value, k) => Math.abs(value - lowGhz - k * meanGapGhz) < 0.05 * meanGapGhz,
  );
  const gaps = frequencyGhz.slice(1).map((value, k) => (isEven ? meanGapGhz : value - frequencyGhz[k]));
  const widths = frequencyGhz.map((_, k) => ((gaps[k - 1] ?? 0) + (gaps[k] ?? 0)) / 2);
  const weights = frequencyGhz.map((value, k) => weightAt(value) * widths[k]);
  const energy = sum(frequencyGhz.map((value, k) => weightAt(value) * weights[k]));
  if (!(energy > 0)) throw new InputError(fileName, `has no frequency in the band of channel ${channel}.`);

  const periodNs = 1 / gaps[strongest(gaps)];
  const size = powerOfTwoAbove(OVERSAMPLING * (periodNs * (highGhz - lowGhz) + 1));
  const stepNs = periodNs / size;
  const lead = Math.min(size / 4, Math.ceil((LEAD_WIDTHS * resolutionNs) / stepNs));
  if (!isEven) {
    checkLimit(count, MEASURED_LIMITS.unevenFrequencies, 'unevenly spaced frequencies', fileName);
    warn(`${fileName}: the frequencies are unevenly spaced, so the profile stops at ${ghz(periodNs)} ns.`);
  }
  const circle = isEven
    ? byTransform(sweep, weights, size)
    : bySum(sweep, weights, size, -lead * stepNs, stepNs);
  const from = (start: number) => circle.map((_, i) => (circle[(start + i) & (size - 1)] * stepNs) / energy);

  const { noise, wrapsDb, mayWrap } = floorOf(from(0), periodNs, lead, thresholdDb);
  const period = `${+periodNs.toPrecision(3)} ns, one over the frequency step`;
  if (wrapsDb !== undefined) {
    warn(
      `${fileName}: the profile of ${quoted(name)} has not died away within its period (${period}): at its quietest it is ${wrapsDb.toFixed(0)} dB down. ` +
        'Later echoes wrap round, so its delay spread and first path are not to be trusted. Sweep with more points.',
    );
  }

  // The delays repeat with the period, so the first path is sought in the quarter before the strongest.
  const searchStart = strongest(circle) - size / 4;
  const searched = from(searchStart);
  const first = firstPeak(searched, firstPathRangeDb(searched, noise, rangeDb));
  const fraction = peakPlace(searched, first) - first;
  const turned = (searchStart + first + (isEven ? lead : 0)) & (size - 1);
  return {
    name,
    zero: 'firstPath',
    absolute: true,
    noise,
    doubt: mayWrap ? ` That floor could also be echoes that wrap round the period (${period}).` : undefined,
    referenceNs: (turned - lead + fraction) * stepNs,
    pdp: {
      startNs: -(lead + fraction + 0.5) * stepNs,
      stepNs,
      power: from(searchStart + first - lead),
      resolutionNs,
    },
  };
}
