// Unpacks and checks a glTF or GLB file. glTF-Transform decodes the arrays, but it trusts their counts
// and wants every texture, so it is given only the checked arrays that the surfaces need.
import { WebIO, type GLTF } from '@gltf-transform/core';
import * as z from 'zod/mini';
import { InputError, messageOf } from '../../core/errors.ts';
import { checkLimit, grouped, LIMITS } from '../../scene/limits.ts';
import { locator, parseJson } from '../json.ts';
import { decodeText } from '../text.ts';
import type { MeshSource } from './mesh.ts';

const [GLB_MAGIC, JSON_CHUNK, BINARY_CHUNK] = [0x46546c67, 0x4e4f534a, 0x004e4942];
const COMPONENT_BYTES: Record<number, number> = { 5120: 1, 5121: 1, 5122: 2, 5123: 2, 5125: 4, 5126: 4 };

const index = z.int().check(z.gte(0));
const maybeIndex = z.optional(index);
const name = z.optional(z.string());
const numbers = (length: number) => z.optional(z.array(z.number()).check(z.length(length)));
const list = <T extends z.ZodMiniType>(item: T) => z._default(z.array(item), []);
const componentType = z.literal(Object.keys(COMPONENT_BYTES).map(Number));
const slice = { bufferView: index, byteOffset: maybeIndex };

const gltfSchema = z.object({
  asset: z.object({ version: z.string().check(z.startsWith('2.')) }),
  extensionsUsed: list(z.string()),
  extensionsRequired: list(z.string()),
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
    z.object({ buffer: index, byteOffset: maybeIndex, byteLength: index, byteStride: maybeIndex }),
  ),
  buffers: list(z.object({ uri: name })),
});

type Gltf = z.infer<typeof gltfSchema>;
type Collection = 'scenes' | 'nodes' | 'meshes' | 'materials' | 'accessors' | 'bufferViews' | 'buffers';

/** The JSON and the binary chunk of a GLB container. */
function unpackGlb(
  { bytes, fileName }: MeshSource,
  view: DataView,
): { json: Uint8Array; binary?: Uint8Array } {
  const chunks = new Map<number, Uint8Array>();
  const length = view.getUint32(8, true);
  if (view.getUint32(4, true) !== 2)
    throw new InputError(fileName, 'is not version 2 of GLB. Export it as glTF 2.0.');
  for (let at = 12, end; at < length && chunks.size < 2; at = end) {
    end = at + 8 + (at + 8 <= bytes.length ? view.getUint32(at, true) : 0);
    if (Math.max(end, length) > bytes.length) {
      const sizes = `${grouped(Math.max(end, length))} bytes, but the file holds ${grouped(bytes.length)}`;
      throw new InputError(fileName, `the header promises ${sizes}. It is cut short or damaged.`);
    }
    chunks.set(view.getUint32(at + 4, true), bytes.subarray(at + 8, end));
  }
  const json = chunks.get(JSON_CHUNK);
  if (!json) throw new InputError(fileName, 'is damaged: it has no JSON chunk.');
  return { json, binary: chunks.get(BINARY_CHUNK) };
}

function parseDocument(bytes: Uint8Array, { fileName, warn }: MeshSource): unknown {
  const text = decodeText(bytes, fileName, warn);
  try {
    return JSON.parse(text);
  } catch {
    // The slower parser knows the line.
    return parseJson(text, fileName);
  }
}

export class GltfFile {
  readonly json: Gltf;
  private readonly source: MeshSource;
  private readonly binary?: Uint8Array;

  constructor(source: MeshSource) {
    const { bytes, fileName } = source;
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const isGlb = bytes.length >= 12 && view.getUint32(0, true) === GLB_MAGIC;
    const { json, binary } = isGlb ? unpackGlb(source, view) : { json: bytes, binary: undefined };
    const parsed = gltfSchema.safeParse(parseDocument(json, source));
    if (!parsed.success) {
      const path = parsed.error.issues[0].path as string[];
      const place = path.length > 0 ? locator(null, fileName)(...path) : fileName;
      throw new InputError(place, 'is missing, or is not valid glTF 2.0.');
    }
    [this.json, this.source, this.binary] = [parsed.data, source, binary];
  }

