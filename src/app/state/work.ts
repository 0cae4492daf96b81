import { EXAMPLES } from '../../scene/examples.ts';
import type { SceneFile } from '../../scene/schema.ts';

export type Point = [x: number, y: number];

/** A picture of a floor plan, laid under the scene to trace over. */
export interface Picture {
  image: Blob;
  /** Where its lower left corner lies, and its width and height, in metres. */
  origin: Point;
  size: Point;
}

/** The meshes and gain tables that a scene names, by file name. */
export type Files = Record<string, Blob>;

/** Everything that the user has made of one scene. */
export interface Work {
  /** Its key in the browser's store. */
  id: string;
  scene: SceneFile;
  files: Files;
  picture?: Picture;
  /** The example that it is, until it is changed. There is then nothing to store. */
  example?: string;
}

export const newId = (): string => crypto.getRandomValues(new Uint32Array(2)).join('-');

export const workOf = (scene: SceneFile, files: Files = {}): Work => ({ id: newId(), scene, files });

export const exampleWork = (example: string): Work => ({ ...workOf(EXAMPLES[example]), example });

export const emptyWork = (): Work =>
  workOf({
    version: 1,
    name: 'New scene',
    objects: [],
    transmitters: [{ name: 'A1', position: [1, 1, 2] }],
    receivers: [{ name: 'T1', position: [5, 3, 1.2] }],
    settings: { model: 'physical' },
  });

export const titleOf = (scene: SceneFile): string => scene.name || 'Untitled scene';

export const baseName = (path: string): string => path.split(/[\\/]/).at(-1)!;

/** The files that a scene needs. A mesh may name others in its turn, so with one they are all kept. */
export function filesInUse({ scene, files }: Work): Files {
  if (scene.objects.some(({ type }) => type === 'mesh')) return files;
  const tables = [...scene.transmitters, ...scene.receivers].flatMap(({ pattern }) =>
    typeof pattern === 'object' ? [baseName(pattern.file)] : [],
  );
  return Object.fromEntries(Object.entries(files).filter(([name]) => tables.includes(baseName(name))));
}
