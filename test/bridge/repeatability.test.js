import { describe, expect, test } from 'vitest';
import { agreementOf } from '../../src/compare/agreement.ts';
import { example } from '../support/scenes.js';
import { linkOf, meanOf, run, TWO_ROOMS } from './support.js';

const CORRIDOR = example('corridor');

describe('repeatability', () => {
  test.each([
    ['in chunks', { realizations: 200 }],
    ['in pieces of a realization', { sampler: 'rejection', sigma: 3, candidates: 700_000, realizations: 2 }],
  ])('the threads change no byte %s', async (_, settings) => {
    const bytes = async (threads) => JSON.stringify(await linkOf(TWO_ROOMS, { ...settings, threads }));
    expect(await bytes(3)).toBe(await bytes(1));
  });

  test('the first realization depends on the seed, and not on the number of realizations', async () => {
    const { paths } = await linkOf(TWO_ROOMS);
    expect((await linkOf(TWO_ROOMS, { realizations: 70 })).paths).toEqual(paths);
    expect(agreementOf(await linkOf(TWO_ROOMS, { seed: 2 }), await linkOf(TWO_ROOMS)).pathsWithin1mm).toBe(
      1 / 190,
    );
  });

  test.each(['bbbm', 'bbm'])('other antennas do not change a link of %s', async (model) => {
    const other = (name) => ({ name, position: name === 'a' ? [2, 3, 2] : [4, 2, 2.5] });
    const crowded = {
      ...TWO_ROOMS,
      transmitters: [other('a'), ...TWO_ROOMS.transmitters],
      receivers: [other('b'), ...TWO_ROOMS.receivers],
    };
    expect((await run(crowded, { model, realizations: 3 })).links[3]).toEqual(
      await linkOf(TWO_ROOMS, { model, realizations: 3 }),
    );
  });

  test('later realizations are like the first', async () => {
    const { distributions, stats } = await linkOf(CORRIDOR, { realizations: 400 });
    const firsts = [];
    for (let seed = 0; seed < 30; seed++)
      firsts.push((await linkOf(CORRIDOR, { seed, realizations: 1 })).stats.totalPower);
    expect(Math.abs(meanOf(firsts) - stats.totalPower)).toBeLessThan(
      (3.5 * distributions.totalPower.standardDeviation) / Math.sqrt(30),
    );
  });
});
