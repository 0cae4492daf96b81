import { dirname, isAbsolute, join } from 'node:path';
import { InputError } from '../errors.ts';
import { EXAMPLES } from '../examples.ts';
import { parsePosition, readPositions } from '../io/positions.ts';
import { LIMITS } from '../scene/limits.ts';
import { loadScene } from '../scene/load.ts';
import { parseScene } from '../scene/parse.ts';
import type { AntennaEntry, SceneFile } from '../scene/schema.ts';
import type { LoadedScene, ReadFile } from '../scene/types.ts';
import { suggestion } from '../suggest.ts';
import { readInput, statOf } from './files.ts';
import type { SceneFlags } from './scene-flags.ts';
import { warn } from './terminal.ts';

/** A scene as the command line names it, with `--tx` and `--rx` in place. */
export interface SceneInput {
  file: SceneFile;
  /** Its name in messages. */
  source: string;
  /** Reads a file that it names. */
  readFile: ReadFile;
  /** The paths of the files read so far, which no output may replace. */
  inputs: Set<string>;
}

/** The path of a file that the file at `path` names. */
export const beside = (path: string, name: string): string =>
  isAbsolute(name) ? name : join(dirname(path), name);

async function sceneNamed(path: string, name: string): Promise<SceneFile> {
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
  return parseScene(await readInput(path), path);
}

/** The antennas of `--tx` or `--rx`, which are of the same kind as the scene's first. */
async function antennasFrom(
  flag: string,
  texts: string[],
  like: AntennaEntry | undefined,
  inputs: Set<string>,
) {
  const { name: _name, position: _position, ...kind } = like ?? {};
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

/** Reads a scene file, a mesh or a bundled example. `path` is where to look, if not at `name` itself. */
export async function readScene(name: string, flags: SceneFlags = {}, path = name): Promise<SceneInput> {
  const inputs = new Set([path]);
  let file = await sceneNamed(path, name);
  if (flags.tx)
    file = { ...file, transmitters: await antennasFrom('--tx', flags.tx, file.transmitters[0], inputs) };
  if (flags.rx)
    file = { ...file, receivers: await antennasFrom('--rx', flags.rx, file.receivers[0], inputs) };
  const readFile: ReadFile = (relative) => {
    inputs.add(beside(path, relative));
    return readInput(beside(path, relative), LIMITS.meshBytes);
  };
  return { file, source: path, readFile, inputs };
}

/** Reads the files that a scene names, and makes it ready to run. */
export function loadInput({ file, source, readFile }: SceneInput): Promise<LoadedScene> {
  return loadScene(file, { readFile, source });
}
