import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { exportMap, exportResult, MAP_EXTENSIONS, RESULT_EXTENSIONS } from '../src/io/index.ts';
import { simulateMap } from '../src/run/map.ts';
import type { SceneFile } from '../src/scene/index.ts';
import type { Settings } from '../src/settings/index.ts';
import { simulate } from '../src/run/simulate.ts';
import type { RunOptions } from '../src/run/state.ts';
import type { Validation } from './context.ts';

/** Its second receiver is sealed off, and has a name that is not ASCII. */
const ROOM: SceneFile = {
  objects: [
    { type: 'box', min: [0, 0, 0], max: [6, 4, 3] },
    { type: 'box', min: [5, 3, 0.5], max: [5.5, 3.5, 1.5], material: 'metal' },
  ],
  transmitters: [{ name: 'anchor', position: [1, 1, 2] }],
  receivers: [
    { name: 'tag', position: [4, 2.5, 1.2], polarization: 'both' },
    { name: 'Kühlschrank 冷', position: [5.2, 3.2, 1] },
  ],
};

/** Two antennas 10 m apart. */
const FREE_SPACE: SceneFile = {
  objects: [],
  transmitters: [{ position: [0, 0, 1] }],
  receivers: [{ position: [10, 0, 1] }],
};

/** A tag with two elements, which walks. */
const WALK: SceneFile = {
  ...ROOM,
  receivers: [
    {
      name: 'tag',
      position: [2, 2, 1],
      elements: [
        [0, 0, 0],
        [0, 0.02, 0],
      ],
    },
  ],
};

const RUNS: [string, SceneFile | null, Partial<Settings>, RunOptions?][] = [
  [
    'walk',
    WALK,
    { chip: 'dw1000', samples: 2000, realizations: 10 },
    {
      track: {
        points: [
          [2, 2, 1],
          [3, 2, 1],
        ],
        stepM: 0.5,
      },
    },
  ],
  ['bbbm', ROOM, { model: 'bbbm', realizations: 5 }],
  ['3a-cm1', null, { model: '3a-cm1' }],
  ['physical', ROOM, { model: 'physical', channel: 5, samples: 20_000 }],
  ['free-space', FREE_SPACE, { model: 'physical' }],
];

/** NumPy, SciPy and scikit-rf read each export back to the numbers of the JSON result. */
const validate: Validation = async ({ outDir, python, check }) => {
  const folder = join(outDir, 'exports');
  mkdirSync(folder, { recursive: true });
  const report = (kind: string, name: string) => {
    const findings = JSON.parse(python(['validation/exports.py', kind, join(folder, name)])) as [
      string,
      boolean,
      string,
    ][];
    for (const [what, passed, detail] of findings) check(`${name}: ${what}`, passed, detail);
  };
  for (const [name, scene, settings, options] of RUNS) {
    const result = await simulate(scene, { ...settings, backend: 'cpu' }, options);
    for (const extension of RESULT_EXTENSIONS) {
      writeFileSync(
        join(folder, name + extension),
        exportResult(result, extension, { link: extension === '.s2p' ? 0 : undefined }),
      );
    }
    report('result', name);
  }
  report('friis', 'free-space');
  const map = await simulateMap(
    ROOM,
    { heightM: 1, stepM: 0.5 },
    { model: 'physical', backend: 'cpu', samples: 20_000 },
  );
  for (const extension of MAP_EXTENSIONS)
    writeFileSync(join(folder, `map${extension}`), exportMap(map, extension));
  report('map', 'map');
};

export default validate;
