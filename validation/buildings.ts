// Plans and models as architects save them, each from its file to a link and a map.
import { readFile, writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { exportMap } from '../src/io/export.ts';
import { inspectAndDraw } from '../src/load/inspect.ts';
import { type MeshSceneOptions, sceneFromMesh } from '../src/load/mesh-scene.ts';
import { loadScene } from '../src/load/scene.ts';
import type { Vec3 } from '../src/math/vector.ts';
import { mapLoaded } from '../src/run/map.ts';
import { simulateLoaded } from '../src/run/simulate.ts';
import { antennaAt } from '../src/scene/antennas.ts';
import type { LoadedScene } from '../src/scene/types.ts';
import type { Validation } from './context.ts';

/** A link, and the one wall across it, if there is one. */
interface Link {
  tx: Vec3;
  rx: Vec3;
  wall?: { preset: string; thickness: number };
}

const concrete = (thickness: number) => ({ preset: 'concrete', thickness });

/** Each wall's thickness is read from its file's own coordinates, and every link meets its wall square on. */
const BUILDINGS: { file: string; options?: MeshSceneOptions; stepM?: number; links: Link[] }[] = [
  {
    file: 'autocad-house.dxf',
    stepM: 0.7,
    links: [
      { tx: [-6.35, 6.35, 1.5], rx: [-6.35, 2.5, 1.5] },
      { tx: [-14.2, 1.3, 1.5], rx: [-10.2, 1.3, 1.5], wall: concrete(0.1016) },
    ],
  },
  {
    file: 'ceco.dxf',
    stepM: 1.2,
    links: [
      { tx: [19, 15, 1.5], rx: [19, 10.5, 1.5] },
      { tx: [20.5, 20.5, 1.5], rx: [20.5, 23.5, 1.5], wall: concrete(0.4) },
    ],
  },
  {
    file: 'sweet-home.obj',
    options: { unit: 'cm', up: 'y' },
    stepM: 0.5,
    links: [{ tx: [1.6, -1, 1.5], rx: [3.3, -1, 1.5], wall: concrete(0.075) }],
  },
  {
    file: 'fzk-haus.ifc',
    stepM: 0.6,
    links: [
      { tx: [2.5, 8, 1.5], rx: [2.5, 7, 1.5] },
      { tx: [2.5, 8, 1.5], rx: [5.5, 8, 1.5], wall: concrete(0.24) },
    ],
  },
  { file: 'sionna-office/Indoor_Scenario.xml', stepM: 0.8, links: [{ tx: [2, 8, 1.5], rx: [8, 8, 1.5] }] },
  {
    file: 'sionna-office/Indoor_Scenario.xml',
    options: { walls: 'solid' },
    links: [{ tx: [8, 15, 1.5], rx: [8, 9, 1.5], wall: { preset: 'plasterboard', thickness: 0.4 } }],
  },
  {
    file: 'ros/map.yaml',
    stepM: 0.7,
    links: [
      { tx: [2, 1, 1.5], rx: [7, 1, 1.5] },
      { tx: [-5, 0, 1.5], rx: [-5, -3.5, 1.5], wall: concrete(0.15) },
    ],
  },
];

const PHYSICAL = { model: 'physical', channel: 5 } as const;
/** With no reflection and no edge, a link is its straight path alone. */
const STRAIGHT = { ...PHYSICAL, maxOrder: 0, samples: 0, diffraction: 'off' } as const;

/** The link in free space, or through one endless sheet. */
function bare({ tx, rx, wall }: Link): Promise<LoadedScene> {
  const [x, y] = [(tx[0] + rx[0]) / 2, (tx[1] + rx[1]) / 2];
  const [u, v] = [10 * (tx[1] - rx[1]), 10 * (rx[0] - tx[0])];
  return loadScene({
    materials: wall && { wall },
    objects: wall
      ? [{ type: 'wall', from: [x - u, y - v], to: [x + u, y + v], bottom: -50, top: 50, material: 'wall' }]
      : [],
    transmitters: [{ position: tx }],
    receivers: [{ position: rx }],
  });
}

export const medianOf = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

/** How far apart two maps are in each cell that both have. */
export const differences = (a: (number | null)[], b: (number | null)[]): number[] =>
  a.flatMap((value, i) => (value === null || b[i] === null ? [] : [Math.abs(value - b[i])]));

const validate: Validation = async ({ dataDir, outDir, check }) => {
  for (const { file, options, stepM, links } of BUILDINGS) {
    const input = sceneFromMesh(join(dataDir, 'buildings', file), {
      ...options,
      transmitters: [{ position: links[0].tx }],
      receivers: [{ position: links[0].rx }],
    });
    const { scene, draw } = await inspectAndDraw(input, { readFile });
    const out = join(outDir, basename(file).replace(/\.\w+$/, ''));
    for (const link of links) {
      const ends = { transmitters: [antennaAt(link.tx)], receivers: [antennaAt(link.rx)] };
      const [expected] = (await simulateLoaded(await bare(link), { ...PHYSICAL, samples: 0, backend: 'cpu' }))
        .links;
      for (const backend of ['cpu', 'webgpu'] as const) {
        const [{ pathGainDb, lineOfSight }] = (
          await simulateLoaded({ ...scene, ...ends }, { ...STRAIGHT, backend })
        ).links;
        const { wall } = link;
        check(
          `${file} on ${backend}: ${wall ? `one wall of ${wall.thickness} m` : 'line of sight'}`,
          Math.abs(pathGainDb! - expected.pathGainDb!) < 1 && lineOfSight === !wall,
          `${pathGainDb?.toFixed(2)} dB, against ${expected.pathGainDb!.toFixed(2)}`,
        );
      }
    }
    if (!stepM) continue;
    await writeFile(`${out}-plan.png`, await draw('.png'));
    const layers = [];
    for (const backend of ['cpu', 'webgpu'] as const) {
      const map = await mapLoaded(scene, { heightM: 1.2, stepM }, { pulse: 'none', backend });
      if (backend === 'cpu') await writeFile(`${out}-map.png`, exportMap(map, '.png'));
      layers.push(map.layers[0].pathGainDb);
    }
    const gaps = differences(layers[0], layers[1]);
    check(
      `${file}: the two backends' maps agree`,
      medianOf(gaps) < 1,
      `${medianOf(gaps).toFixed(2)} dB in the median of ${gaps.length} cells`,
    );
  }
};

export default validate;
