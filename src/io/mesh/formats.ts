import { extensionOf } from '../text.ts';
import type { MeshReader } from './mesh.ts';

export interface MeshFormat {
  name: string;
  /** The upward axis, unless the scene says otherwise. */
  up: 'y' | 'z';
  /** A 2-D drawing. Its reader applies `layers`, `exclude`, `height`, `floor` and `ceiling` itself. */
  isPlan?: boolean;
  /** The default of a mesh's `walls`, where it is not `solid`. */
  walls?: 'sheets';
  /** Readers load on first use, which keeps them out of the app's first screen. */
  reader(): Promise<MeshReader>;
}

const gltf = async () => (await import('./gltf.ts')).readGltf;

const FORMATS: Record<string, MeshFormat> = {
  '.obj': { name: 'OBJ', up: 'z', reader: async () => (await import('./obj.ts')).readObj },
  '.ply': { name: 'PLY', up: 'z', reader: async () => (await import('./ply.ts')).readPly },
  '.stl': { name: 'STL', up: 'z', reader: async () => (await import('./stl.ts')).readStl },
  '.gltf': { name: 'glTF', up: 'y', reader: gltf },
  '.glb': { name: 'GLB', up: 'y', reader: gltf },
  '.xml': {
    name: 'Mitsuba XML',
    up: 'z',
    walls: 'sheets',
    reader: async () => (await import('./mitsuba.ts')).readMitsuba,
  },
  '.ifc': { name: 'IFC', up: 'z', reader: async () => (await import('./ifc.ts')).readIfc },
  '.dxf': { name: 'DXF', up: 'z', isPlan: true, reader: async () => (await import('./dxf.ts')).readDxf },
};

export const MESH_EXTENSIONS: readonly string[] = Object.keys(FORMATS);

export const formatOf = (fileName: string): MeshFormat | undefined => FORMATS[extensionOf(fileName)];
