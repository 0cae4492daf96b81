import { describe, expect, test } from 'vitest';
import { loadScene } from '../../src/load/scene.ts';
import { assess, Assessor } from '../../src/planner/assess.ts';
import { anchorsAt, CORNERS, gaussian, opaque, rectangle, room, sourceOf, wall } from './support.js';

const loaded = (file) => loadScene(file, { antennasOptional: true });
const split = (more) => room(more, [wall([9, 0], [9, 8])]);
/** They see the 9 m to the left of the wall. */
const LEFT = anchorsAt([0.5, 0.5, 2.5], [8.5, 0.5, 2.5], [8.5, 7.5, 2.5], [0.5, 7.5, 2.5]);

test.each(['twr', 'tdoa-wired'])(
  'in free space, %s gives the Rayleigh quantiles of the Cramér-Rao bound',
  async (ranging) => {
    // In the middle of a ring of n anchors, each axis has a variance of 2σ²/n, with or without an unknown offset.
    const ring = Array.from({ length: 6 }, (_, i) => [
      30 * Math.cos((i * Math.PI) / 3),
      30 * Math.sin((i * Math.PI) / 3),
      1.2,
    ]);
    const scene = { objects: [], transmitters: anchorsAt(...ring), receivers: [] };
    for (const confidence of [0.5, 0.9]) {
      const planning = { ranging, confidence, zones: [{ outline: rectangle(-1, -1, 1, 1) }] };
      const { medianErrorM } = await assess(
        scene,
        planning,
        { realizations: 400 },
        { ranges: gaussian(0.1) },
      );
      const bound = 0.1 * Math.sqrt(2 / 6) * Math.sqrt(-2 * Math.log(1 - confidence));
      expect(Math.abs(medianErrorM / bound - 1)).toBeLessThan(0.1);
    }
  },
);

test('the share that passes is that of the floor where a tag can be, and the rest is explained', async () => {
  const scene = split({ transmitters: LEFT });
  scene.objects.push({ type: 'box', min: [10, 0.1, 0.02], max: [11, 1, 1.9], material: 'metal' });
  const result = await assess(scene, {}, {}, { ranges: opaque() });
  expect(result).toMatchObject({
    areaM2: 95,
    passShare: 72 / 95,
    meets: false,
    settings: { chip: 'dw1000' },
  });
  expect(result.worstPlaces).toMatchObject([{ areaM2: 23, cause: 'coverage', worstErrorM: null }]);
  expect(result.worstPlaces[0].x).toBeGreaterThan(9);
  expect(result.notes.join()).toContain('too few anchors are heard');
  expect(result.maps.heard.slice(16, 24)).toEqual([4, 4, 0, 0, null, null, 0, 0]);
});

test('each zone is judged by its own limit, and an empty one is named', async () => {
  const zones = [
    { name: 'left', outline: rectangle(0, 0, 4, 8) },
    {
      name: 'fine',
      outline: [
        [4, 0],
        [8, 0],
        [8, 8.1],
      ],
      withinM: 0.01,
    },
    { name: 'yard', outline: rectangle(20, 0, 30, 8) },
  ];
  const result = await assess(room({ planning: { zones } }), {}, {}, { ranges: gaussian() });
  expect(result.zones).toMatchObject([
    { areaM2: 32, passShare: 1, meets: true },
    { areaM2: 16, passShare: 0 },
    { passShare: null },
  ]);
  expect(result).toMatchObject({ meets: false, passShare: 2 / 3 });
  expect(result.notes[0]).toContain('"yard" is not judged');
});

test('an impossible requirement and too few anchors are told plainly', async () => {
  const strict = await assess(room(), { withinM: 0.005 }, {}, { ranges: gaussian() });
  expect(strict.notes.join()).toMatch(/out of reach.*keep 95% of the area within \d\.?\d? cm/);
  const few = await assess(
    room({ transmitters: LEFT.slice(0, 3) }),
    { ranging: 'tdoa' },
    {},
    { ranges: gaussian() },
  );
  expect(few).toMatchObject({
    passShare: 0,
    notes: ['A position needs at least 4 anchors, and there are 3.'],
  });
});