  fail(collection: Collection, i: number, reason: string): never {
    throw new InputError(`${this.source.fileName} ${collection}[${i}]`, reason);
  }

  item<C extends Collection>(collection: C, i: number): Gltf[C][number] {
    return this.json[collection][i] ?? this.fail(collection, i, 'is used, but the file does not have it.');
  }

  private async buffer(i: number): Promise<Uint8Array> {
    const { uri } = this.item('buffers', i);
    if (uri === undefined) return this.binary ?? this.fail('buffers', i, 'has no data.');
    let path: string;
    try {
      if (uri.startsWith('data:')) {
        const text = atob(uri.slice(uri.indexOf(',') + 1));
        return new Uint8Array(text.length).map((_, k) => text.charCodeAt(k));
      }
      path = /%[\da-f]{2}/i.test(uri) ? decodeURIComponent(uri) : uri;
    } catch {
      return this.fail('buffers', i, 'its "uri" is damaged.');
    }
    return (await this.source.open(path, () => `${this.source.fileName} buffers[${i}]`)).bytes;
  }

  /** The views that an accessor reads, each checked to be long enough. */
  private viewsOf(i: number): number[] {
    const accessor = this.item('accessors', i);
    const { count, sparse } = accessor;
    const size = COMPONENT_BYTES[accessor.componentType] * (accessor.type === 'VEC3' ? 3 : 1);
    const reads = [
      { ...accessor, size },
      ...(sparse ? [{ ...sparse.values, count: sparse.count, size }] : []),
    ];
    if (sparse)
      reads.push({
        ...sparse.indices,
        count: sparse.count,
        size: COMPONENT_BYTES[sparse.indices.componentType],
      });
    checkLimit(
      Math.max(count, sparse?.count ?? 0),
      LIMITS.vertices,
      'items',
      `${this.source.fileName} accessors[${i}]`,
    );
    return reads.flatMap((read) => {
      if (read.bufferView === undefined) return [];
      const { byteLength, byteStride = read.size } = this.item('bufferViews', read.bufferView);
      if ((read.byteOffset ?? 0) + (read.count - 1) * byteStride + read.size <= byteLength)
        return [read.bufferView];
      return this.fail(
        'accessors',
        i,
        `promises ${grouped(read.count)} items, more than its buffer view holds.`,
      );
    });
  }

  /** Decodes accessors of type VEC3 or SCALAR. */
  async decode(wanted: number[]) {
    const resources: Record<string, Uint8Array<ArrayBuffer>> = {};
    const { bufferViews, buffers } = this.json;
    const used = new Set(wanted.flatMap((i) => this.viewsOf(i)));
    for (const i of used) {
      const { buffer, byteOffset = 0, byteLength } = bufferViews[i];
      const data = (resources[buffer] ??= (await this.buffer(buffer)) as Uint8Array<ArrayBuffer>);
      if (byteOffset + byteLength > data.length) {
        this.fail(
          'bufferViews',
          i,
          `promises more than the ${grouped(data.length)} bytes that its buffer holds.`,
        );
      }
    }
    buffers.forEach((_, i) => (resources[i] ??= new Uint8Array(0)));
    const json = {
      asset: { version: '2.0' },
      buffers: buffers.map((_, i) => ({ uri: String(i), byteLength: resources[i].length })),
      bufferViews: bufferViews.map((view, i) => (used.has(i) ? view : { buffer: 0, byteLength: 0 })),
      accessors: wanted.map((i) => this.json.accessors[i]),
    } as GLTF.IGLTF;
    try {
      const accessors = (await new WebIO().readJSON({ json, resources })).getRoot().listAccessors();
      return new Map(wanted.map((i, k) => [i, accessors[k]]));
    } catch (error) {
      throw new InputError(this.source.fileName, `its arrays are damaged: ${messageOf(error)}`);
    }
  }
}
