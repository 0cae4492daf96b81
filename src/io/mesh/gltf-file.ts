// Unpacks and checks a glTF or GLB file. glTF-Transform decodes the arrays, but it trusts their counts
// and wants every texture, so it is given only the checked arrays that the surfaces need.
import { WebIO, type GLTF } from '@gltf-transform/core';
import { InputError, messageOf } from '../../core/errors.ts';
import { checkLimit, grouped, LIMITS } from '../../scene/limits.ts';
import { locator, parseJson } from '../json.ts';
import { decodeText } from '../text.ts';
import { decodeDraco, loadDraco } from './gltf-draco.ts';
import { COMPONENT_BYTES, type Gltf, gltfSchema, type Primitive } from './gltf-schema.ts';
import type { MeshSource } from './mesh.ts';

const [GLB_MAGIC, JSON_CHUNK, BINARY_CHUNK] = [0x46546c67, 0x4e4f534a, 0x004e4942];
const COMPONENTS: Record<string, number> = { VEC3: 3, VEC4: 4 };
const UINT32 = 5125;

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
  private readonly buffers = new Map<number, Uint8Array>();
  private readonly views = new Map<number, Uint8Array>();
  private unpackedBytes = 0;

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

  /** A stretch of a buffer, for the view `i`. */
  private async bytesOf(
    i: number,
    { buffer, byteOffset = 0, byteLength }: Omit<Gltf['bufferViews'][number], 'extensions'>,
  ): Promise<Uint8Array> {
    const data = this.buffers.get(buffer) ?? (await this.buffer(buffer));
    this.buffers.set(buffer, data);
    if (byteOffset + byteLength <= data.length) return data.subarray(byteOffset, byteOffset + byteLength);
    return this.fail(
      'bufferViews',
      i,
      `promises more than the ${grouped(data.length)} bytes that its buffer holds.`,
    );
  }

  private allowUnpacked(bytes: number): void {
    checkLimit((this.unpackedBytes += bytes), LIMITS.meshBytes, 'bytes when unpacked', this.source.fileName);
  }

  /** A view's bytes, unpacked if meshopt has packed them. */
  private async view(i: number): Promise<Uint8Array> {
    const view = this.item('bufferViews', i);
    const packed = view.extensions?.EXT_meshopt_compression ?? view.extensions?.KHR_meshopt_compression;
    if (!packed) return this.bytesOf(i, view);
    const { count, byteStride, mode, filter } = packed;
    this.allowUnpacked(count * byteStride);
    if (count * byteStride < view.byteLength) this.fail('bufferViews', i, 'is longer than its meshopt data.');
    const [{ MeshoptDecoder }, data] = await Promise.all([
      import('meshoptimizer/decoder'),
      this.bytesOf(i, packed),
    ]);
    await MeshoptDecoder.ready;
    const bytes = new Uint8Array(count * byteStride);
    try {
      MeshoptDecoder.decodeGltfBuffer(bytes, count, byteStride, data, mode, filter);
    } catch {
      this.fail('bufferViews', i, 'its meshopt data is damaged.');
    }
    return bytes;
  }

  /** Points each primitive that Draco has packed at new accessors, which hold it unpacked. */
  async unpackDraco(primitives: Primitive[]): Promise<void> {
    const { accessors, bufferViews } = this.json;
    const added = (bytes: Uint8Array, accessor: Gltf['accessors'][number]) => {
      this.allowUnpacked(bytes.length);
      const bufferView = bufferViews.push({ buffer: 0, byteLength: bytes.length }) - 1;
      this.views.set(bufferView, bytes);
      return accessors.push({ ...accessor, bufferView, byteOffset: 0, sparse: undefined }) - 1;
    };
    let draco: Awaited<ReturnType<typeof loadDraco>> | undefined;
    for (const primitive of primitives) {
      const packed = primitive.extensions?.KHR_draco_mesh_compression;
      if (packed?.attributes.POSITION === undefined || primitive.attributes.POSITION === undefined) continue;
      const stated = this.item('accessors', primitive.attributes.POSITION);
      const [data, { componentType }] = [await this.view(packed.bufferView), stated];
      draco ??= await loadDraco();
      const mesh =
        decodeDraco(draco, data, packed.attributes.POSITION, componentType, COMPONENT_BYTES[componentType]) ??
        this.fail('bufferViews', packed.bufferView, 'its Draco data is damaged, or too large.');
      primitive.attributes.POSITION = added(mesh.positions, { ...stated, count: mesh.vertices });
      primitive.indices = added(mesh.indices, { componentType: UINT32, type: 'SCALAR', count: mesh.corners });
      primitive.mode = undefined;
    }
  }

  /** The views that an accessor reads, each checked to be long enough. */
  private viewsOf(i: number): number[] {
    const accessor = this.item('accessors', i);
    const { count, sparse } = accessor;
    const size = COMPONENT_BYTES[accessor.componentType] * (COMPONENTS[accessor.type] ?? 1);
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

  /** Decodes accessors of type VEC3, VEC4 or SCALAR. */
  async decode(wanted: number[]) {
    const used = new Set(wanted.flatMap((i) => this.viewsOf(i)));
    // Each view becomes a buffer of its own.
    const resources: Record<string, Uint8Array<ArrayBuffer>> = {};
    for (const i of this.json.bufferViews.keys()) {
      resources[i] = (
        used.has(i) ? (this.views.get(i) ?? (await this.view(i))) : new Uint8Array(0)
      ) as Uint8Array<ArrayBuffer>;
    }
    const json = {
      asset: { version: '2.0' },
      buffers: this.json.bufferViews.map((_, i) => ({ uri: String(i), byteLength: resources[i].length })),
      bufferViews: this.json.bufferViews.map(({ byteStride }, i) => ({
        buffer: i,
        byteLength: resources[i].length,
        byteStride,
      })),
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
