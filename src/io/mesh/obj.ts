// Wavefront OBJ. The parsers on npm round coordinates to 32 bits, fan out concave faces or give no line
// with an error, and none can refuse a file before it has taken the memory.
import { checkLimit, LIMITS } from '../../scene/limits.ts';
import { tooManyTriangles } from '../../scene/triangles.ts';
import { quoted } from '../../core/messages.ts';
import { Mesh, type MeshSource } from './mesh.ts';
import { Scanner } from './scanner.ts';

/** Statements that describe looks, points or lines, and so do not change a surface. */
const HARMLESS = ['vt', 'vn', 's', 'l', 'p', 'vp', 'mtllib', 'mg', 'usemap', 'maplib', 'lod', 'bevel'];

/** Counts the vertices and triangles, and stops as soon as there are too many. */
function measure(scanner: Scanner, fileName: string): { vertices: number; triangles: number } {
  let vertices = 0;
  let triangles = 0;
  for (scanner.at = 0; scanner.nextWord(); scanner.skipLine()) {
    if (scanner.take('v')) {
      checkLimit(++vertices, LIMITS.vertices, 'vertices', fileName);
    } else if (scanner.take('f')) {
      let corners = 0;
      for (; scanner.nextOnLine(); scanner.skipWord()) corners++;
      if (corners < 3) scanner.fail(`a face needs at least 3 corners, but this one has ${corners}.`);
      if (corners > LIMITS.corners) checkLimit(corners, LIMITS.corners, 'corners', scanner.place());
      triangles += corners - 2;
      if (triangles > LIMITS.triangles) throw tooManyTriangles(fileName);
    }
  }
  return { vertices, triangles };
}

function readVertices(scanner: Scanner, count: number): Float64Array {
  const vertices = new Float64Array(3 * count);
  scanner.at = 0;
  for (let read = 0; read < count && scanner.nextWord(); scanner.skipLine()) {
    if (scanner.take('v')) scanner.point(vertices, 3 * read++);
  }
  return vertices;
}

/** Reads a face's corners into `indices`. Negative ones count back from the `seen` vertices before it. */
function readCorners(scanner: Scanner, indices: Uint32Array, seen: number, total: number): number {
  let count = 0;
  while (scanner.nextOnLine()) {
    const written = scanner.number(true);
    const index = written < 0 ? seen + written : written - 1;
    if (!Number.isInteger(index) || index < 0 || index >= total) {
      scanner.fail(`the face uses vertex ${written}, but the file has ${total} vertices, counted from 1.`);
    }
    indices[count++] = index;
  }
  return count;
}

export function readObj(source: MeshSource): Mesh {
  const scanner = new Scanner(source);
  const size = measure(scanner, source.fileName);
  const vertices = readVertices(scanner, size.vertices);
  const mesh = new Mesh(source.fileName);
  mesh.triangles.reserve(size.triangles);
  const indices = new Uint32Array(LIMITS.corners);
  const names = { usemtl: '', g: '', o: '' };
  const naming = Object.keys(names) as (keyof typeof names)[];
  let tag: number | undefined;
  let seen = 0;
  let warned = false;
  for (scanner.at = 0; scanner.nextWord(); scanner.skipLine()) {
    if (scanner.take('v')) {
      seen++;
    } else if (scanner.take('f')) {
      tag ??= mesh.tag(names.usemtl, [names.g, names.o]);
      mesh.addFace(vertices, indices, readCorners(scanner, indices, seen, size.vertices), tag);
    } else if (scanner.nextOnLine() && !HARMLESS.some((keyword) => scanner.take(keyword))) {
      const keyword = naming.find((name) => scanner.take(name));
      if (keyword) {
        names[keyword] = scanner.rest();
        if (keyword === 'o') names.g = '';
        tag = undefined;
      } else if (!warned) {
        source.warn(
          `${scanner.place()}: skipped ${quoted(scanner.word())}, and any other line that is not about polygons.`,
        );
        warned = true;
      }
    }
  }
  return mesh;
}
