import fc from 'fast-check';
import { expect, test } from 'vitest';
import { outlineOf } from '../../src/app/engine/outline.ts';
import { faceNear, lacksFloor, openingAt, withFloorAndCeiling } from '../../src/app/plan/create.ts';
import { moved, reshaped, withNewObject, withObject } from '../../src/app/plan/edits.ts';
import { without } from '../../src/app/plan/groups.ts';
import { kindsOf, objectAt } from '../../src/app/plan/shapes.ts';
import { snapped } from '../../src/app/plan/snap.ts';
import { loadScene } from '../../src/load/scene.ts';

const sceneOf = (...objects) => ({
  objects,
  transmitters: [{ position: [1, 1, 1] }],
  receivers: [{ position: [2, 1, 1] }],
});
const wall = (from, to, bottom = 0, top = 3) => ({ type: 'wall', from, to, bottom, top });
const box = (min, max) => ({ type: 'box', min, max });
const ROOM = box([0, 0, 0], [6, 4, 3]);
const DOOR = wall([6, 1], [6, 1.9], 0, 2);
const item = (index) => ({ list: 'objects', index });

test('doors and windows are told from walls by where they lie', () => {
  const objects = [ROOM, DOOR, wall([1, 0], [2, 0], 1, 2), wall([3, 0], [3, 4]), box([1, 1, 0], [2, 2, 1])];
  expect(kindsOf(objects)).toEqual(['room', 'door', 'window', 'wall', 'furniture']);
  const at = (point) => objectAt(sceneOf(...objects), point, 0.1);
  expect([[6, 1.5], [6, 3], [1.5, 1.5], [4, 2]].map(at)).toEqual([1, 0, 4, undefined]); // prettier-ignore
});

test('a door follows its room as it is moved or stretched, and goes with it', () => {
  const scene = sceneOf(ROOM, DOOR);
  expect(moved(scene, item(0), [1, 2]).objects[1]).toEqual(wall([7, 3], [7, 3.9], 0, 2));
  expect(reshaped(scene, 0, 2, [8, 5]).objects[1]).toEqual(wall([8, 1], [8, 1.9], 0, 2));
  expect(reshaped(scene, 0, 0, [-1, -2]).objects[1]).toEqual(DOOR);
  expect(without(scene, [item(0)]).objects).toEqual([]);
});

test('a door slides along its wall, and stops at its end', () => {
  expect(moved(sceneOf(ROOM, DOOR), item(1), [-2, 9]).objects[1]).toEqual(wall([6, 3.1], [6, 4], 0, 2));
});

test('a room drawn against a door goes before it, so that the door still wins', () => {
  const next = box([6, 0, 0], [9, 4, 3]);
  expect(withNewObject(sceneOf(ROOM, DOOR), next)[0].objects).toEqual([ROOM, next, DOOR]);
});

test('a window stays inside any wall, however the wall is changed', () => {
  const coordinate = fc.integer({ min: -2000, max: 2000 }).map((cm) => cm / 100);
  const point = fc.tuple(coordinate, coordinate);
  const anyWall = fc
    .tuple(point, point, fc.integer({ min: 1, max: 5 }))
    .filter(([a, b]) => Math.hypot(a[0] - b[0], a[1] - b[1]) > 0.1)
    .map(([from, to, top]) => wall(from, to, 0, top));
  const property = fc.property(anyWall, anyWall, point, (before, after, click) => {
    const opening = openingAt('window', faceNear(sceneOf(before), click, Infinity), click, 0.1);
    const [, window] = withObject(sceneOf(before, opening), 0, after).objects;
    const [dx, dy] = [after.to[0] - after.from[0], after.to[1] - after.from[1]];
    for (const end of [window.from, window.to]) {
      const [x, y] = [end[0] - after.from[0], end[1] - after.from[1]];
      expect(Math.abs(x * dy - y * dx) / Math.hypot(dx, dy)).toBeLessThan(1e-8);
      expect(Math.abs((x * dx + y * dy) / (dx * dx + dy * dy) - 0.5)).toBeLessThan(0.5 + 1e-7);
    }
    expect(window.bottom >= 0 && window.bottom < window.top && window.top <= after.top).toBe(true);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test('a point snaps to a corner, then a side, then the grid', () => {
  const objects = [wall([0.33, 0.33], [0.33, 5])];
  expect(snapped([0.4, 0.3], objects, 0.1, 0.1)).toEqual([0.33, 0.33]);
  expect(snapped([0.4, 2.04], objects, 0.1, 0.1)).toEqual([0.33, 2]);
  expect(snapped([1.26, 2.04], objects, 0.1, 0.1)).toEqual([1.3, 2]);
  expect(snapped([0.4, 0.3], objects, 0, 0.1)).toEqual([0.4, 0.3]);
});

test('a wall from a point off the grid can be drawn square', () => {
  const [objects, start] = [[wall([0, 4], [6, 4])], [2.93, 0.33]];
  expect(snapped([3.01, 3.95], objects, 0.1, 0.1, start)).toEqual([2.93, 4]);
  expect(snapped([5.02, 0.4], objects, 0.1, 0.1, start)).toEqual([5, 0.33]);
  expect(snapped([3.21, 2], objects, 0.1, 0.1, start)).toEqual([3.2, 2]);
  expect(snapped([3.01, 2], objects, 0, 0.1, start)).toEqual([3.01, 2]);
});

test('bare walls can be given a floor and a ceiling', async () => {
  const bare = sceneOf(wall([0, 0], [5, 0]), wall([5, 0], [5, 3]));
  const closed = withFloorAndCeiling(bare, [0, 3]);
  expect([lacksFloor(bare), lacksFloor(closed)]).toEqual([true, false]);
  expect((await loadScene(closed)).surfaces.material).toHaveLength(8);
});

test("a box is drawn with its 12 edges, and without its faces' diagonals", async () => {
  const { faces, edges } = outlineOf(await loadScene(sceneOf(ROOM)), () => false);
  expect([faces.length / 9, edges.length / 6]).toEqual([12, 12]);
});

test('a finely cut wall is drawn with far fewer faces, and keeps its length on the plan', () => {
  const cuts = 150;
  const corner = (i, j) => [1e6 + (6 * i) / cuts, 0, (3 * j) / cuts];
  const positions = [];
  for (let i = 0; i < cuts; i++) {
    for (let j = 0; j < cuts; j++) {
      positions.push(...corner(i, j), ...corner(i + 1, j), ...corner(i + 1, j + 1));
      positions.push(...corner(i, j), ...corner(i + 1, j + 1), ...corner(i, j + 1));
    }
  }
  const object = new Uint32Array(positions.length / 9);
  const surfaces = { positions, object, material: object, min: corner(0, 0), max: corner(cuts, cuts) };
  const { faces, sections } = outlineOf({ surfaces, materials: [{ name: 'brick' }] }, () => true);
  const section = sections[0].lines;
  let length = 0;
  for (let at = 0; at < section.length; at += 4) length += Math.abs(section[at + 2] - section[at]);
  expect(faces.length / 9).toBeLessThan(object.length / 4);
  expect(length).toBeCloseTo(6, 1);
});
