import { type Column, unitAmong } from './columns.ts';
import {
  amplitudeEvidence,
  areNegativeLevels,
  fromDecibels,
  greatest,
  lostSignBits,
  middle,
  orderOfParts,
  peakRatio,
  shareOf,
  signed,
  some,
  type Trace,
} from './evidence.ts';
import { AmbiguityError, type Reading, valueChoices, type ValueKind } from './reading.ts';

export const KIND_WORDS: Record<ValueKind, string> = {
  power: 'linear power',
  db: 'decibels',
  amplitude: 'amplitudes',
  complex: 'complex values',
  halves: 'complex values',
};
export const MOST_DB = 300;

/** The log-likelihood that settles a question, and what whole numbers in a chip's range add to that of amplitudes. */
const [DECISIVE, CHIP_COUNTS] = [4, 2];
const MOST_COUNTS = 2 ** 18;
/** As amplitudes, a peak this far over the noise would be 70 dB: more likely the mean of a few powers, which scatters alike. */
const MOST_PEAK_RATIO = 3000;

/** Numbers whose kind is in question. */
export interface Unknown extends Pick<Column, 'words' | 'unit'> {
  traces: readonly Trace[];
  /** What a message calls them, and where they are: at the first negative one, if there is one. */
  subject: string;
  place: string;
  /** Whether each number has a delay of its own, and whether the file names that as one. */
  axis?: 'delay' | 'count';
}

export const isInDecibels = (title: Pick<Column, 'words' | 'unit'>): boolean =>
  unitAmong(title, ['db', 'dbm', 'dbw', 'dbfs']) !== undefined;

export function hintOf(words: string): 'power' | 'amplitude' | 'taps' | undefined {
  if (/\b(power|pwr|pdp|energy|squared)\b|\b(mag|abs) 2$/.test(words)) return 'power';
  if (/\b(amplitudes?|ampl?|magnitudes?|mag|abs|voltage|envelope)\b/.test(words)) return 'amplitude';
  return /\b(cir|h|taps?)\b/.test(words) ? 'taps' : undefined;
}

/** Mends, in place, signed integers that were saved as unsigned ones. */
export function restoreSigns(traces: readonly Trace[], { note }: Reading): void {
  const bits = lostSignBits(traces);
  if (!bits) return;
  for (const trace of traces) trace.set(signed(trace, bits));
  note(`${bits}-bit values that had lost their sign`);
}

function doubt({ subject, place }: Unknown, problem: string, kinds: ValueKind[]): AmbiguityError {
  const advice = `Title it like "power (dB)", "power (linear)", "amplitude" or "real", or give --values ${kinds.join('|')}.`;
  return new AmbiguityError(place, `${subject} ${problem}. ${advice}`, valueChoices(kinds));
}

/** Whether the numbers, taken as decibels, have a peak and the scatter of noise. */
function scatterAsDecibels(traces: readonly Trace[]): boolean {
  if (shareOf(traces, (value) => Math.abs(value) < 200) < 1) return false;
  const amplitudes = traces.map(fromDecibels);
  return (amplitudeEvidence(amplitudes) ?? 0) > DECISIVE && middle(amplitudes.map(peakRatio)) > 4;
}

function kindOfSigned(unknown: Unknown, { note }: Reading, negative: number): ValueKind {
  const { traces, axis } = unknown;
  const hint = hintOf(unknown.words);
  if (unitAmong(unknown, ['linear', 'mw', 'w']) && hint !== 'amplitude') return 'power';
  if (
    areNegativeLevels(traces) ||
    (hint !== 'amplitude' && scatterAsDecibels(traces) && middle(traces.map(peakRatio)) < 4)
  ) {
    note('decibels, by their range');
    return 'db';
  }
  const order = axis || hint === 'power' ? undefined : orderOfParts(traces);
  if (order === 'complex' || order === 'halves') {
    const how =
      order === 'complex'
        ? 'real and imaginary parts by turns'
        : 'the real parts first, then the imaginary ones';
    note(`${how}, since a magnitude is never negative`);
    return order;
  }
  const couldBeDecibels =
    shareOf(traces, (value) => value <= 0) === 1 && shareOf(traces, (value) => value < -3) > 0;
  const isTitled = hint === 'amplitude' || (hint === 'taps' && (axis || traces.length === 1));
  if (isTitled && !couldBeDecibels) return 'amplitude';
  const problem = `has the negative value ${negative}, so it could be`;
  if (axis) throw doubt(unknown, `${problem} decibels or amplitudes`, ['db', 'amplitude', 'power']);
  throw doubt(unknown, `${problem} decibels, amplitudes or parts of complex taps`, [
    'db',
    'amplitude',
    'complex',
    'halves',
    'power',
  ]);
}

