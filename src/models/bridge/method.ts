// The paper's figures 1 to 3. Equation numbers are those of docs/bridge-models.md.
import { InputError } from '../../core/errors.ts';
import { pin, sampleGeometric, sampleProcess, type ProcessName } from '../../math/processes.ts';
import { Random } from '../../math/random.ts';
import { bridgeSettings } from '../../settings/bridge.ts';

const MOST_POINTS = 1_000_000;
const LARGE = 1e9;
const TURN = 2 * Math.PI;

function checkNumbers(values: Record<string, number>, min: number, max: number, whole = false): void {
  for (const [name, value] of Object.entries(values)) {
    if (Number.isFinite(value) && value >= min && value <= max && (!whole || Number.isInteger(value)))
      continue;
    throw new InputError(name, `${value} is not a ${whole ? 'whole ' : ''}number from ${min} to ${max}.`);
  }
}

export interface BridgeOptions {
  process?: ProcessName;
  hops?: number;
  start?: number;
  end?: number;
  sigma?: number;
  langevinA?: number;
  langevinB?: number;
  seed?: number;
}

/** Figure 1: one axis of a bridge (eq. 1 to 4), at each hop from 0 to `hops`. */
export function sampleBridge({
  process = 'brownian',
  hops = 200,
  start = 0,
  end = 0,
  sigma = 1,
  langevinA = bridgeSettings.langevinA.default,
  langevinB = bridgeSettings.langevinB.default,
  seed = 1,
}: BridgeOptions = {}): number[] {
  const { values } = bridgeSettings.process;
  if (!values.includes(process)) throw new InputError('process', `use one of ${values.join(', ')}.`);
  checkNumbers({ hops }, 1, MOST_POINTS, true);
  checkNumbers({ seed }, 0, 2 ** 32 - 1, true);
  checkNumbers({ start, end }, -LARGE, LARGE);
  checkNumbers({ sigma, langevinA, langevinB }, 0, LARGE);
  const free = sampleProcess({ name: process, a: langevinA, b: langevinB }, hops, new Random(seed));
  return pin(
    free.map((value) => sigma * value),
    start,
    end,
  );
}

export interface DistortionOptions {
  /** b of eq. 5: the distortion that is not noise, per unit of time. */
  drift?: number;
  /** σ of eq. 5. */
  volatility?: number;
  duration?: number;
  steps?: number;
  seed?: number;
}

/** Figure 2: an amplitude that starts at 1 and follows the Black-Scholes equation (eq. 5), beside its mean. */
export function amplitudeDistortion({
  drift = -1,
  volatility = 0.5,
  duration = 1,
  steps = 200,
  seed = 1,
}: DistortionOptions = {}): { time: number[]; amplitude: number[]; mean: number[] } {
  checkNumbers({ steps }, 1, MOST_POINTS, true);
  checkNumbers({ seed }, 0, 2 ** 32 - 1, true);
  checkNumbers({ drift }, -LARGE, LARGE);
  checkNumbers({ volatility, duration }, 0, LARGE);
  if (drift * duration > 600)
    throw new InputError('drift', 'times the duration it is past 600, and overflows.');
  const amplitude = sampleGeometric({ drift, volatility }, steps, duration / steps, new Random(seed));
  const time = amplitude.map((_, i) => (i * duration) / steps);
  return { time, amplitude, mean: time.map((t) => Math.exp(drift * t)) };
}

export interface PhaseOptions {
  delayNs?: number;
  /** How many frequencies, evenly spaced, both edges of the band included. */
  frequencies?: number;
  lowGhz?: number;
  highGhz?: number;
}

export interface PhaseSpread {
  frequencyGhz: number[];
  /** ωτ mod 2π (eq. 7). */
  phaseRad: number[];
  /** dφ/dω at each frequency (eq. 6). */
  groupDelayNs: number[];
  /** The length of the mean of the phases' unit vectors: 0 for an even spread, 1 when all are alike. */
  resultant: number;
}

/** Figure 3: the phases of a pulse's frequencies after a delay, and its group delay. */
export function phaseSpread({
  delayNs = 20,
  frequencies = 100,
  lowGhz = 3.1,
  highGhz = 10.6,
}: PhaseOptions = {}): PhaseSpread {
  checkNumbers({ frequencies }, 2, MOST_POINTS, true);
  checkNumbers({ delayNs, lowGhz }, 0, 10_000);
  checkNumbers({ highGhz }, lowGhz, 10_000);
  const phaseAt = (ghz: number) => TURN * ((ghz * delayNs) % 1);
  const stepGhz = (highGhz - lowGhz) / (frequencies - 1);
  const frequencyGhz = Array.from({ length: frequencies }, (_, i) => lowGhz + i * stepGhz);
  const phaseRad = frequencyGhz.map(phaseAt);
  // The phase wraps between neighbouring frequencies, so the slope is taken over a far smaller step.
  const probeGhz = 0.1 / (delayNs + 1);
  const groupDelayNs = frequencyGhz.map(
    (ghz, i) => ((phaseAt(ghz + probeGhz) - phaseRad[i] + TURN) % TURN) / (TURN * probeGhz),
  );
  const meanOf = (part: (phase: number) => number) =>
    phaseRad.reduce((sum, phase) => sum + part(phase), 0) / frequencies;
  return { frequencyGhz, phaseRad, groupDelayNs, resultant: Math.hypot(meanOf(Math.cos), meanOf(Math.sin)) };
}
