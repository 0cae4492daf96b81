import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Random } from '../../src/math/random.ts';
import { dilutionOf } from '../../src/planner/dilution.ts';
import { PositionSolver, sigmaOf } from '../../src/planner/solver.ts';

const ANYWHERE = [-Infinity, -Infinity, Infinity, Infinity];
const RING = [
  [0, 0, 1.5],
  [20, 0, 1],
  [20, 12, 1.5],
  [0, 12, 2],
  [9, -1, 1.5],
  [11, 13, 1.5],
];

/** How far the fix lands from `tag`. An anchor's third number is its height above the tag. */
function errorOf(solver, anchors, [x, y], extraOf = () => 0, sigmaAt = () => 0.1) {
  solver.clear();
  anchors.forEach(([ax, ay, rise], i) =>
    solver.add(ax, ay, rise, Math.hypot(ax - x, ay - y, rise) + extraOf(i), sigmaAt(i)),
  );
  return solver.solve() ? Math.hypot(solver.x - x, solver.y - y) : Infinity;
}

/** The root of the trace of the position block of (HᵀH)⁻¹, by cofactors. With differences, H has a column of ones. */
function cramerRao(anchors, [x, y], differences) {
  const rows = anchors.map(([ax, ay, rise]) =>
    [x - ax, y - ay].map((part) => part / Math.hypot(ax - x, ay - y, rise)).concat(1),
  );
  const [[a, b, c], [, d, e], [, , f]] = [0, 1, 2].map((i) =>
    [0, 1, 2].map((j) => rows.reduce((sum, row) => sum + row[i] * row[j], 0)),
  );
  if (!differences) return Math.sqrt((a + d) / (a * d - b * b));
  return Math.sqrt(
    (d * f - e * e + a * f - c * c) / (a * (d * f - e * e) - b * (b * f - e * c) + c * (b * e - d * c)),
  );
}

const tags = fc.tuple(
  fc.double({ min: 1, max: 19, noNaN: true }),
  fc.double({ min: 1, max: 11, noNaN: true }),
);

describe.each([
  ['two-way ranging', false],
  ['time differences', true],
])('%s', (_, differences) => {
  const solver = new PositionSolver(differences, ANYWHERE);
  const offset = differences ? 1234.5 : 0;

  test('exact ranges give the exact place', () => {
    fc.assert(
      fc.property(
        tags,
        fc.integer({ min: solver.least, max: 6 }),
        (tag, count) => errorOf(solver, RING.slice(0, count), tag, () => offset) < 1e-3,
      ),
      { seed: 1 },
    );
  });

  test.each([
    [4, 0.03],
    [4, 0.1],
    [6, 0.03],
    [6, 0.1],
  ])('%i anchors with errors of %f m meet the Cramér-Rao bound within a tenth', (count, sigmaM) => {
    const [random, anchors] = [new Random(count), RING.slice(0, count)];
    for (const tag of [
      [10, 6],
      [3, 2],
      [17, 7],
    ]) {
      let squares = 0;
      for (let i = 0; i < 4000; i++)
        squares += errorOf(solver, anchors, tag, () => offset + sigmaM * random.normal()) ** 2;
      expect(
        Math.abs(Math.sqrt(squares / 4000) / (sigmaM * cramerRao(anchors, tag, differences)) - 1),
      ).toBeLessThan(0.1);
    }
  });

  test('the dilution of precision is that bound, for errors of a metre', () => {
    expect(dilutionOf(RING, [3, 2, 0], differences)).toBeCloseTo(cramerRao(RING, [3, 2], differences), 6);
  });

  test('one range of six that is metres too long is rejected, even if it is the strongest', () => {
    // Right beside an anchor, the others lie in one quadrant, and their differences cannot outvote it.
    const inner = tags.map(([x, y]) => [10 + 0.6 * (x - 10), 6 + 0.6 * (y - 6)]);
    const wild = fc.tuple(fc.integer({ min: 0, max: 5 }), fc.double({ min: 3, max: 50, noNaN: true }));
    fc.assert(
      fc.property(
        inner,
        wild,
        (tag, [which, metres]) => errorOf(solver, RING, tag, (i) => (i === which ? metres : 0)) < 0.05,
      ),
      { seed: 2 },
    );
  });

  test('too few ranges, or anchors on one vertical line, give no fix', () => {
    expect(errorOf(solver, RING.slice(0, solver.least - 1), [5, 5])).toBe(Infinity);
    expect(
      errorOf(
        solver,
        [1, 2, 3, 4].map((rise) => [0, 0, rise]),
        [5, 5],
      ),
    ).toBe(Infinity);
  });
});

test('a weak range counts for less', () => {
  const solver = new PositionSolver(false, ANYWHERE);
  const errorWith = (levelDbm) =>
    errorOf(
      solver,
      RING.slice(0, 4),
      [8, 5],
      (i) => (i === 3 ? 0.2 : 0),
      (i) => sigmaOf(i === 3 ? levelDbm : -80),
    );
  expect(errorWith(-115)).toBeLessThan(errorWith(-80) / 4);
});

test('of two mirror images, the one in the building is taken', () => {
  const row = [
    [0, 0, 1],
    [5, 0, 1],
    [12, 0, 1],
  ];
  expect(errorOf(new PositionSolver(false, [0, 0, 12, 8]), row, [4, 3])).toBeLessThan(1e-3);
  expect(errorOf(new PositionSolver(false, [0, -8, 12, 0]), row, [4, -3])).toBeLessThan(1e-3);
});
