// The parts of glTF 2.0 and of its extensions that bear on surfaces.
import * as z from 'zod/mini';

export const COMPONENT_BYTES: Record<number, number> = {
  5120: 1,
  5121: 1,
  5122: 2,
  5123: 2,
  5125: 4,
  5126: 4,
};

const index = z.int().check(z.gte(0));
const maybeIndex = z.optional(index);
const name = z.optional(z.string());
const numbers = (length: number) => z.optional(z.array(z.number()).check(z.length(length)));
const list = <T extends z.ZodMiniType>(item: T) => z._default(z.array(item), []);
const componentType = z.literal(Object.keys(COMPONENT_BYTES).map(Number));
const slice = { bufferView: index, byteOffset: maybeIndex };
const extensions = <T extends z.core.$ZodShape>(shape: T) => z.optional(z.partial(z.object(shape)));
const meshopt = z.object({
  buffer: index,
  byteOffset: maybeIndex,
  byteLength: index,
  byteStride: index,
  count: index,
  mode: z.string(),
  filter: name,
});

export const gltfSchema = z.object({
  asset: z.object({ version: z.string().check(z.startsWith('2.')) }),
  scene: maybeIndex,
  scenes: list(z.object({ nodes: list(index) })),
  nodes: list(
    z.object({
      name,
      mesh: maybeIndex,
      children: list(index),
      matrix: numbers(16),
      translation: numbers(3),
      rotation: numbers(4),
      scale: numbers(3),
      extensions: extensions({
        EXT_mesh_gpu_instancing: z.object({
          attributes: z.object({ TRANSLATION: maybeIndex, ROTATION: maybeIndex, SCALE: maybeIndex }),
        }),
      }),
    }),
  ),
  meshes: list(
    z.object({
      name,
      primitives: list(
        z.object({
          attributes: z.object({ POSITION: maybeIndex }),
          indices: maybeIndex,
          material: maybeIndex,
          mode: maybeIndex,
          extensions: extensions({
            KHR_draco_mesh_compression: z.object({
              bufferView: index,
              attributes: z.object({ POSITION: maybeIndex }),
            }),
          }),
        }),
      ),
    }),
  ),
  materials: list(z.object({ name })),
  accessors: list(
    z.object({
      ...slice,
      bufferView: maybeIndex,
      componentType,
      count: index,
      type: z.string(),
      normalized: z.optional(z.boolean()),
      sparse: z.optional(
        z.object({ count: index, indices: z.object({ ...slice, componentType }), values: z.object(slice) }),
      ),
    }),
  ),
  bufferViews: list(
    z.object({
      buffer: index,
      byteOffset: maybeIndex,
      byteLength: index,
      byteStride: maybeIndex,
      extensions: extensions({ EXT_meshopt_compression: meshopt, KHR_meshopt_compression: meshopt }),
    }),
  ),
  buffers: list(z.object({ uri: name })),
});

export type Gltf = z.infer<typeof gltfSchema>;
export type Primitive = Gltf['meshes'][number]['primitives'][number];
