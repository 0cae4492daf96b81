import { expect, test } from 'vitest';
import { assess } from '../../src/planner/assess.ts';
import { place } from '../../src/planner/place/place.ts';
import { gaussian, opaque, rectangle, room, wall } from './support.js';

/** Two rooms that hear nothing of each other, so each needs three anchors. A regular grid would split them 4 to 2. */
const twoRooms = (more) => room(more, [wall([9, 0], [9, 8])]);
const COARSE = { stepM: 1 };
const inSmallRoom = ({ anchors }) => anchors.filter(({ position }) => position[0] > 9).length;

test('finds the fewest anchors, where the walls need them', async () => {
  const placement = await place(twoRooms(), COARSE, {}, { ranges: opaque() });
  expect([placement.anchors.length, inSmallRoom(placement)]).toEqual([6, 3]);
  expect(placement.curve.filter(({ anchors }) => anchors <= 6).map(({ passShare }) => passShare)).toEqual([
    0.75, 0.75, 0.75, 1,
  ]);
  expect(await assess(placement.scene, {}, {}, { ranges: opaque() })).toEqual(placement.assessment);
  expect((await assess(placement.scene, {}, { seed: 2 }, { ranges: opaque() })).meets).toBe(true);
});

test('keeps locked anchors, and keeps to walls, the mounting height and the keep-out areas', async () => {
  const transmitters = [
    { name: 'A2', position: [6, 4, 2.9], locked: true },
    { name: 'old', position: [1, 1, 1] },
  ];
  const request = {
    ...COARSE,
    anchors: 5,
    mounts: 'walls',
    mountHeightM: 2.2,
    keepOut: [{ outline: rectangle(-1, -1, 5, 9) }],
  };
  const { scene } = await place(room({ transmitters }), request, {}, { ranges: gaussian() });
  expect(scene.transmitters.map(({ name }) => name)).toEqual(['A2', 'A1', 'A3', 'A4', 'A5']);
  expect(scene.transmitters[0]).toEqual(transmitters[0]);
  for (const {
    position: [x, y, z],
  } of scene.transmitters.slice(1)) {
    expect([x > 5, z]).toEqual([true, 2.2]);
    expect(Math.min(12 - x, y, 8 - y)).toBeCloseTo(0.1, 6);
  }
});

test('serves the zones, not the floor, and gives one answer for one seed', async () => {
  const zones = [{ outline: rectangle(9, 0, 12, 8) }];
  const run = () =>
    place(twoRooms(), { ...COARSE, zones, anchors: 4, ranging: 'tdoa' }, {}, { ranges: opaque() });
  const placement = await run();
  expect(await run()).toEqual(placement);
  expect(inSmallRoom(placement)).toBe(4);
  expect(placement.assessment.anchors.every(({ clock }) => clock.hops <= 1)).toBe(true);
});

test('says how many would do when there are too few, and gives the best that can be had when none would', async () => {
  const few = await place(twoRooms(), { ...COARSE, anchors: 4 }, {}, { ranges: opaque() });
  expect(few.assessment.passShare).toBe(0.75);
  expect(few.notes[0]).toMatch(/^About [67] anchors would meet/);
  const strict = await place(room(), { stepM: 2, withinM: 0.002 }, {}, { ranges: gaussian() });
  expect(strict.notes[0]).toMatch(/^No number of anchors was found/);
  expect(strict.assessment.notes.join()).toContain('out of reach');
});

test.each(['trying place 2 ', 'trying place 40', 'moving'])(
  'stopped while %s, gives a whole layout',
  async (when) => {
    const [abort, fractions] = [new AbortController(), []];
    const onProgress = ({ fraction, stage }) => {
      fractions.push(fraction);
      if (stage.startsWith(when)) abort.abort();
    };
    const placement = await place(
      twoRooms(),
      { ...COARSE, anchors: 7 },
      {},
      { ranges: opaque(), signal: abort.signal, onProgress },
    );
    expect(placement).toMatchObject({ cancelled: true, assessment: undefined });
    expect(new Set(placement.anchors.map(({ position }) => String(position))).size).toBe(7);
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
    if (when !== 'trying place 2 ')
      expect((await assess(placement.scene, {}, {}, { ranges: opaque() })).meets).toBe(true);
  },
);

test.each([
  [{ anchors: 2.5 }, /anchors: must be a whole number/],
  [{ mountHeightM: 9 }, /no wall or ceiling to fix an anchor to at z = 9 m/],
  [{ keepOut: [{ outline: rectangle(-1, -1, 13, 9) }] }, /keepOut: leaves no place/],
])('refuses %j', (request, message) =>
  expect(place(room(), request, {}, { ranges: gaussian() })).rejects.toThrow(message),
);