function kindOfUnsigned(unknown: Unknown, { note }: Reading): ValueKind {
  const { traces, axis } = unknown;
  const hint = hintOf(unknown.words);
  if (hint === 'power' || hint === 'amplitude') return hint;
  if (unitAmong(unknown, ['linear', 'mw', 'w']) && !hint) return 'power';
  const decided = (kind: ValueKind) => (note(`${KIND_WORDS[kind]}, by the scatter of the noise`), kind);
  const [scatter, ratio] = [amplitudeEvidence(traces), middle(traces.map(peakRatio))];
  if (scatter === undefined && ratio < 6 && scatterAsDecibels(traces)) return decided('db');
  const areWhole = shareOf(traces, Number.isInteger) === 1;
  const areCounts = areWhole && Math.max(...traces.map(greatest)) < MOST_COUNTS;
  const evidence = scatter === undefined ? 0 : scatter + (areCounts ? CHIP_COUNTS : 0);
  const either = () => doubt(unknown, 'could be amplitudes or powers', ['amplitude', 'power', 'db']);
  if (hint === 'taps') {
    if (evidence > -3 * DECISIVE || ratio < 100) return 'amplitude';
    if (areWhole && !areCounts) return decided('power');
    throw either();
  }
  if (evidence < -DECISIVE) return decided('power');
  const isSmoothed = shareOf(traces, (value) => value === 0) > 0.02 && !areWhole;
  if (evidence > DECISIVE && ratio < MOST_PEAK_RATIO && !isSmoothed) {
    if (axis !== 'delay' || areCounts) return decided('amplitude');
    throw either();
  }
  // A profile by delay is in power by custom. Bare taps have no such custom.
  if (!axis || (axis === 'count' && traces[0].length >= 32)) throw either();
  note('power, as is usual by delay, since no title says');
  return 'power';
}

/** What single numbers are: by the user's word, else by their title, else by their range and their noise. */
export function kindOf(all: Unknown, reading: Reading): ValueKind {
  if (reading.settings.values) return reading.settings.values;
  if (isInDecibels(all)) return 'db';
  const negative = all.traces.find((trace) => trace.some((value) => value < 0))?.find((value) => value < 0);
  const unknown = { ...all, traces: some(all.traces) };
  return negative === undefined ? kindOfUnsigned(unknown, reading) : kindOfSigned(unknown, reading, negative);
}

export interface Taps {
  real: Trace;
  imaginary: Trace;
}

/** Complex amplitudes. A power has no phase, so its root stands in; what taking the noise off left below zero is none. */
export function tapsOf(trace: Trace, kind: ValueKind): Taps {
  const half = trace.length >> 1;
  if (kind === 'halves') return { real: trace.slice(0, half), imaginary: trace.slice(half, 2 * half) };
  if (kind === 'complex') {
    const [real, imaginary] = [0, 1].map((part) =>
      Float64Array.from({ length: half }, (_, i) => trace[2 * i + part]),
    );
    return { real, imaginary };
  }
  const real =
    kind === 'db'
      ? fromDecibels(trace)
      : kind === 'power'
        ? trace.map((power) => Math.sqrt(Math.max(0, power)))
        : trace;
  return { real, imaginary: new Float64Array(trace.length) };
}

export const magnitudesOf = ({ real, imaginary }: Taps): Trace =>
  real.map((part, i) => Math.hypot(part, imaginary[i]));
