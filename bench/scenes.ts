import { readFileSync } from 'node:fs';
import { EXAMPLES } from '../src/scene/examples.ts';
import type { SceneFile } from '../src/scene/schema.ts';

export const MAP_GRID = { heightM: 1.2, stepM: 0.5 };

/** An example, or a file in bench/scenes. */
export const sceneNamed = (name: string): SceneFile =>
  EXAMPLES[name] ?? (JSON.parse(readFileSync(`bench/scenes/${name}.json`, 'utf8')) as SceneFile);

/** The floor with twelve anchors, in two rows under the ceiling. */
export const withAnchors = (floor: SceneFile): SceneFile => ({
  ...floor,
  transmitters: Array.from({ length: 12 }, (_, i) => ({
    position: [5.3 + 10.4 * (i >> 1), i % 2 ? 18.6 : 6.4, 2.5],
  })),
});
