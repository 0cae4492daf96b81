import { formatOf } from '../io/mesh/formats.ts';
import type { MeshObject, SceneFile } from '../scene/schema.ts';

export { MESH_EXTENSIONS } from '../io/mesh/formats.ts';

export type MeshSceneOptions = Omit<MeshObject, 'type' | 'file'> &
  Partial<Pick<SceneFile, 'transmitters' | 'receivers'>>;

export const isMeshFile = (fileName: string): boolean => formatOf(fileName) !== undefined;

/** A scene whose only object is a mesh file. `readFile` is later asked for `fileName` as it is given here. */
export function sceneFromMesh(fileName: string, options: MeshSceneOptions = {}): SceneFile {
  const { transmitters = [], receivers = [], ...fields } = options;
  const given = Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined));
  const name = fileName.split(/[/\\]/).at(-1);
  return { version: 1, name, objects: [{ type: 'mesh', file: fileName, ...given }], transmitters, receivers };
}
