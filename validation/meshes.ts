import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { inspectScene, sceneFromMesh } from '../src/index.ts';
import { readMesh } from '../src/load/meshes.ts';
import { subtract } from '../src/math/vector.ts';
import { Palette } from '../src/scene/palette.ts';
import { areaOf, boundsOf } from '../src/scene/triangles.ts';
import { sizeText } from '../src/load/proportions.ts';
import type { Validation } from './context.ts';

/** Each sample, the files that hold its surfaces, and the materials that its names call for. */
const SAMPLES: { file: string; parts?: string[]; scale?: number; presets: string[] }[] = [
  { file: 'concord.obj', presets: ['concrete'] },
  { file: 'INRIA_MUSIS.stl', scale: 1 / 500, presets: ['concrete'] },
  { file: 'two_buildings.ply', presets: ['concrete'] },
  { file: 'two_buildings_ascii.ply', presets: ['concrete'] },
  { file: 'two_buildings_with_mat.obj', presets: ['concrete', 'glass'] },
  {
    file: 'floor_wall/floor_wall.xml',
    parts: ['floor', 'wall'].map((name) => `floor_wall/meshes/${name}.ply`),
    presets: ['concrete', 'brick'],
  },
  {
    file: 'box_two_screens/box_two_screens.xml',
    parts: ['box', 'screen_1', 'screen_2'].map((name) => `box_two_screens/meshes/${name}.ply`),
    presets: ['glass', 'metal'],
  },
];

/** The size and area as read. Loading goes on to flatten uneven faces, and one of these walls is 0.25 mm out. */
async function measure(file: string, scale: number): Promise<{ sizeM: number[]; area: number }> {
  const context = { at: () => file, palette: new Palette(), readFile, warn() {} };
  const { positions, tags } = (
    await readMesh({ type: 'mesh', file, scale }, context)
  ).mesh.triangles.trimmed();
  const { min, max } = boundsOf(positions);
  return { sizeM: subtract(max, min), area: tags.reduce((sum, _, t) => sum + areaOf(positions, t), 0) };
}

/** Meshes that other tools wrote load with the size, area and triangles that a separate reader finds. */
const validate: Validation = async ({ dataDir, python, check }) => {
  const inspect = (file: string, scale?: number) =>
    inspectScene(sceneFromMesh(join(dataDir, 'meshes', file), { scale }), { readFile });
  for (const { file, parts = [file], scale = 1, presets } of SAMPLES) {
    const paths = parts.map((part) => join(dataDir, 'meshes', part));
    const expected = JSON.parse(python(['validation/meshes.py', ...paths])) as {
      size: number[];
      area: number;
      triangles: number;
    };
    const { materials, triangles, warnings } = await inspect(file, scale);
    const { sizeM, area } = await measure(join(dataDir, 'meshes', file), scale);
    const found = materials.map(({ preset }) => preset).join(', ');
    const passed =
      sizeM.every((side, axis) => Math.abs(side - scale * expected.size[axis]) < 1e-6) &&
      Math.abs(area / (scale ** 2 * expected.area) - 1) < 1e-6 &&
      triangles === expected.triangles &&
      found === presets.join(', ') &&
      warnings.length === 0;
    check(
      `${file} loads`,
      passed,
      `${sizeText(sizeM)}, ${area.toFixed(1)} m², ${triangles} triangles of ${found}`,
    );
  }
  const { warnings } = await inspect('INRIA_MUSIS.stl');
  check(
    'A room 6,000 m wide gets a warning about its unit',
    /unit is likely/.test(warnings.join()),
    `${warnings.length} warning`,
  );
};

export default validate;