test.each([
  [{ confidence: 90 }, /planning.confidence: must be at most 0.999/],
  [{ heightM: 7 }, /heightM: a tag can be nowhere at z = 7 m/],
  [{ stepM: 0.01 }, /stepM: 960,000 cells are past the limit/],
  [{ zones: [{ outline: rectangle(20, 0, 30, 8) }] }, /zones: no zone holds a place/],
])('refuses %j', (planning, message) =>
  expect(assess(room(), planning, {}, { ranges: gaussian() })).rejects.toThrow(message),
);

test('a cell names the anchor that spoils its fix', async () => {
  const assessor = new Assessor(sourceOf(({ name }) => ({ biasM: name === 'A2' ? 0.8 : 0 })));
  await assessor.assess(await loaded(room({ transmitters: anchorsAt(...CORNERS.slice(0, 3)) })));
  const cell = assessor.explain([6.3, 4.3]);
  expect(cell).toMatchObject({ x: 6.25, y: 4.25, pass: false, cause: 'ranges', spoiler: { name: 'A2' } });
  expect(cell.anchors[1].errorM).toBeCloseTo(0.8, 1);
  expect(cell.anchors[1].distanceM).toBeCloseTo(Math.hypot(5.25, 3.75, 1.3), 9);
  expect(assessor.explain([20, 4])).toBeUndefined();
});

test('moving one anchor asks for its ranges alone, and gives what a fresh start would', async () => {
  const [ranges, scene] = [
    opaque(),
    await loaded(split({ transmitters: [...LEFT, { name: 'B', position: [10, 4, 2.5] }] })),
  ];
  const assessor = new Assessor(ranges);
  const before = await assessor.assess(scene);
  const moved = {
    ...scene,
    transmitters: scene.transmitters.with(1, { ...scene.transmitters[1], position: [11, 1, 2.5] }),
  };
  const after = await assessor.assess(moved);
  expect(ranges.calls).toEqual(['A1', 'A2', 'A3', 'A4', 'B', 'A2']);
  expect(after.maps).not.toEqual(before.maps);
  expect(after).toEqual(await new Assessor(opaque()).assess(moved));
});

describe('clocks kept by radio', () => {
  const isAnchor = (point) => point[2] === 2.5;
  const touches = (anchor, point, position) =>
    [anchor.position, point].some((end) => String(end) === String(position));
  const withLinksOfA3 = (link) => ({
    ranges: sourceOf((anchor, point) => (isAnchor(point) && touches(anchor, point, CORNERS[2]) ? link : {})),
  });

  test.each([
    ['is not heard', undefined],
    ['scatters', { sigmaM: 1 }],
  ])('an anchor that %s is left out, unless it is wired', async (_, link) => {
    const result = await assess(room(), { ranging: 'tdoa' }, {}, withLinksOfA3(link));
    expect(result.anchors.map(({ clock }) => clock.hops !== undefined)).toEqual([true, true, false, true]);
    expect(result.passShare).toBe(0);
    expect(result.notes[0]).toMatch(/keep time: "A3"/);
    expect(
      (await assess(room(), { ranging: 'tdoa-wired' }, {}, withLinksOfA3(link))).passShare,
    ).toBeGreaterThan(0.95);
  });

  test('a delayed link sets a clock back, which moves every fix', async () => {
    const [clear, late] = await Promise.all(
      [{}, { biasM: 1.5 }].map((link) => assess(room(), { ranging: 'tdoa' }, {}, withLinksOfA3(link))),
    );
    expect(late.anchors[2].clock.errorM).toBeCloseTo(-1.5, 1);
    expect(clear.medianErrorM).toBeLessThan(0.15);
    expect(late.medianErrorM).toBeGreaterThan(0.4);
  });
});
