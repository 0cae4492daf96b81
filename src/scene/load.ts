import { InputError } from '../errors.ts';
import { type Locate, locator } from '../io/json.ts';
import { checkLinks, loadAntennas } from './antennas.ts';
import { checkScene } from './check.ts';
import { DEFAULT_MATERIAL } from './materials.ts';
import { Palette } from './palette.ts';
import { facesOf } from './shapes.ts';
import { boundsOf, Triangles } from './triangles.ts';
import type { LoadedScene, ReadFile } from './types.ts';

export interface LoadOptions {
  /** Reads the meshes and gain tables that the scene names. */
  readFile?: ReadFile;
  /** The scene file's name, for messages. */
  source?: string;
}

/** Checks a scene file's object, and turns it into triangles, materials and antennas. */
export async function loadScene(input: unknown, options: LoadOptions = {}): Promise<LoadedScene> {
  const at = locator(input, options.source);
  const file = checkScene(input, at);
  const unreadable = (_: string, place: () => string): never => {
    throw new InputError(place(), 'there is no reader for this kind of file.');
  };
  for (const role of ['transmitters', 'receivers'] as const) {
    if (file[role].length === 0) throw new InputError(at(role), 'needs at least one antenna.');
  }
  const transmitters = await loadAntennas(file.transmitters, 'transmitters', at, unreadable);
  const receivers = await loadAntennas(file.receivers, 'receivers', at, unreadable);
  checkLinks(transmitters, receivers, at);

  const palette = new Palette(file.materials);
  const triangles = new Triangles(options.source ?? 'scene');
  const owners: number[] = [];
  for (const [i, object] of file.objects.entries()) {
    const inside: Locate = (...path) => at('objects', i, ...path);
    if (object.type === 'mesh') return unreadable(object.file, () => inside('file'));
    const material = palette.use(object.material ?? DEFAULT_MATERIAL, () => inside('material'));
    for (const face of facesOf(object, inside)) triangles.addPolygon(face, material);
    while (owners.length < triangles.count) owners.push(i);
  }
  const positions = triangles.positions.slice(0, 9 * triangles.count);
  const material = triangles.tags.slice(0, triangles.count);
  const surfaces = { positions, material, object: Uint32Array.from(owners), ...boundsOf(positions) };
  const { name, settings = {} } = file;
  return { name, surfaces, materials: palette.used, transmitters, receivers, settings, warnings: [] };
}
