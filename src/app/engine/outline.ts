import { PERSON_RADIUS_M } from '../../scene/contents.ts';
import { cross, dot, norm, scale, subtract, vectorAt, type Vec3 } from '../../math/vector.ts';
import type { Clutter, LoadedScene, Material, Person, Surfaces } from '../../scene/types.ts';

/** A scene made light enough to draw. Coordinates count from `min`, so that they fit in single precision. */
export interface Outline {
  min: Vec3;
  max: Vec3;
  /** Nine numbers a triangle. */
  faces: Float32Array;
  /** Creases and borders, six numbers each. */
  edges: Float32Array;
  /** The edges of the clutter's volumes and of the people, likewise. */
  clutter: Float32Array;
  people: Float32Array;
  /** For each material, where the meshes cross the plan's height: x and y of both ends. */
  sections: { material: string; lines: Float32Array }[];
}

/** Edges are found among this many faces. Fewer are shaded, since shading is slow without a graphics card. */
const MOST_FACES = 40_000;
const MOST_SHADED = 2000;
const MOST_SECTION_LINES = 8000;
const SECTION_HEIGHT_M = 1.2;
/** Faces that meet at more than about 25° show their edge. */
const CREASE_COSINE = 0.9;

interface Welded {
  vertices: Vec3[];
  faces: { corners: number[]; object: number; material: number }[];
}

/** Joins the vertices that share a cell of a grid, and drops the faces that this flattens or doubles. */
function weld(
  { positions, object, material, min, max }: Surfaces,
  cells: number,
  most: number,
): Welded | undefined {
  const cell = Math.max(...subtract(max, min)) / cells;
  const along = (offset: number, axis: number) => Math.round((positions[offset + axis] - min[axis]) / cell);
  const cellOf = (offset: number) =>
    along(offset, 0) + (cells + 1) * (along(offset, 1) + (cells + 1) * along(offset, 2));
  const welded: Welded = { vertices: [], faces: [] };
  const indices = new Map<number, number>();
  const indexOf = (key: number, offset: number) => {
    if (!indices.has(key))
      indices.set(key, welded.vertices.push(subtract(vectorAt(positions, offset), min)) - 1);
    return indices.get(key)!;
  };
  const seen = new Set<string>();
  for (let face = 0; face < object.length; face++) {
    const at = 9 * face;
    const [a, b, c] = [cellOf(at), cellOf(at + 3), cellOf(at + 6)];
    if (a === b || b === c || a === c) continue;
    const corners = [indexOf(a, at), indexOf(b, at + 3), indexOf(c, at + 6)].sort((i, j) => i - j);
    const name = `${corners} ${object[face]}`;
    if (seen.has(name)) continue;
    seen.add(name);
    if (welded.faces.push({ corners, object: object[face], material: material[face] }) > most)
      return undefined;
  }
  return welded;
}

function simplified(surfaces: Surfaces, most: number): Welded {
  for (let cells = surfaces.object.length > most ? 256 : 65_536; ; cells /= 2) {
    const welded = weld(surfaces, cells, most);
    if (welded) return welded;
  }
}

function creases({ vertices, faces }: Welded): number[] {
  const edges = new Map<string, { ends: number[]; normal: Vec3; flat: boolean }>();
  for (const { corners, object } of faces) {
    const [a, b, c] = corners.map((index) => vertices[index]);
    const across = cross(subtract(b, a), subtract(c, a));
    if (norm(across) === 0) continue;
    const normal = scale(across, 1 / norm(across));
    for (const ends of [corners.slice(0, 2), corners.slice(1), [corners[0], corners[2]]]) {
      const key = `${ends} ${object}`;
      const edge = edges.get(key);
      if (edge) edge.flat = Math.abs(dot(edge.normal, normal)) > CREASE_COSINE;
      else edges.set(key, { ends, normal, flat: false });
    }
  }
  return [...edges.values()].flatMap(({ ends, flat }) => (flat ? [] : ends.flatMap((end) => vertices[end])));
}

function sections(
  { vertices, faces }: Welded,
  height: number,
  isMesh: (object: number) => boolean,
  materials: Material[],
): Outline['sections'] {
  const lines: number[][] = [];
  for (const { corners, object, material } of faces) {
    if (!isMesh(object)) continue;
    const line = corners.flatMap((corner, i) => {
      const [a, b] = [vertices[corner], vertices[corners[(i + 1) % 3]]];
      if (a[2] < height === b[2] < height) return [];
      const t = (height - a[2]) / (b[2] - a[2]);
      return [a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1])];
    });
    if (line.length === 4) lines.push([...line, material]);
  }
  const length = ([x0, y0, x1, y1]: number[]) => Math.hypot(x1 - x0, y1 - y0);
  const kept = lines.sort((a, b) => length(b) - length(a)).slice(0, MOST_SECTION_LINES);
  return materials.flatMap(({ name }, i) => {
    const own = kept.filter((line) => line[4] === i).flatMap((line) => line.slice(0, 4));
    return own.length > 0 ? { material: name, lines: new Float32Array(own) } : [];
  });
}

type Prism = Pick<Clutter, 'outline' | 'bottom' | 'top'>;

const prismEdges = (prisms: Prism[], origin: Vec3) =>
  new Float32Array(
    prisms.flatMap(({ outline, bottom, top }) =>
      outline.flatMap((corner, i) => {
        const next = outline[(i + 1) % outline.length];
        const ends: Vec3[] = [
          [...corner, bottom],
          [...next, bottom],
          [...corner, top],
          [...next, top],
          [...corner, bottom],
          [...corner, top],
        ];
        return ends.flatMap((end) => subtract(end, origin));
      }),
    ),
  );

/** A body and a head. */
function figureOf({ position: [x, y, z], height }: Person): Prism[] {
  const ring = (radius: number): Prism['outline'] =>
    [0, 1, 2, 3, 4, 5, 6, 7].map((i) => [
      x + radius * Math.cos((i * Math.PI) / 4),
      y + radius * Math.sin((i * Math.PI) / 4),
    ]);
  const neck = z + 0.86 * height;
  return [
    { outline: ring(PERSON_RADIUS_M), bottom: z, top: neck },
    { outline: ring(PERSON_RADIUS_M / 2), bottom: neck, top: z + height },
  ];
}

export function outlineOf(
  scene: Pick<LoadedScene, 'surfaces' | 'materials' | 'clutter' | 'people'>,
  isMesh: (object: number) => boolean,
): Outline {
  const { surfaces, materials, clutter = [], people = [] } = scene;
  const { min, max } = surfaces;
  const welded = simplified(surfaces, MOST_FACES);
  const shaded = welded.faces.length > MOST_SHADED ? simplified(surfaces, MOST_SHADED) : welded;
  const height = Math.min(SECTION_HEIGHT_M, (max[2] - min[2]) / 2);
  return {
    min,
    max,
    faces: new Float32Array(
      shaded.faces.flatMap(({ corners }) => corners.flatMap((i) => shaded.vertices[i])),
    ),
    edges: new Float32Array(creases(welded)),
    clutter: prismEdges(clutter, min),
    people: prismEdges(people.flatMap(figureOf), min),
    sections: sections(welded, height, isMesh, materials),
  };
}
