import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../src/core/errors.ts';
import { loadScene } from '../../src/load/scene.ts';
import { openDataset } from '../../src/sweep/dataset.ts';
import { asRanges, shardsOf } from '../../src/sweep/parts.ts';
import { parsePlan } from '../../src/sweep/plan.ts';
import { withDrawn } from '../../src/sweep/randomize.ts';
import { DATASET_RAYS } from '../../src/sweep/variants.ts';
import { ROOM } from './support.js';

const FULL = readFileSync(new URL('../fixtures/sweep/plan-v1.json', import.meta.url), 'utf8');

async function open(fields, { scene = ROOM, csv = '' } = {}) {
  const { plan, at } = parsePlan(JSON.stringify({ scene: 'room.json', ...fields }), 'plan.json');
  const loaded = await loadScene(scene, { antennasOptional: true });
  return openDataset(plan, loaded, at, async () => new TextEncoder().encode(csv));
}

const channelsOf = (dataset) => Array.from({ length: dataset.count }, (_, i) => dataset.channelAt(i));
const receiversOf = async (receivers, options) =>
  channelsOf(await open({ receivers }, options)).map(({ rx }) => rx.position);
const inCupboard = ([x, y, z]) => x > 5 && x < 5.99 && y > 3 && y < 3.99 && z > 0.01 && z < 2;

describe('reading a plan', () => {
  test('UTF-16, CRLF, comments and trailing commas change nothing', () => {
    const messy = `\ufeff// A plan\n${FULL.replace(/\n}\s*$/, ',\n}')}`.replaceAll('\n', '\r\n');
    expect(parsePlan(Buffer.from(messy, 'utf16le'), 'plan.json').plan).toEqual(JSON.parse(FULL));
  });

  test('a plan that is cut or corrupted is read or clearly refused', () => {
    const edit = fc.tuple(
      fc.nat(FULL.length),
      fc.nat(12),
      fc.oneof(fc.json({ maxDepth: 2 }), fc.string({ maxLength: 3 })),
    );
    const isSafe = ([at, cut, put]) => {
      try {
        return parsePlan(FULL.slice(0, at) + put + FULL.slice(at + cut), 'plan.json').plan.version === 1;
      } catch (error) {
        return error instanceof InputError && error.place.startsWith('plan.json');
      }
    };
    fc.assert(fc.property(edit, isSafe), { seed: 1, numRuns: 1000 });
  });

  test.each([
    [{ scene: undefined }, /scene: is missing/],
    [{ version: 2 }, /version: must be 1 .*newer Bridgewave/],
    [{ recievers: {} }, /plan.json:1:\d+ recievers: there is no such field. Did you mean "receivers"/],
    [{ channel: 5 }, /channel: .*belongs in "settings"/],
    [{ objects: [] }, /is a scene, not a plan/],
    [{ receivers: 1000 }, /receivers: must be an object, not 1000/],
    [{ receivers: { randm: 5 } }, /exactly one of .*Did you mean "random"/],
    [{ receivers: { random: 5, grid: 1 } }, /exactly one of/],
    [{ receivers: { random: 2.5 } }, /receivers.random: must be a whole number from 1/],
    [{ receivers: { grid: 1 } }, /receivers.height: is missing/],
    [{ receivers: { grid: 0, height: 1 } }, /receivers.grid: must be a spacing/],
    [{ receivers: { grid: 1, height: 9 } }, /none of the 24 cells .* is in free space/],
    [{ receivers: { grid: 0.001, height: 1, max: [100, 100] } }, /cells are past the limit/],
    [{ receivers: { random: 1, min: [5.2, 3.2, 1], max: [5.8, 3.8, 1.5] } }, /inside furniture/],
    [{ receivers: { random: 1, min: [7, 0] } }, /the least x, 7, is above the greatest, 6/],
    [{ receivers: { track: [[1, 1]] } }, /receivers.track\[0\]: must be \[x, y, z\]/],
    [{ receivers: { csv: 'https://example.invalid/a.csv' } }, /never fetched/],
    [{ receivers: { random: 2 }, pairing: 'one-to-one' }, /as many transmitters as receivers, not 1 and 2/],
    [{ receivers: { random: 1e9 }, repeats: 2 }, /2,000,000,000 channels are past the limit/],
    [{ receivers: { random: 1e7 }, shardSize: 10 }, /shardSize: must be at least 100,/],
    [{ receivers: { random: 1e6 }, shardSize: 1e6 }, /shardSize: must be at most/],
    [{ settings: { chanel: 5 } }, /settings.chanel: .*Did you mean "channel"/],
    [{ vary: { channel: 5 } }, /vary.channel: must be a list/],
    [{ vary: { channel: [5, 99] } }, /vary.channel\[1\]: must be one of/],
    [{ vary: { chip: ['ideal', 'dw1000'] } }, /vary.chip: .*no channel of its own/],
    [{ randomize: { thicknes: [0, 1] } }, /randomize.thicknes: .*Did you mean "thickness"/],
    [{ randomize: { txPowerDbm: [0, 1] } }, /Settings go in "vary"/],
    [{ randomize: { thickness: 0.1 } }, /must be \[low, high\]/],
    [{ randomize: { albedo: [0.5, 2] } }, /within 0 to 1/],
    [{ randomize: { albedo: { times: [2, 1] } } }, /from low to high/],
    [{ randomize: { 'racks.albedo': [0, 1] } }, /write "albedo" alone/],
    [{ randomize: { thickness: [0, 1] } }, /no effect on the model bbbm/],
    [{ randomize: { albedo: [0, 1] }, settings: { model: 'physical' } }, /has no clutter/],
    [{ randomize: { 'brik.thickness': [0, 1] }, settings: { model: 'physical' } }, /Did you mean "brick"/],
    [{ channelsPerDraw: 5 }, /goes with "randomize"/],
    [{ vary: { seed: [1, 2] } }, /cannot be varied.*repeats/],
    [{ vary: { channel: [5] }, settings: { channel: 9 } }, /is in "settings" too/],
    [{ vary: { pulse: ['rrc', 'sinc'] }, settings: { model: 'physical' } }, /sinc reaches down to 0 Hz/],
    [
      { taps: { first: 1000, count: 100 }, settings: { channel: 5 } },
      /reaches tap 1099, but the chip's last is 1015/,
    ],
  ])('%j is refused', async (fields, message) => {
    const error = await open(fields).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
  });
});

