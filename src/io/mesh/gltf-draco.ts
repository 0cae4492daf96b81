import type { DecoderModule } from 'draco3dgltf';
import { LIMITS } from '../../scene/limits.ts';
import { wasmLocator } from './wasm.ts';

export interface DracoMesh {
  vertices: number;
  corners: number;
  positions: Uint8Array;
  /** 32 bits each. */
  indices: Uint8Array;
}

/** Draco's name for each of glTF's component types. */
const TYPES = {
  5120: 'DT_INT8',
  5121: 'DT_UINT8',
  5122: 'DT_INT16',
  5123: 'DT_UINT16',
  5125: 'DT_UINT32',
  5126: 'DT_FLOAT32',
} as const;

export async function loadDraco(): Promise<DecoderModule> {
  const [{ default: draco }, locateFile] = await Promise.all([
    import('draco3dgltf'),
    wasmLocator(() => import('./draco-wasm.ts')),
  ]);
  return draco.createDecoderModule({ locateFile, printErr() {} });
}

/** The positions, in a glTF component type of `size` bytes, and the indices. Undefined if the data is damaged. */
export function decodeDraco(
  draco: DecoderModule,
  data: Uint8Array,
  attributeId: number,
  componentType: number,
  size: number,
): DracoMesh | undefined {
  const [decoder, buffer, mesh] = [new draco.Decoder(), new draco.DecoderBuffer(), new draco.Mesh()];
  const copied = (length: number, write: (pointer: number) => void) => {
    const pointer = draco._malloc(length);
    write(pointer);
    const bytes = draco.HEAPU8.slice(pointer, pointer + length);
    draco._free(pointer);
    return bytes;
  };
  try {
    buffer.Init(new Int8Array(data.buffer, data.byteOffset, data.length), data.length);
    if (!decoder.DecodeBufferToMesh(buffer, mesh).ok()) return undefined;
    const attribute = decoder.GetAttributeByUniqueId(mesh, attributeId);
    const [vertices, corners] = [mesh.num_points(), 3 * mesh.num_faces()];
    if (attribute.num_components() !== 3 || Math.max(vertices, corners) > LIMITS.vertices) return undefined;
    const [type, length] = [draco[TYPES[componentType as keyof typeof TYPES]], 3 * size * vertices];
    const positions = copied(length, (at) =>
      decoder.GetAttributeDataArrayForAllPoints(mesh, attribute, type, length, at),
    );
    const indices = copied(4 * corners, (at) => decoder.GetTrianglesUInt32Array(mesh, 4 * corners, at));
    for (const object of [mesh, buffer, decoder]) draco.destroy(object);
    return { vertices, corners, positions, indices };
  } catch {
    return undefined;
  }
}
