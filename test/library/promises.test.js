import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import * as library from '../../src/index.ts';
import { sceneOf } from '../support/scenes.js';

const { InputError, simulate, simulateMap } = library;

const box = { type: 'box', min: [0, 0, 0], max: [6, 4, 3] };
const screen = { type: 'wall', from: [3, 0], to: [3, 3], bottom: 0, top: 3 };
const room = (extra, objects = [box]) => sceneOf(objects, [1, 1, 2], [5, 3, 1.2], extra);
const QUICK = { backend: 'cpu', samples: 1000 };
const bytesOf = (result) => JSON.stringify({ ...result, timing: null });

describe.each(['bbbm', 'bbm', 'physical', '3a-cm1'])('%s with several links', (model) => {
  const scene = {
    objects: [box, screen],
    transmitters: [{ position: [1, 1, 2] }, { name: 'anchor', position: [1, 3.5, 2] }],
    receivers: [{ position: [5, 3, 1.2] }, { name: 'tag', position: [2, 2, 1] }],
  };
  const settings = { ...QUICK, model, channel: 5 };

  test("gives the same bytes from a result's settings", async () => {
    const first = await simulate(scene, settings);
    const again = await simulate(scene, JSON.parse(JSON.stringify(first.settings)));
    expect(bytesOf(again) === bytesOf(first)).toBe(true);
  });

  test('gives a link the same without the other antennas', async () => {
    const all = await simulate(scene, settings);
    const lone = { ...scene, transmitters: [scene.transmitters[1]], receivers: [scene.receivers[1]] };
    expect((await simulate(lone, settings)).links).toEqual([all.links[3]]);
  });
});

describe.each(['bbbm', 'bbm', 'physical'])('%s at the edge of what is legal', (model) => {
  test.each([
    ['no bounces', room(), { maxOrder: 0 }],
    ['one path or ray', room(), { paths: 1, samples: 1 }],
    ['free space', room({}, []), {}],
    ['antennas in corners', sceneOf([box], box.min, box.max), {}],
    ['walls with no thickness', room({ materials: { concrete: { thickness: 0 } } }), {}],
    ['the largest sigma', room(), { sigma: 1e6 }],
    ['the least sigma', room(), { sigma: 1e-9 }],
    ['the widest bins', room(), { binNs: 100 }],
  ])('%s', async (_, scene, settings) => {
    const { links } = await simulate(scene, { ...QUICK, model, ...settings });
    let isFinite = true;
    JSON.stringify(links, (_key, value) => {
      if (typeof value === 'number') isFinite &&= Number.isFinite(value);
      return value;
    });
    expect(isFinite).toBe(true);
    expect(links[0].stats.totalPower).toBeGreaterThan(0);
  });
});

test('paths with no energy come with a warning', async () => {
  const scene = room({ materials: { concrete: { gamma: { mean: 0, sd: 0 } } } }, [box, screen]);
  const { links, warnings } = await simulate(scene, QUICK);
  expect(links[0].stats.totalPower).toBeNull();
  expect(warnings).toEqual([expect.stringMatching(/no path carries any energy/)]);
});

test('a map with no grid is bad input', async () => {
  await expect(simulateMap(room())).rejects.toThrow(InputError);
});

test('the docs name every export', () => {
  const page = readFileSync(new URL('../../docs/library.md', import.meta.url), 'utf8');
  expect(Object.keys(library).filter((name) => !new RegExp(`\`${name}\\b`).test(page))).toEqual([]);
});
