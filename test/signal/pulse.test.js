import { describe, expect, test } from 'vitest';
import { pulseOf } from '../../src/signal/pulse.ts';
import { integrate, settingsWith } from './support.js';

const pulseWith = (given) => pulseOf(settingsWith(given));

describe.each(['gaussian2', 'rrc', 'sinc'])('%s', (name) => {
  const pulse = pulseWith({ pulse: name });
  const overTime = (of) => integrate(of, -pulse.reachNs, pulse.reachNs, 4000);

  test('has unit energy within its reach, and within its band', () => {
    expect(overTime((t) => pulse.shape(t) ** 2)).toBeCloseTo(1, 4);
    const sides = pulse.carrierGhz === 0 ? 2 : 1;
    expect(sides * integrate((f) => pulse.spectrum(f) ** 2, pulse.lowGhz, pulse.highGhz, 500)).toBeCloseTo(
      1,
      4,
    );
  });

  test('has the Fourier transform of its shape for a spectrum', () => {
    for (const share of [0.05, 0.3, 0.5, 0.75, 0.9]) {
      const f = pulse.lowGhz + share * (pulse.highGhz - pulse.lowGhz);
      const transform = overTime((t) => pulse.shape(t) * Math.cos(2 * Math.PI * (f - pulse.carrierGhz) * t));
      expect(Math.abs(pulse.spectrum(f) - transform)).toBeLessThan(0.01 * pulse.spectrum(pulse.centreGhz));
    }
  });
});

test('gaussian2 of 0.5 ns holds 99.99% of its energy in that time, and peaks at 3.19 GHz', () => {
  const pulse = pulseWith({});
  expect(integrate((t) => pulse.shape(t) ** 2, -0.25, 0.25, 4000)).toBeCloseTo(0.9999, 4);
  expect(pulse.centreGhz).toBeCloseTo(3.19, 2);
  expect(pulse.spectrum(3.19)).toBeGreaterThan(Math.max(pulse.spectrum(3.17), pulse.spectrum(3.21)));
  expect(pulse.shape(0.25 / Math.sqrt(4 * Math.PI))).toBeCloseTo(0, 12);
});

test('rrc is orthogonal to itself a period later, and smooth where its formula is 0/0', () => {
  const pulse = pulseWith({ pulse: 'rrc' });
  for (const lag of [2, 4, 6]) {
    expect(integrate((t) => pulse.shape(t) * pulse.shape(t - lag), -60, 60, 4000)).toBeCloseTo(0, 4);
  }
  for (const t of [0, 1, -1]) expect(pulse.shape(t)).toBeCloseTo(pulse.shape(t + 1e-6), 5);
  expect(pulse.highGhz - pulse.lowGhz).toBeCloseTo(0.75, 12);
});
