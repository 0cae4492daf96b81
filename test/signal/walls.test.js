import { expect, test } from 'vitest';
import { simulate } from '../../src/run/simulate.ts';

const wallAt = (x) => ({ type: 'wall', from: [x, -5], to: [x, 5], bottom: -5, top: 5, material: 'slab' });

async function rangingPast(objects, settings, slab = { preset: 'concrete', thickness: 0.2 }) {
  const scene = {
    materials: { slab },
    objects,
    transmitters: [{ position: [0, 0, 1] }],
    receivers: [{ position: [6, 0, 1] }],
  };
  return (
    await simulate(scene, { model: 'physical', backend: 'cpu', diffraction: 'off', channel: 5, ...settings })
  ).links[0].ranging;
}

test.each([{}, { pulse: 'none' }, { channel: 2 }, { channel: 7 }, { channel: 9 }])(
  'free space reads true and 20 cm of concrete reads 26 cm long, with %o',
  async (settings) => {
    const free = await rangingPast([wallAt(3)], settings, { preset: 'concrete', thickness: 0 });
    const blocked = await rangingPast([wallAt(3)], settings);
    expect(Math.abs(free.rangeM - 6)).toBeLessThan(0.03);
    expect(Math.abs(blocked.errorM - (Math.sqrt(5.24) - 1) * 0.2)).toBeLessThan(0.02);
    expect(blocked.totalDbm).toBeLessThan(free.totalDbm - 10);
  },
);

test('nothing is detected through metal', async () => {
  expect(await rangingPast([wallAt(3)], {}, { preset: 'metal' })).toBeNull();
});