describe('positions', () => {
  test('random points fill the free space evenly', async () => {
    const points = await receiversOf({ random: 4000 });
    expect(points.filter(inCupboard)).toEqual([]);
    const cupboard = 0.99 * 0.99 * 1.99;
    for (const [axis, half] of [3, 2].entries()) {
      const share = points.filter((point) => point[axis] < half).length / points.length;
      expect(Math.abs(share - 36 / (72 - cupboard))).toBeLessThan(4 * Math.sqrt(0.25 / points.length));
    }
  });

  test('a random point depends on the seed, its role and its index, and not on the count or the order', async () => {
    const plan = (random, seed) => ({
      transmitters: { random },
      receivers: { random },
      pairing: 'one-to-one',
      settings: { seed },
    });
    const few = channelsOf(await open(plan(10, 1)))[7];
    expect((await open(plan(1e7, 1))).channelAt(7)).toEqual(few);
    expect(few.tx.position).not.toEqual(few.rx.position);
    expect((await open(plan(10, 2))).channelAt(7).rx.position).not.toEqual(few.rx.position);
  });

  test('height, min and max bound random points', async () => {
    const points = await receiversOf({ random: 100, height: 1.2, min: [1, 2], max: [2, 2.5] });
    expect(points.filter(([x, y, z]) => x > 1 && x < 2 && y > 2 && y < 2.5 && z === 1.2)).toHaveLength(100);
  });

  test('a grid is the centres of its cells, less those in furniture, in whatever order they are asked for', async () => {
    const centres = Array.from({ length: 96 * 64 }, (_, i) => [
      ((i % 96) + 0.5) / 16,
      (Math.floor(i / 96) + 0.5) / 16,
      1,
    ]);
    const expected = centres.filter((point) => !inCupboard(point));
    const dataset = await open({ receivers: { grid: 1 / 16, height: 1 } });
    expect(channelsOf(dataset).map(({ rx }) => rx.position)).toEqual(expected);
    for (const i of [5000, 3, 1024, 1023]) expect(dataset.channelAt(i).rx.position).toEqual(expected[i]);
  });

  test('a track is walked in even steps, round its corners and past a repeated one', async () => {
    // prettier-ignore
    const track = [[1, 1, 1], [2.5, 1, 1], [2.5, 1, 1], [2.5, 2.5, 1]];
    // prettier-ignore
    expect(await receiversOf({ track, step: 1 })).toEqual([[1, 1, 1], [2, 1, 1], [2.5, 1.5, 1], [2.5, 2.5, 1]]);
    expect(await receiversOf({ track })).toEqual(track);
  });

  test("a CSV's positions are kept even outside the room, with a warning", async () => {
    const dataset = await open({ receivers: { csv: 'tags.csv' } }, { csv: 'x;y;z\n1,5;2;1\n9;2;1\n' });
    expect(channelsOf(dataset).map(({ rx }) => rx.position[0])).toEqual([1.5, 9]);
    expect(dataset.warnings).toEqual([expect.stringContaining('such as [9, 2, 1]')]);
  });

  test("a moved antenna is of the kind of the scene's first", async () => {
    const scene = { ...ROOM, receivers: [{ position: [2, 2, 1], pattern: 'dipole', polarization: 'H' }] };
    const { rx } = (await open({ receivers: { random: 1 } }, { scene })).channelAt(0);
    expect(rx).toMatchObject({ pattern: 'dipole', polarization: 'H' });
  });
});

