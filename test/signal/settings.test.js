import { expect, test } from 'vitest';
import { checkSettings } from '../../src/settings/check.ts';
import { resolveSettings } from '../../src/settings/resolve.ts';

const resolve = (ofScene, given) => resolveSettings(ofScene, given, 2);

test("a channel sets the frequency, and an rrc pulse's length, over the scene's", () => {
  const scene = { model: 'physical', frequencyGhz: 3.5, pulseNs: 3 };
  expect(resolve(scene, { channel: 11 })).toMatchObject({ frequencyGhz: 7.9872, pulseNs: 0.75 });
  expect(resolve({ pulseNs: 0.7 }, { channel: 11 })).toMatchObject({ pulse: 'gaussian2', pulseNs: 0.7 });
  expect(resolve({ channel: 9 }, { frequencyGhz: 4 })).toMatchObject({ channel: 9, frequencyGhz: 4 });
});

test("a scene's pulse length is not carried over to another pulse", () => {
  expect(resolve({ pulseNs: 0.7 }, { pulse: 'rrc' }).pulseNs).toBe(2);
  expect(resolve({ model: 'bbbm', pulseNs: 0.7 }, { model: 'physical' }).pulseNs).toBe(2);
  expect(resolve({ pulseNs: 0.7 }, { pulse: 'gaussian2' }).pulseNs).toBe(0.7);
});

test.each([
  [0, undefined],
  [1, [3]],
  [2, [3, 4]],
  [4, undefined],
])("a maxOrder of %i wins over the scene's list of paths", (maxOrder, pathsPerOrder) => {
  const settings = resolve({ pathsPerOrder: [3, 4, 5] }, { maxOrder });
  expect([settings.maxOrder, settings.pathsPerOrder]).toEqual([maxOrder, pathsPerOrder]);
});

test.each([
  {},
  { channel: 4 },
  { model: 'physical', channel: 7 },
  { model: '3a-cm2', binNs: 0.01 },
  { model: 'sv' },
])('the settings that come of %o give themselves again', (given) => {
  const scene = { frequencyGhz: 3.5, pulseNs: 1, thresholdDb: 30 };
  const settings = resolve(scene, given);
  expect(resolve(scene, checkSettings(JSON.parse(JSON.stringify(settings))))).toEqual(settings);
});

test('the physical model refuses a pulse that reaches 0 Hz', () => {
  expect(() => resolve({}, { model: 'physical', pulse: 'sinc' })).toThrow(/Use rrc/);
  expect(() => resolve({}, { model: 'physical', pulseNs: 0.1 })).toThrow(/below 0 Hz/);
});
