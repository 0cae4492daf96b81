import { InputError } from '../../core/errors.ts';
import { locator } from '../../io/json.ts';
import { distance } from '../../math/vector.ts';
import { antennaAt, checkLinks } from '../../scene/antennas.ts';
import { checkScene } from '../../scene/check.ts';
import { isContent, loadContents } from '../../scene/contents.ts';
import { checkLimit, grouped, LIMITS } from '../../scene/limits.ts';
import { loadWithReports } from '../../load/scene.ts';
import { placeAntennas } from '../../scene/placement.ts';
import type { SceneFile, SceneObject } from '../../scene/schema.ts';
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

/** Holds an object's place in the list, and has no surfaces. */
const NOBODY: SceneObject = { type: 'person', position: [0, 0] };

const loaders = { geometry: partLoader(), transmitters: partLoader(), receivers: partLoader() };

/** The surfaces, with the clutter and the people. Moving one of those reads no file again. */
export async function geometryOf(source: Source) {
  const { objects, materials } = source.scene;
  const file = { objects, materials };
  const contents = objects.map((object) => (isContent(object) ? object : NOBODY));
  const at = locator(file);
  if (objects.some(isContent)) checkScene({ objects: contents, transmitters: [], receivers: [] }, at);
  const surfaces = { objects: objects.map((object) => (isContent(object) ? NOBODY : object)), materials };
  const loaded = await loaders.geometry(surfaces, source);
  const { clutter: _clutter, people: _people, ...scene } = loaded.scene;
  return { ...loaded, scene: { ...scene, ...loadContents(file, at) } };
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
  const { warnings: placement, ...ends } = placeAntennas(scene, source.scene);
  return {
    ...scene,
    ...ends,
    warnings: [...geometry.warnings, ...tx.warnings, ...rx.warnings, ...placement],
  };
}
