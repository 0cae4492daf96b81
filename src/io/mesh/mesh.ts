import { type Vec3, vectorAt } from '../../math/vector.ts';
import { type MaterialEntry, type MeshObject, METRES_PER_UNIT } from '../../scene/schema.ts';
import { boundsOf, Triangles } from '../../scene/triangles.ts';
import { triangulate } from '../../scene/triangulate.ts';
import type { PresetName } from '../../scene/materials.ts';
import type { PlanReport } from '../../walls/types.ts';
import type { Warn } from '../../core/messages.ts';

/** What a file calls some of its faces. */
export interface Label {
  /** The material or layer; empty when there is none. */
  name: string;
  /** The groups, objects or nodes that the faces belong to. */
  parts: string[];
  /** The material's properties, where the file gives them. */
  entry?: MaterialEntry;
  /** What such a part is usually made of. Unless it is concrete, it wins over a guess from the name and the object's `material`. */
  usual?: PresetName;
  /** Set for faces that the reader made to stand for a whole slab. */
  isSheet?: boolean;
}

/** A file to read, with the means to read those that it names. */
export interface MeshSource {
  fileName: string;
  bytes: Uint8Array;
  options: Omit<MeshObject, 'type' | 'file'>;
  warn: Warn;
  /** Opens a file by its path relative to this one. `place` is where this one names it. */
  open(path: string, place: () => string): Promise<MeshSource>;
}

/** The metres in a unit of the file, if the scene says. */
export const statedScale = ({ scale, unit }: MeshSource['options']): number | undefined =>
  scale ?? (unit && METRES_PER_UNIT[unit]);

export type MeshReader = (source: MeshSource) => Mesh | Promise<Mesh>;

/** The triangles of a file, in its own units and axes. Each one's tag is an index in `labels`. */
export class Mesh {
  readonly triangles: Triangles;
  readonly labels: Label[] = [];
  /** The metres in a unit, where the file says. */
  scale?: number;
  /** What was understood of a drawing. With it, the triangles are in metres already, and `scale` is only reported. */
  plan?: PlanReport;
  /** The names of a building's storeys, from the lowest. */
  storeys?: string[];
  /** Set by a reader that has given its solids their depths and winding itself, so that none are looked for. */
  solidsDecided = false;
  /** What the file holds that is not a surface, for `inspect`. */
  readonly notes: string[] = [];
  private readonly tags = new Map<string, number>();

  constructor(fileName: string) {
    this.triangles = new Triangles(fileName);
  }

  /** The tag for faces with these names. */
  tag(name = '', parts: string[] = [], entry?: MaterialEntry, usual?: PresetName): number {
    const key = JSON.stringify([name, parts, entry, usual]);
    let tag = this.tags.get(key);
    if (tag === undefined) {
      tag = this.labels.push({ name, parts: parts.filter(Boolean), entry, usual }) - 1;
      this.tags.set(key, tag);
    }
    return tag;
  }

  /** Adds the face whose corners are the first `count` of `indices` in `vertices`. */
  addFace(vertices: Float64Array, indices: Uint32Array, count: number, tag: number): void {
    if (count === 3) this.triangles.add(vertices, indices[0], indices[1], indices[2], tag);
    if (count <= 3) return;
    const corners: Vec3[] = [];
    for (let i = 0; i < count; i++) corners.push(vectorAt(vertices, 3 * indices[i]));
    const order = triangulate(corners);
    for (let i = 0; i < order.length; i += 3) {
      this.triangles.add(vertices, indices[order[i]], indices[order[i + 1]], indices[order[i + 2]], tag);
    }
  }
}

/** Warns when 32-bit coordinates are so far from the origin that their steps are a thousandth of the model. */
export function warnIfCoarse(coordinates: Float64Array, { fileName, warn }: MeshSource): void {
  const { min, max } = boundsOf(coordinates);
  const step = 2 ** (Math.floor(Math.log2(Math.max(...[...min, ...max].map(Math.abs)))) - 23);
  if (step <= Math.max(...max.map((high, axis) => high - min[axis])) / 1000) return;
  warn(
    `${fileName}: its 32-bit coordinates are so far from the origin that they move in steps of ${step}. ` +
      'Export it nearer the origin, or as text.',
  );
}
