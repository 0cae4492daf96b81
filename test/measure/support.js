import { InputError } from '../../src/core/errors.ts';
import { Random } from '../../src/math/random.ts';

export const TAP_NS = 1 / 0.9984;
export const range = (count) => Array.from({ length: count }, (_, i) => i);

/** Two echoes 20 ns apart, the second 6 dB down. With weights 0.8 and 0.2 their spread is 0.4 × 20 ns. */
const ECHOES = [
  { delayNs: 0, amplitude: 1 },
  { delayNs: 20, amplitude: 0.5 },
];

/** A frame's taps as [real, imaginary]: Gaussian pulses whose power has a standard deviation of 1 ns. */
export function frameTaps({ firstPath, scale = 1, phase = 0, noise = 0, taps = 256, seed = 1 }) {
  const random = new Random(seed);
  return range(taps).map((tap) => {
    const timeNs = (tap - firstPath) * TAP_NS;
    const value = ECHOES.reduce(
      (sum, echo) => sum + echo.amplitude * Math.exp(-((timeNs - echo.delayNs) ** 2) / 4),
      0,
    );
    return [Math.cos(phase), Math.sin(phase)].map(
      (part) => scale * (part * value + (noise * random.normal()) / Math.SQRT2),
    );
  });
}

export function logFrame({ firstPath = 120.25, symbols = 400, status = 'RX OK', lines, ...rest } = {}) {
  const taps = frameTaps({ firstPath, scale: 25 * symbols, ...rest });
  return [
    'RX DATA: 41cc',
    '',
    `${status} WInd(0735), HLP(${firstPath.toFixed(4).padStart(9, '0')}), PSC(${String(symbols).padStart(4, '0')}), RSL(-080.5000), FSL(-085.2500)`,
    `Accum Len ${taps.length}`,
    ...taps.slice(0, lines).map((tap) => tap.map(Math.round).join(', ')),
    '',
  ];
}

export const logText = (...frames) =>
  [
    'File:made.log, created by DecaRanging MP Version 3.05',
    'Mode: 2, Chan 5, Code 9, PRF 64',
    ...frames.flat(),
  ].join('\r\n');

/** The response of ECHOES, delayed and scaled, as [real, imaginary]. */
export function responseAt(frequencyGhz, { flightNs = 30, gain = 1e-3 } = {}) {
  const turns = ECHOES.map(({ delayNs }) => -2 * Math.PI * frequencyGhz * (flightNs + delayNs));
  return [Math.cos, Math.sin].map(
    (part) => gain * ECHOES.reduce((sum, { amplitude }, i) => sum + amplitude * part(turns[i]), 0),
  );
}

export const SWEEP_GHZ = range(401).map((i) => 5.5 + i * 0.005);

export const sweepText = (frequencies = SWEEP_GHZ, options = {}) =>
  [
    '! made',
    '# GHz S RI R 50',
    ...frequencies.map((f) => `${f} 0.1 0 ${responseAt(f, options).join(' ')} 0 0 0.1 0`),
    '',
  ].join('\n');

/** The message of the InputError that `work` has to throw. */
export function refusal(work) {
  try {
    work();
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
  throw new Error('It was not refused.');
}
