import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pythonWith } from '../../scripts/python.ts';
import { settingsFor } from '../../src/run/state.ts';
import { loadScene } from '../../src/load/scene.ts';
import { MAP_GRID, sceneNamed } from '../scenes.ts';
import { installSystemPackage } from './system.ts';
import type { Job, Trial } from './trial.ts';

const TIME_LIMIT_MS = 600_000;

/** Sionna's CPU backend aborts with older LLVM. */
function llvmPath(): string {
  const find = () =>
    readdirSync('/usr/lib')
      .map((folder) => join('/usr/lib', folder, 'libLLVM-19.so'))
      .find(existsSync);
  if (!find()) installSystemPackage('libllvm19');
  return find() ?? '';
}

export async function sionnaTrial({ name, samples, seeds, isMap }: Job, folder: string): Promise<Trial> {
  const scene = await loadScene(sceneNamed(name));
  const { frequencyGhz, maxOrder, binNs, maxDelayNs } = settingsFor(scene, {});
  const { positions, material } = scene.surfaces;
  const materials = scene.materials.map(({ validity, thickness, scattering }, index) => ({
    name: `material${index}`,
    preset: validity?.preset,
    thickness,
    scattering,
    positions: [...positions].filter((_, i) => material[Math.floor(i / 9)] === index),
  }));
  const [tx, rx] = [scene.transmitters[0].position, scene.receivers[0].position];
  const { min, max } = scene.surfaces;
  const centre = [(min[0] + max[0]) / 2, (min[1] + max[1]) / 2, MAP_GRID.heightM];
  const grid = isMap ? { ...MAP_GRID, centre, size: [max[0] - min[0], max[1] - min[1]] } : undefined;
  const job = join(folder, `${name}.json`);
  writeFileSync(
    job,
    JSON.stringify({ materials, tx, rx, frequencyGhz, maxOrder, binNs, bins: maxDelayNs / binNs, grid }),
  );
  const python = process.env.BRIDGEWAVE_PYTHON ?? pythonWith('bench/peers/requirements.txt');
  const output = execFileSync(python, ['bench/peers/run_sionna.py', job, String(samples), String(seeds)], {
    encoding: 'utf8',
    timeout: TIME_LIMIT_MS,
    maxBuffer: 2 ** 28,
    env: { ...process.env, DRJIT_LIBLLVM_PATH: process.env.DRJIT_LIBLLVM_PATH ?? llvmPath() },
  });
  return JSON.parse(output.slice(output.lastIndexOf('{'))) as Trial;
}
