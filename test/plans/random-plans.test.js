import fc from 'fast-check';
import { expect, test } from 'vitest';
import { loadScene, simulateLoaded } from '../../src/index.ts';
import { antennaAt } from '../../src/scene/antennas.ts';
import { turned } from '../../validation/plans/paper.ts';
import {
  boxOf,
  lengthOf,
  on,
  outlineOf,
  randomFrom,
  randomPlan,
  seenFrom,
} from '../../validation/plans/random-plan.ts';
import { facesBetween, loadGroups, prism } from '../scene/solids-support.js';
import { dxf, line, loadMesh } from '../scene/support.js';

const SEED = 13;
const OPTICS = { model: 'physical', backend: 'cpu', threads: 1, samples: 2000, diffraction: 'off' };
const plans = fc.record({ seed: fc.nat(), degrees: fc.integer({ min: 0, max: 359 }) });

const moved = (walls, move) => walls.map((wall) => ({ ...wall, from: move(wall.from), to: move(wall.to) }));
const asDxf = (walls, options) =>
  loadMesh(
    {
      'a.dxf': dxf(
        outlineOf(walls).map((ends) => line('0', ...ends.flat())),
        { units: 6 },
      ),
    },
    options,
  );

test(`the solids of a double-line plan are watertight, and lie where its walls do (seed ${SEED})`, () =>
  fc.assert(
    fc.asyncProperty(plans, fc.constantFrom(0, 500_000), async ({ seed, degrees }, offset) => {
      const plan = randomPlan(seed);
      const move = (point) => turned(point, degrees).map((value) => value + offset);
      const walls = moved(plan.walls, move);
      const scene = await asDxf(walls);
      const random = randomFrom(seed);
      const isInWall = (point) =>
        walls.some((wall) => {
          const [along, across] = seenFrom(wall, point);
          return along > 0 && along < lengthOf(wall) && Math.abs(across) < wall.thickness / 2;
        });
      // Each line is aimed at a joint or a wall's end, from outside the building to outside it.
      for (const aim of walls.map((wall) => wall.from.map((value) => value + 0.3 * (random() - 0.5)))) {
        const step = turned([25, 0], 360 * random());
        const at = (share) => aim.map((value, k) => value + (2 * share - 1) * step[k]);
        // At a joint two faces overlap by a fraction of a millimetre.
        const faces = facesBetween(scene, [...at(0), 1.3], [...at(1), 1.3]).filter(
          (face, i, all) => !(face.kind === all[i - 1]?.kind && 50 * (face.share - all[i - 1].share) < 0.005),
        );
        expect(faces.map(({ kind }) => kind).join(' ')).toMatch(/^(enter leave ?)*$/);
        for (let i = 1; i < faces.length; i++) {
          const [start, end] = [faces[i - 1].share, faces[i].share];
          if (50 * (end - start) > 0.02) expect(isInWall(at((start + end) / 2))).toBe(i % 2 === 1);
        }
        expect(faces.filter(({ share }) => share < 0.5).length % 2 === 1).toBe(isInWall(aim));
      }
    }),
    { seed: SEED, numRuns: 4, endOnFailure: true },
  ));

test(`a plan gives one channel as double lines, as a mesh of solids and as sheets (seed ${SEED})`, () =>
  fc.assert(
    fc.asyncProperty(plans, async ({ seed, degrees }) => {
      const plan = randomPlan(seed, { openings: false });
      const move = (point) => turned(point, degrees);
      const walls = moved(plan.walls, move);
      const [bare, material] = [{ floor: false, ceiling: false }, 'brick'];
      const scenes = [
        await asDxf(walls, { ...bare, material }),
        await loadGroups(Object.fromEntries(walls.map((wall, i) => [`part${i}`, prism(boxOf(wall))])), {
          material,
        }),
        await loadScene(
          {
            materials: Object.fromEntries(
              walls.map(({ thickness }) => [thickness, { preset: material, thickness }]),
            ),
            objects: walls.map(({ from, to, thickness }) => ({
              type: 'wall',
              from,
              to,
              bottom: 0,
              top: 3,
              material: `${thickness}`,
            })),
            transmitters: [],
            receivers: [],
          },
          { antennasOptional: true },
        ),
      ];
      const [tx, ...others] = plan.rooms.map(([left, bottom, right, top]) =>
        move([0.55 * left + 0.45 * right, 0.4 * bottom + 0.6 * top]),
      );
      // At a joint, sheets are two walls and a mirror, and a solid is one wall and no mirror.
      const joints = walls.flatMap(({ from, to }) => [from, to]);
      const mirrorsAtJoint = (wall, rx) => {
        const [[a, near], [b, far]] = [seenFrom(wall, tx), seenFrom(wall, rx)];
        const point = on(wall, a + ((b - a) * near) / (near + far));
        return near * far > 0 && joints.some((joint) => lengthOf({ from: joint, to: point }) < 0.25);
      };
      const isClear = (rx) =>
        joints.every((joint) => Math.abs(seenFrom({ from: tx, to: rx }, joint)[1]) > 0.35) &&
        !walls.some((wall) => mirrorsAtJoint(wall, rx));
      const rx = others.find(isClear);
      fc.pre(rx !== undefined);
      const ends = { transmitters: [antennaAt([...tx, 1.5])], receivers: [antennaAt([...rx, 1.2])] };
      const linksWith = async (settings, among = scenes) => {
        const links = [];
        for (const scene of among)
          links.push((await simulateLoaded({ ...scene, ...ends }, { ...OPTICS, ...settings })).links[0]);
        return links;
      };
      const expectAlike = (links) => {
        const spreadOf = (values) => Math.max(...values) - Math.min(...values);
        expect(spreadOf(links.map((link) => link.pathGainDb))).toBeLessThan(0.5);
        if (links[0].ranging) expect(spreadOf(links.map((link) => link.ranging.errorM))).toBeLessThan(0.03);
      };
      expectAlike(await linksWith({ channel: 5 }, scenes.slice(0, 2)));
      // A sheet's mirror is half a thickness behind a solid's, which is wavelengths, so their echoes interfere
      // differently. What they share is the straight path, and the power of all the paths.
      expectAlike(await linksWith({ channel: 5, maxOrder: 0, samples: 0 }));
      expectAlike(await linksWith({ pulse: 'none' }));
    }),
    { seed: SEED, numRuns: 3, endOnFailure: true },
  ));
