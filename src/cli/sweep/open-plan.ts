import { posix } from 'node:path';
import { InputError } from '../../core/errors.ts';
import { isMeshFile } from '../../load/mesh-scene.ts';
import type { ReadFile } from '../../scene/types.ts';
import type { Settings } from '../../settings/index.ts';
import { type Dataset, openDataset } from '../../sweep/dataset.ts';
import { canonicalJson, type Manifest, newManifest } from '../../sweep/manifest.ts';
import { parsePlan, type Plan } from '../../sweep/plan.ts';
import { readInput } from '../files.ts';
import { beside, loadInput, readScene } from '../scene-input.ts';
import { sha256 } from './checksum.ts';

/** A flag wins over the plan, whether that fixes the setting or varies it. */
function withFlags(plan: Plan, given: Partial<Settings>): Plan {
  const settings = { ...plan.settings, ...given };
  if (given.accuracyDb !== undefined && given.samples === undefined) delete settings.samples;
  const vary = Object.fromEntries(Object.entries(plan.vary).filter(([name]) => !(name in given)));
  return { ...plan, settings, vary };
}

/** Reads a plan and all that it names. The manifest is that of its dataset before any shard is made. */
export async function openPlan(
  path: string,
  given: Partial<Settings>,
): Promise<{ dataset: Dataset; manifest: Manifest }> {
  const { plan, at } = parsePlan(await readInput(path), path);
  const input = await readScene(plan.scene, {}, path).catch((error: unknown) => {
    const isAboutTheName = error instanceof InputError && error.place === beside(path, plan.scene);
    throw isAboutTheName ? new InputError(at('scene'), error.message) : error;
  });

  // The scene's meaning is summed and not its bytes, so that a new comment or line ending changes nothing.
  const checksums = new Map([[plan.scene, sha256(canonicalJson(input.file))]]);
  const summing =
    (read: ReadFile, folder = '.'): ReadFile =>
    async (name) => {
      const bytes = await read(name);
      checksums.set(posix.join(folder, name), sha256(bytes));
      return bytes;
    };
  const sceneFolder = isMeshFile(plan.scene) ? '.' : posix.dirname(plan.scene);
  const scene = await loadInput({ ...input, readFile: summing(input.readFile, sceneFolder) }, []);
  const readCsv = summing((name) => readInput(beside(path, name)));
  const dataset = await openDataset(withFlags(plan, given), scene, at, readCsv);
  return { dataset, manifest: newManifest(dataset, Object.fromEntries(checksums), sha256) };
}
