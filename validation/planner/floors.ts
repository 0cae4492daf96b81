import { readFileSync } from 'node:fs';
import { parseScene } from '../../src/load/parse.ts';
import { EXAMPLES } from '../../src/scene/examples.ts';
import type { SceneFile, SceneObject } from '../../src/scene/schema.ts';

const FLOOR_FILE = 'bench/scenes/floor.json';

export const officeFloor = (): SceneFile => parseScene(readFileSync(FLOOR_FILE), FLOOR_FILE);

/** 30 by 20 m: a row of brick offices, a corridor, and an open plan round a concrete core. */
function brickOffice(): SceneFile {
  const wall = (from: [number, number], to: [number, number], material = 'brick'): SceneObject => ({
    type: 'wall',
    from,
    to,
    bottom: 0,
    top: 3,
    material,
  });
  const offices = [0, 5, 10, 15, 20, 25].flatMap((x) => [
    wall([x, 6], [x + 3.6, 6]),
    wall([x + 4.5, 6], [x + 5, 6]),
    ...(x > 0 ? [wall([x, 0], [x, 6])] : []),
  ]);
  return {
    name: 'A brick office of 30 by 20 m',
    objects: [
      { type: 'box', min: [0, 0, 0], max: [30, 20, 3] },
      ...offices,
      wall([0, 8], [11, 8]),
      wall([19, 8], [30, 8]),
      wall([8, 9], [8, 20]),
      wall([23, 9], [23, 20]),
      wall([23, 14], [29, 14]),
      { type: 'box', min: [13, 11, 0], max: [17, 15, 3], solid: true },
    ],
    transmitters: [],
    receivers: [],
  };
}

export const floors = (): { name: string; scene: SceneFile; anchors: number }[] => [
  { name: 'the office floor', scene: officeFloor(), anchors: 12 },
  { name: 'a brick office', scene: brickOffice(), anchors: 12 },
  { name: 'the warehouse', scene: EXAMPLES.warehouse, anchors: 8 },
];
