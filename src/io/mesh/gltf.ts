import type { Accessor } from '@gltf-transform/core';
import { type Vec3, vectorAt } from '../../math/vector.ts';
import { checkLimit, LIMITS } from '../../scene/limits.ts';
import { tooManyTriangles } from '../../scene/triangles.ts';
import {
  type Affine,
  compose,
  fromColumns,
  IDENTITY,
  quaternionRotation,
  scaling,
  transformPoints,
  translation,
} from './affine.ts';
import { GltfFile } from './gltf-file.ts';
import type { Gltf } from './gltf-schema.ts';
import { Mesh, type MeshSource } from './mesh.ts';

const [TRIANGLES, STRIP, FAN] = [4, 5, 6];
const INSTANCE_TYPES = { TRANSLATION: 'VEC3', ROTATION: 'VEC4', SCALE: 'VEC3' } as const;

type Instances = Partial<Record<keyof typeof INSTANCE_TYPES, number>>;

/** A primitive at one of its places in the scene. */
interface Part {
  transform: Affine;
  positions: number;
  indices?: number;
  mode: number;
  triangles: number;
  tag: number;
  /** The accessors that place its copies within its node, and how many there are. */
  instances: Instances;
  copies: number;
}

function localTransform(
  node: Pick<Gltf['nodes'][number], 'matrix' | 'translation' | 'rotation' | 'scale'>,
): Affine {
  const { matrix } = node;
  if (matrix)
    return fromColumns(vectorAt(matrix, 0), vectorAt(matrix, 4), vectorAt(matrix, 8), vectorAt(matrix, 12));
  return compose(
    translation((node.translation ?? [0, 0, 0]) as Vec3),
    quaternionRotation(node.rotation ?? [0, 0, 0, 1]),
    scaling((node.scale ?? [1, 1, 1]) as Vec3),
  );
}

/** The nodes of the file's scene, parents first, each with its transform to the scene's frame. */
function placeNodes(file: GltfFile): Map<number, Affine> {
  const { scene = 0, scenes, nodes } = file.json;
  const children = new Set(nodes.flatMap((node) => node.children));
  const roots =
    scenes.length > 0 ? file.item('scenes', scene).nodes : [...nodes.keys()].filter((i) => !children.has(i));
  const placed = new Map<number, Affine>();
  const place = (i: number, parent: Affine) => {
    if (placed.has(i)) file.fail('nodes', i, 'has two parents, or is its own ancestor.');
    placed.set(i, compose(parent, localTransform(file.item('nodes', i))));
  };
  for (const root of roots) place(root, IDENTITY);
  // A map's iterator also visits what is added on the way.
  for (const [i, transform] of placed) for (const child of nodes[i].children) place(child, transform);
  return placed;
}

function listParts(file: GltfFile, nodes: Map<number, Affine>, mesh: Mesh, fileName: string): Part[] {
  const countOf = (i: number, type: string) => {
    const accessor = file.item('accessors', i);
    return accessor.type === type ? accessor.count : file.fail('accessors', i, `must be of type ${type}.`);
  };
  const parts: Part[] = [];
  let total = 0;
  for (const [i, transform] of nodes) {
    const node = file.json.nodes[i];
    if (node.mesh === undefined) continue;
    const { name = '', primitives } = file.item('meshes', node.mesh);
    const instances: Instances = node.extensions?.EXT_mesh_gpu_instancing?.attributes ?? {};
    const counts = Object.entries(instances).map(([key, accessor]) =>
      countOf(accessor, INSTANCE_TYPES[key as keyof Instances]),
    );
    const [copies = 1] = counts;
    if (counts.some((count) => count !== copies))
      file.fail('nodes', i, 'its instances have unlike numbers of translations, rotations and scales.');
    for (const { attributes, indices, material, mode = TRIANGLES } of primitives) {
      const positions = attributes.POSITION;
      if (positions === undefined || mode < TRIANGLES || mode > FAN) continue;
      const vertices = countOf(positions, 'VEC3');
      const corners = indices === undefined ? vertices : countOf(indices, 'SCALAR');
      const triangles = mode === TRIANGLES ? Math.floor(corners / 3) : corners - 2;
      if (triangles <= 0) continue;
      if ((total += triangles * copies) > LIMITS.triangles) throw tooManyTriangles(fileName);
      const materialName =
        material === undefined ? '' : (file.item('materials', material).name ?? String(material));
      parts.push({
        transform,
        positions,
        indices,
        mode,
        triangles,
        instances,
        copies,
        tag: mesh.tag(materialName, [node.name ?? '', name]),
      });
    }
  }
  return parts;
}

function transformOfCopy(
  { transform, instances }: Part,
  arrays: Map<number, Accessor>,
  copy: number,
): Affine {
  const [offset, rotation, scale] = [instances.TRANSLATION, instances.ROTATION, instances.SCALE].map((i) =>
    arrays.get(i ?? -1)?.getElement(copy, [] as number[]),
  );
  return compose(transform, localTransform({ translation: offset, rotation, scale }));
}

function addPart(
  part: Part,
  copy: number,
  arrays: Map<number, Accessor>,
  file: GltfFile,
  { triangles }: Mesh,
): void {
  const positions = arrays.get(part.positions) as Accessor;
  const indices = arrays.get(part.indices ?? -1)?.getArray();
  const total = positions.getCount();
  const corner = [0, 0, 0];
  const start = 9 * triangles.count;
  for (let t = 0; t < part.triangles; t++) {
    for (let k = 0; k < 3; k++) {
      const nth = part.mode === TRIANGLES ? 3 * t + k : part.mode === STRIP || k > 0 ? t + k : 0;
      const index = indices ? indices[nth] : nth;
      if (!(Number.isInteger(index) && index >= 0 && index < total)) {
        file.fail(
          'accessors',
          part.indices ?? 0,
          `uses vertex ${index}, but there are ${total}, counted from 0.`,
        );
      }
      positions.getElement(index, corner);
      for (let axis = 0; axis < 3; axis++) triangles.positions[start + 9 * t + 3 * k + axis] = corner[axis];
    }
    triangles.tags[triangles.count++] = part.tag;
  }
  transformPoints(
    triangles.positions.subarray(start, 9 * triangles.count),
    transformOfCopy(part, arrays, copy),
  );
}

/** glTF 2.0 and GLB. Textures, skins and animations are never opened. */
export async function readGltf(source: MeshSource): Promise<Mesh> {
  const { fileName } = source;
  const file = new GltfFile(source);
  const nodes = placeNodes(file);
  const meshes = new Set([...nodes.keys()].flatMap((i) => file.json.nodes[i].mesh ?? []));
  await file.unpackDraco([...meshes].flatMap((i) => file.item('meshes', i).primitives));
  const mesh = new Mesh(fileName);
  const parts = listParts(file, nodes, mesh, fileName);
  const sumCounts = (accessors: Set<number>) =>
    [...accessors].reduce((sum, i) => sum + file.json.accessors[i].count, 0);
  const positions = new Set(parts.map((part) => part.positions));
  checkLimit(sumCounts(positions), LIMITS.vertices, 'vertices', fileName);
  const arrays = await file.decode([
    ...new Set([
      ...positions,
      ...parts.flatMap(({ indices, instances }) => [indices ?? [], Object.values(instances)].flat()),
    ]),
  ]);
  mesh.triangles.reserve(parts.reduce((sum, part) => sum + part.triangles * part.copies, 0));
  for (const part of parts)
    for (let copy = 0; copy < part.copies; copy++) addPart(part, copy, arrays, file, mesh);
  return mesh;
}
