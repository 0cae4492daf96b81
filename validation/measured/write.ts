import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { sceneText } from '../../src/cli/scene-output.ts';
import { simulate } from '../../src/run/simulate.ts';
import type { SceneFile } from '../../src/scene/schema.ts';
import type { ValidationContext } from '../context.ts';

/** Writes a building's calibrated scene, its summary and its plot, and checks that the scene runs. */
export async function writeBuilding(
  name: string,
  { scene, summary, plot }: { scene: SceneFile; summary: string; plot: Uint8Array },
  { outDir, check }: ValidationContext,
): Promise<void> {
  const path = join(outDir, name);
  const text = sceneText(scene);
  writeFileSync(`${path}.json`, text);
  writeFileSync(`${path}.md`, `${summary}\n`);
  writeFileSync(`${path}.png`, plot);
  console.log(summary.replace(/\n+/g, '\n').replace(/^/gm, '         '));
  const written: SceneFile = JSON.parse(text);
  const oneLink = {
    transmitters: written.transmitters.slice(0, 1),
    receivers: written.receivers.slice(0, 1),
  };
  const [{ ranging }] = (await simulate({ ...written, ...oneLink }, { backend: 'cpu' })).links;
  check('the written scene runs', Boolean(ranging), `${path}.json`);
}
