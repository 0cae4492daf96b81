// Mirror paths against NIST's Q-D tracer (wigig-tools/qd-realization, NIST and the University of Padova).
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Vec3 } from '../src/math/vector.ts';
import { antennaAt } from '../src/scene/antennas.ts';
import { loadScene } from '../src/load/scene.ts';
import { resolveMaterial } from '../src/scene/materials.ts';
import { simulateLoaded } from '../src/run/simulate.ts';
import type { Validation } from './context.ts';

const MIRRORS = { model: 'physical', diffraction: 'off', pulse: 'none', maxOrder: 2, samples: 0 } as const;

const validate: Validation = async ({ dataDir, check }) => {
  const folder = join(dataDir, 'l-room');
  const lines = (await readFile(join(folder, 'paths.jsonl'), 'utf8')).trim().split('\n');
  const links = lines.map((line) => JSON.parse(line) as { tx: Vec3; rx: Vec3; lengthsM: number[] });
  const room = await loadScene(
    {
      objects: [{ type: 'mesh', file: 'room.obj' }],
      transmitters: [{ position: links[0].tx }],
      receivers: [{ position: links[0].rx }],
    },
    { readFile: (name) => readFile(join(folder, name)) },
  );
  const materials = room.materials.map(() => resolveMaterial('metal'));
  for (const backend of ['cpu', 'webgpu'] as const) {
    for (const swapped of [false, true]) {
      let [matched, listed, worst] = [0, 0, 0];
      for (const { tx, rx, lengthsM } of links) {
        const [from, to] = (swapped ? [rx, tx] : [tx, rx]).map((position) => antennaAt(position));
        const scene = {
          ...room,
          materials,
          transmitters: [from],
          receivers: [{ ...to, polarization: 'both' as const }],
        };
        const { paths } = (await simulateLoaded(scene, { ...MIRRORS, backend })).links[0];
        listed += paths.length;
        if (paths.length !== lengthsM.length) continue;
        const errors = lengthsM
          .toSorted((a, b) => a - b)
          .map((length, i) => Math.abs(length - paths[i].lengthM));
        matched += errors.filter((error) => error < 1e-3).length;
        worst = Math.max(worst, ...errors);
      }
      const detail = `${matched} of 2440 matched, ${listed} listed, the worst ${(1000 * worst).toFixed(3)} mm off`;
      check(`${backend}${swapped ? ', antennas swapped' : ''}`, matched === 2440 && listed === 2440, detail);
    }
  }
};

export default validate;
