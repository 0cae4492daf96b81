import { InputError } from '../../core/errors.ts';
import { checkLimit, LIMITS } from '../../scene/limits.ts';
import { engine, sourceOf } from '../engine/client.ts';
import { currentScene } from '../state/editor.ts';
import { leaveSideViews, replaceWork } from '../state/opening.ts';
import { trackCall } from '../state/tasks.ts';
import { tracePicture } from '../state/tracing.ts';
import { baseName, workOf, type Files } from '../state/work.ts';
import { APP_FILES, extrasAmong } from './archive.ts';
import { openMeasurements } from './import-measurement.ts';
import { askAboutMesh } from './import-mesh.ts';
import { keep } from './transfer.ts';

/** In the order in which one is taken as the main file: a Mitsuba scene names PLY and OBJ files. */
const MAIN_MESHES = [/\.xml$/i, /\.(gltf|glb)$/i, /./];

async function gather(given: File[]): Promise<Files> {
  const entries: [string, Blob][] = [];
  for (const file of given) {
    checkLimit(file.size, LIMITS.meshBytes, 'bytes', file.name);
    if (/\.zip$/i.test(file.name)) entries.push(...Object.entries(await engine.unpackArchive(file)));
    else entries.push([file.name, await keep(file).catch(() => unreadable(file.name))]);
  }
  return Object.fromEntries(entries);
}

function unreadable(name: string): never {
  throw new InputError(name, 'cannot be read. If it is a folder, open the files in it, or a zip of it.');
}

const only = (files: Files, wanted: (name: string) => boolean): Files =>
  Object.fromEntries(Object.entries(files).filter(([name]) => wanted(name)));

const isAppFile = (name: string) => Object.values(APP_FILES).includes(name);

async function openScene(name: string, all: Files): Promise<void> {
  const files = only(all, (each) => !/\.json$/i.test(each) && !isAppFile(each));
  const input = { ...sourceOf({ scene: currentScene(), files }), content: all[name], name };
  const scene = await trackCall('Reading', ({ signal }) => engine.readScene(input, { signal }));
  replaceWork({ ...workOf(scene, files), ...(await extrasAmong(all)) });
}

async function openMesh(name: string, files: Files, pictures: string[]): Promise<void> {
  // A ROS map names its picture. Beside any other mesh, pictures are textures.
  const needed = /\.ya?ml$/i.test(name) ? files : only(files, (each) => !pictures.includes(each));
  const work = await askAboutMesh(name, needed);
  if (work) replaceWork(work);
}

/** Opens files as what they are: a scene or a mesh with the files that it names, a picture, or measurements. */
export async function openFiles(given: File[]): Promise<void> {
  const files = await gather(given);
  if (Object.keys(files).length === 0) return;
  const { scene, mesh, picture, links, measurement } = await engine.sortFiles(
    only(files, (name) => !isAppFile(name)),
  );
  leaveSideViews();
  if (scene.length > 0) return openScene(scene[0], files);
  const [main] = MAIN_MESHES.flatMap((pattern) => mesh.filter((name) => pattern.test(name)));
  if (main) return openMesh(main, files, picture);
  for (const several of [picture, links]) {
    if (several.length > 1)
      throw new InputError(several[1], `open it apart from ${several[0]}: only one of the two can be used.`);
  }
  if (picture.length > 0) await tracePicture(baseName(picture[0]), files[picture[0]]);
  if (links.length + measurement.length > 0) await openMeasurements(files, measurement, links[0]);
}