describe('channels', () => {
  test('go by settings, then transmitter, then receiver, then repeat, each with a seed of its own', async () => {
    const vary = { channel: [5, 9], noiseFigureDb: [6, 8] };
    const channels = channelsOf(
      await open({ transmitters: { random: 2 }, receivers: { random: 3 }, vary, repeats: 2 }),
    );
    const expected = [
      [5, 9],
      [6, 8],
      [0, 1],
      [0, 1, 2],
      [0, 1],
    ].reduce((rows, values) => rows.flatMap((row) => values.map((value) => [...row, value])), [[]]);
    const found = channels.map(({ settings, txIndex, rxIndex }, i) => [
      settings.channel,
      settings.noiseFigureDb,
      txIndex,
      rxIndex,
      i % 2,
    ]);
    expect(found).toEqual(expected);
    expect(new Set(channels.map(({ settings }) => settings.seed)).size).toBe(48);
  });

  test('are single realizations on the CPU, with a fixed number of rays, unless told otherwise', async () => {
    const settingsOf = async (ofScene, settings) =>
      (await open({ settings }, { scene: { ...ROOM, settings: { model: 'physical', ...ofScene } } }))
        .variants[0];
    expect(await settingsOf({ realizations: 50 }, { backend: 'auto' })).toMatchObject({
      realizations: 1,
      backend: 'cpu',
      samples: DATASET_RAYS,
    });
    expect(await settingsOf({ samples: 99 }, { backend: 'webgpu' })).toMatchObject({
      samples: 99,
      backend: 'webgpu',
    });
    expect(await settingsOf({ accuracyDb: 1 }, {})).not.toHaveProperty('samples');
    expect(await settingsOf({ samples: 99 }, { accuracyDb: 1 })).not.toHaveProperty('samples');
  });

  test('draw their materials and clutter evenly, in runs of channelsPerDraw', async () => {
    const clutter = { type: 'clutter', min: [0, 0, 0], max: [2, 2, 2], meanFreePathM: 2, albedo: 0.9 };
    const stud = { ...ROOM.objects[1], from: [4, 0], to: [4, 1], material: 'stud_wall' };
    const randomize = {
      'brick.conductivity': [0.1, 0.3],
      conductivity: { times: [0.25, 4] },
      meanFreePathM: [1, 3],
      albedo: { times: [2, 2] },
    };
    const dataset = await open(
      { receivers: { random: 2000 }, settings: { model: 'physical' }, randomize, channelsPerDraw: 2 },
      { scene: { ...ROOM, objects: [...ROOM.objects, clutter, stud] } },
    );
    const draws = channelsOf(dataset).map(({ draw }) => draw.values);
    expect(draws[1]).toEqual(draws[0]);
    expect(new Set(draws.map((values) => values.meanFreePathM)).size).toBe(1000);
    const shareBelow = (name, value) => draws.filter((values) => values[name] < value).length / 2000;
    expect(shareBelow('meanFreePathM', 1.5)).toBeCloseTo(0.25, 1);
    expect(shareBelow('conductivity', 1)).toBeCloseTo(0.5, 1);

    const [values] = draws;
    const { materials, clutter: drawn } = withDrawn(dataset.scene, randomize, values);
    const named = (name) => materials.find((material) => material.name === name);
    expect(drawn).toMatchObject([{ meanFreePathM: values.meanFreePathM, albedo: 1 }]);
    expect(named('brick').conductivity).toEqual({ factor: values['brick.conductivity'], exponent: 0 });
    expect(named('wood').conductivity).toEqual({ factor: 0.0047 * values.conductivity, exponent: 1.0718 });
    const boards = named('stud_wall').layers.map(
      ({ conductivity }) => conductivity.factor / values.conductivity,
    );
    [0.0085, 0, 0.0085].forEach((factor, i) => expect(boards[i]).toBeCloseTo(factor, 9));
  });

  test('every shard is in exactly one part', () => {
    const covers = (count, of) => {
      const all = Array.from({ length: of }, (_, index) => shardsOf({ index, of }, count)).flat();
      expect(all.sort((a, b) => a - b)).toEqual([...Array(count).keys()]);
    };
    fc.assert(fc.property(fc.integer({ min: 1, max: 50 }), fc.integer({ min: 1, max: 60 }), covers), {
      seed: 1,
    });
    expect(asRanges([0, 1, 2, 4, 6, 7])).toBe('0-2,4,6-7');
  });
});
