import { InputError } from '../../core/errors.ts';
import { locator } from '../../io/json.ts';
import { distance } from '../../math/vector.ts';
import { antennaAt, checkLinks } from '../../scene/antennas.ts';
import { checkScene } from '../../scene/check.ts';
import { checkLimit, grouped, LIMITS } from '../../scene/limits.ts';
import { loadWithReports } from '../../load/scene.ts';
import { placementWarnings } from '../../scene/placement.ts';
import type { SceneFile } from '../../scene/schema.ts';
import type { LoadedScene, ReadFile } from '../../scene/types.ts';
import type { Files } from '../state/work.ts';

/** A scene with the files that it names. */
export interface Source {
  scene: SceneFile;
  files: Files;
  /** Changes when `files` does. A blob that has crossed to the worker cannot be told from another. */
  filesKey: number;
}

const lastPart = (path: string) => path.split(/[\\/]/).at(-1)!.toLowerCase();

/** Reads dropped files. A browser gives their names without folders, so the name alone is enough to match. */
export const readerOf =
  (files: Files): ReadFile =>
  async (path) => {
    const names = Object.keys(files);
    const name =
      names.find((each) => each === path) ?? names.find((each) => lastPart(each) === lastPart(path));
    if (!name) throw new Error('it was not among the files. Open it together with the file that names it.');
    checkLimit(files[name].size, LIMITS.meshBytes, 'bytes', name);
    return new Uint8Array(await files[name].arrayBuffer());
  };

/** Loads a part of a scene, and keeps it until another is asked for. */
function partLoader() {
  let last: { key: string; loaded: ReturnType<typeof loadWithReports> } | undefined;
  return (part: Partial<SceneFile>, { files, filesKey }: Source, identity: unknown = part) => {
    const key = JSON.stringify([identity, filesKey]);
    if (last?.key !== key) {
      const scene = { objects: [], transmitters: [], receivers: [], ...part };
      last = { key, loaded: loadWithReports(scene, { readFile: readerOf(files), antennasOptional: true }) };
    }
    return last.loaded;
  };
}

const loaders = { geometry: partLoader(), transmitters: partLoader(), receivers: partLoader() };

export function geometryOf(source: Source) {
  const { objects, materials } = source.scene;
  return loaders.geometry({ objects, materials }, source);
}

async function antennasOf(source: Source, role: 'transmitters' | 'receivers') {
  const entries = source.scene[role];
  const placeless = entries.map((entry) => ({ ...entry, position: undefined }));
  const { scene } = await loaders[role]({ [role]: entries }, source, placeless);
  const antennas = entries.map(({ position, name }, i) => antennaAt(position, scene[role][i], name));
  return { antennas, warnings: scene.warnings };
}

/** The loaded scene. Moving an antenna reads no file and packs no geometry again. */
export async function sceneOf(source: Source): Promise<LoadedScene> {
  const at = locator(source.scene);
  const { name, settings = {} } = checkScene({ ...source.scene, objects: [] }, at);
  const { scene: geometry } = await geometryOf(source);
  const [tx, rx] = [await antennasOf(source, 'transmitters'), await antennasOf(source, 'receivers')];
  const scene = { ...geometry, name, settings, transmitters: tx.antennas, receivers: rx.antennas };
  checkLinks(scene.transmitters, scene.receivers, at);
  const origin = scene.surfaces.material.length > 0 ? scene.surfaces.min : tx.antennas[0].position;
  const stray = [...tx.antennas, ...rx.antennas].find(
    ({ position }) => distance(position, origin) > LIMITS.extentM,
  );
  if (stray)
    throw new InputError(stray.name, `is over ${grouped(LIMITS.extentM)} m from the rest of the scene.`);
  const placement = placementWarnings(scene, source.scene.objects);
  return { ...scene, warnings: [...geometry.warnings, ...tx.warnings, ...rx.warnings, ...placement] };
}
