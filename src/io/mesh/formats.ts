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

const picture = async () => (await import('../plan/picture.ts')).readPicturePlan;
const occupancy = async () => (await import('../plan/ros.ts')).readOccupancyMap;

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
  '.pdf': { name: 'PDF', up: 'z', isPlan: true, reader: picture },
  '.png': { name: 'PNG', up: 'z', isPlan: true, reader: picture },
  '.jpg': { name: 'JPEG', up: 'z', isPlan: true, reader: picture },
  '.jpeg': { name: 'JPEG', up: 'z', isPlan: true, reader: picture },
  '.yaml': { name: 'ROS map', up: 'z', isPlan: true, reader: occupancy },
  '.yml': { name: 'ROS map', up: 'z', isPlan: true, reader: occupancy },
};

export const MESH_EXTENSIONS: readonly string[] = Object.keys(FORMATS);

export const formatOf = (fileName: string): MeshFormat | undefined => FORMATS[extensionOf(fileName)];
