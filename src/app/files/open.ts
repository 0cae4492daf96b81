import { InputError } from '../../core/errors.ts';
import { checkLimit, LIMITS } from '../../scene/limits.ts';
import { engine, sourceOf } from '../engine/client.ts';
import { tracePicture } from '../panels/picture.ts';
import { currentScene } from '../state/editor.ts';
import { leaveSideViews, replaceWork } from '../state/opening.ts';
import { trackCall } from '../state/tasks.ts';
import { baseName, workOf, type Files } from '../state/work.ts';
import { APP_FILES, extrasAmong } from './archive.ts';
import { overlayMeasurement } from './import-measurement.ts';
import { askAboutMesh } from './import-mesh.ts';
import { keep } from './transfer.ts';

/** In the order in which one is taken as the main file: a Mitsuba scene names PLY and OBJ files. */
const MESHES = [/\.xml$/i, /\.(gltf|glb)$/i, /\.(obj|dxf|ply|stl)$/i];
const PICTURE = /\.(png|jpe?g|webp|gif|bmp|avif)$/i;
const MEASUREMENT = /\.(log|csv|tsv|txt|dat|s\dp|ts)$/i;
const COMPANION = /\.(mtl|bin)$/i;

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

const without = (files: Files, unwanted: (name: string) => boolean): Files =>
  Object.fromEntries(Object.entries(files).filter(([name]) => !unwanted(name)));

async function openScene(name: string, all: Files): Promise<void> {
  const files = without(all, (each) => /\.json$/i.test(each) || PICTURE.test(each));
  const input = { ...sourceOf({ scene: currentScene(), files }), content: all[name], name };
  const scene = await trackCall('Reading', ({ signal }) => engine.readScene(input, { signal }));
  replaceWork({ ...workOf(scene, files), ...(await extrasAmong(all)) });
}

async function openMesh(name: string, files: Files): Promise<void> {
  const work = await askAboutMesh(
    name,
    without(files, (each) => PICTURE.test(each)),
  );
  if (work) replaceWork(work);
}

/** Opens files as what they are: a scene or a mesh with the files that it names, measurements, or a picture. */
export async function openFiles(given: File[]): Promise<void> {
  const files = await gather(given);
  const names = Object.keys(files);
  if (names.length > 0) leaveSideViews();
  const scene = names.find((name) => /\.jsonc?$/i.test(name) && !Object.values(APP_FILES).includes(name));
  if (scene) return openScene(scene, files);
  const [mesh] = MESHES.flatMap((pattern) => names.filter((name) => pattern.test(name)));
  if (mesh) return openMesh(mesh, files);
  for (const name of names) {
    if (PICTURE.test(name)) await tracePicture(new File([files[name]], name));
    else if (MEASUREMENT.test(name)) await overlayMeasurement(baseName(name), files[name]);
    else if (COMPANION.test(name))
      throw new InputError(name, 'open it together with the mesh that names it.');
    else {
      throw new InputError(
        name,
        'this is not a kind of file that Bridgewave opens: scenes (JSON), meshes (OBJ, PLY, STL, glTF, GLB, ' +
          'Mitsuba XML, DXF), measurements (LOG, CSV, Touchstone), pictures (PNG, JPEG, WebP) and zips of them.',
      );
    }
  }
}
