import type { SceneFile } from '../src/scene/schema.ts';

const wall = (from: [number, number], to: [number, number]) => ({
  type: 'wall' as const,
  from,
  to,
  bottom: 0,
  top: 3,
});

/** Two rooms side by side behind 40 cm of concrete. Nearly all the power goes out of one door and in at the other. */
export const CORRIDOR: SceneFile = {
  materials: { concrete: { thickness: 0.4 } },
  objects: [
    { type: 'box', min: [0, 0, 0], max: [8, 6, 3] },
    wall([4, 1.2], [4, 6]),
    wall([0, 1.2], [1.5, 1.2]),
    wall([2.3, 1.2], [5.7, 1.2]),
    wall([6.5, 1.2], [8, 1.2]),
  ],
  transmitters: [{ position: [3, 5, 1.2] }],
  receivers: [{ position: [5, 5, 1.2] }],
};
