import { dirname, isAbsolute, join } from 'node:path';
import { InputError } from '../core/errors.ts';
import { EXAMPLES } from '../scene/examples.ts';
import { locator } from '../io/json.ts';
import { refuseUnreadFormat } from '../io/mesh/unread.ts';
import { extensionOf } from '../io/text.ts';
import type { Role } from '../scene/antennas.ts';
import { LIMITS } from '../scene/limits.ts';
import { type LoadOptions, loadScene } from '../load/scene.ts';
import { isMeshFile, MESH_EXTENSIONS, sceneFromMesh } from '../load/mesh-scene.ts';
import { parseScene } from '../load/parse.ts';
import type { AntennaEntry, SceneFile } from '../scene/schema.ts';
import type { LoadedScene, ReadFile } from '../scene/types.ts';
import { suggestion } from '../core/suggest.ts';
import { readInput, statOf } from './files.ts';
import { flagForPlace, meshOptions, refuseMeshFlags } from './mesh-options.ts';
import type { SceneFlags } from './scene-flags.ts';
import { warn } from './terminal.ts';

/** A scene as the command line names it, with `--tx` and `--rx` in place. */
export interface SceneInput {
  file: SceneFile;
  /** Its name in messages. */
  source: string;
  flags: SceneFlags;
  /** Reads a file that it names. */
  readFile: ReadFile;
  /** The paths of the files read so far, which no output may replace. */
  inputs: Set<string>;
}

/** The path of a file that the file at `path` names. */
export const beside = (path: string, name: string): string =>
  isAbsolute(name) ? name : join(dirname(path), name);

/** A file wins over an example of the same name. */
async function sceneNamed(name: string, path: string): Promise<SceneFile> {
  const stats = await statOf(path);
  if ((!stats || stats.isDirectory()) && Object.hasOwn(EXAMPLES, name)) return EXAMPLES[name] as SceneFile;
  if (!stats && /^[\w-]*(\.json)?$/.test(name)) {
    const names = Object.keys(EXAMPLES);
    const near = suggestion(name.replace(/\.json$/, ''), names);
    throw new InputError(
      path,
      `there is no such file or example.${near} The examples are ${names.join(', ')}.`,
    );
  }
  refuseUnreadFormat(path);
  const bytes = await readInput(path);
  try {
    return parseScene(bytes, path);
  } catch (error) {
    if (!(error instanceof InputError) || /^(\.json.?)?$/.test(extensionOf(path))) throw error;
    const hint = `It was read as a scene file: a mesh must end in one of ${MESH_EXTENSIONS.join(', ')}.`;
    throw new InputError(error.place, `${error.reason} ${hint}`);
  }
}

/** The antennas of `--tx` or `--rx`, which are of the same kind as the scene's first. */
async function antennasFrom(
  flag: string,
  texts: string[],
  like: AntennaEntry | undefined,
  inputs: Set<string>,
) {
  const { name: _name, position: _position, ...kind } = like ?? {};
  const { parsePosition, readPositions } = await import('../io/positions.ts');
  const antennas: AntennaEntry[] = [];
  for (const text of texts) {
    const isFile = /[/\\]|\.[a-z]+$/i.test(text) || (await statOf(text));
    if (isFile) inputs.add(text);
    const positions = isFile
      ? readPositions(await readInput(text), text, warn)
      : [{ position: parsePosition(text, flag) }];
    for (const position of positions) antennas.push({ ...kind, ...position });
  }
  return antennas;
}

/** Reads a scene file, a mesh or a bundled example. `namedIn` is the file that names it, if one does. */
export async function readScene(name: string, flags: SceneFlags = {}, namedIn = '.'): Promise<SceneInput> {
  const source = beside(namedIn, name);
  const inputs = new Set([source]);
  const isMesh = isMeshFile(name);
  const file = isMesh ? sceneFromMesh(name, meshOptions(flags)) : { ...(await sceneNamed(name, source)) };
  if (!isMesh) refuseMeshFlags(flags);
  if (flags.tx) file.transmitters = await antennasFrom('--tx', flags.tx, file.transmitters[0], inputs);
  if (flags.rx) file.receivers = await antennasFrom('--rx', flags.rx, file.receivers[0], inputs);
  const readFile: ReadFile = (relative) => {
    const path = beside(isMesh ? namedIn : source, relative);
    inputs.add(path);
    return readInput(path, LIMITS.meshBytes);
  };
  return { file, source, flags, readFile, inputs };
}

/** Gives a scene to `load`. A fault in a part that came from a flag is then laid at that flag. */
export async function withInput<T>(
  { file, source, flags, readFile }: SceneInput,
  load: (file: SceneFile, options: LoadOptions) => Promise<T>,
): Promise<T> {
  try {
    return await load(file, { readFile, source });
  } catch (error) {
    if (!(error instanceof InputError && error.place.startsWith(`${source} `))) throw error;
    const flag = flagForPlace(error.place.slice(source.length + 1), flags, isMeshFile(source));
    throw flag === undefined ? error : new InputError(flag, error.reason);
  }
}

/** Reads the files that a scene names, and makes it ready to run. It must have antennas in the `needed` roles. */
export async function loadInput(
  input: SceneInput,
  needed: Role[] = ['transmitters', 'receivers'],
): Promise<LoadedScene> {
  const { file, source } = input;
  const lacking = needed.filter((role) => file[role].length === 0);
  // A mesh that is not there is the greater fault, and loading it says so.
  if (lacking.length > 0 && (await statOf(source))) {
    const flags = lacking.map((role) => (role === 'transmitters' ? '--tx' : '--rx')).join(' and ');
    const [place, fault] = isMeshFile(source)
      ? [source, 'a mesh has no antennas']
      : [locator(file, source)(lacking[0]), 'needs at least one antenna'];
    throw new InputError(place, `${fault}. Give ${flags}, as x,y,z or a CSV file.`);
  }
  return withInput(input, (scene, options) => loadScene(scene, { ...options, antennasOptional: true }));
}
