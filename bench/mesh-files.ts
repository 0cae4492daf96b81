// Writes meshes in each format, for the loading benchmark and the tests. It shares no code with the readers.

export interface Polygons {
  vertices: number[][];
  faces: number[][];
}

const fans = ({ faces }: Polygons) =>
  faces.flatMap((face) => face.slice(2).map((corner, i) => [face[0], face[i + 1], corner]));
const text = (lines: string[]) => Buffer.from(`${lines.join('\n')}\n`);

/** A rectangle from `corner` along `u` and `v`, cut into `columns` by `rows` pairs of triangles. */
export function addGrid(mesh: Polygons, [corner, u, v]: number[][], columns: number, rows: number): void {
  const first = mesh.vertices.length;
  for (let row = 0; row <= rows; row++) {
    for (let column = 0; column <= columns; column++) {
      mesh.vertices.push(
        corner.map((start, axis) => start + (u[axis] * column) / columns + (v[axis] * row) / rows),
      );
      const [here, below] = [row, row - 1].map((line) => first + line * (columns + 1) + column);
      if (row > 0 && column > 0) mesh.faces.push([below - 1, below, here], [below - 1, here, here - 1]);
    }
  }
}

/** A closed room from the origin to `size`, with `cuts` by `cuts` pairs of triangles on each side. */
export function boxRoom(size: number[], cuts = 1): Polygons {
  const mesh: Polygons = { vertices: [], faces: [] };
  const edge = (axis: number) => size.map((side, k) => (k === axis % 3 ? side : 0));
  for (let axis = 0; axis < 3; axis++) {
    for (const corner of [[0, 0, 0], edge(axis)])
      addGrid(mesh, [corner, edge(axis + 1), edge(axis + 2)], cuts, cuts);
  }
  return mesh;
}

export const obj = ({ vertices, faces }: Polygons): Buffer =>
  text([
    ...vertices.map((vertex) => `v ${vertex.join(' ')}`),
    ...faces.map((face) => `f ${face.map((i) => i + 1).join(' ')}`),
  ]);

const plyHeader = ({ vertices, faces }: Polygons, format: string) => [
  'ply',
  `format ${format} 1.0`,
  `element vertex ${vertices.length}`,
  ...['x', 'y', 'z'].map((axis) => `property double ${axis}`),
  `element face ${faces.length}`,
  'property list uchar int vertex_indices',
  'end_header',
];

export const textPly = (mesh: Polygons): Buffer =>
  text([
    ...plyHeader(mesh, 'ascii'),
    ...mesh.vertices.map((vertex) => vertex.join(' ')),
    ...mesh.faces.map((face) => [face.length, ...face].join(' ')),
  ]);

export function binaryPly(mesh: Polygons, littleEndian = true): Buffer {
  const body = Buffer.alloc(
    mesh.faces.reduce((size, face) => size + 1 + 4 * face.length, 24 * mesh.vertices.length),
  );
  let at = 0;
  for (const value of mesh.vertices.flat())
    at = littleEndian ? body.writeDoubleLE(value, at) : body.writeDoubleBE(value, at);
  for (const face of mesh.faces) {
    body[at++] = face.length;
    for (const index of face) at = littleEndian ? body.writeInt32LE(index, at) : body.writeInt32BE(index, at);
  }
  return Buffer.concat([text(plyHeader(mesh, `binary_${littleEndian ? 'little' : 'big'}_endian`)), body]);
}

export const textStl = (mesh: Polygons): Buffer =>
  text([
    'solid room',
    ...fans(mesh).flatMap((face) => [
      'facet normal 0 0 0',
      ' outer loop',
      ...face.map((i) => `  vertex ${mesh.vertices[i].join(' ')}`),
      ' endloop',
      'endfacet',
    ]),
    'endsolid room',
  ]);

export function binaryStl(mesh: Polygons): Buffer {
  const triangles = fans(mesh);
  const bytes = Buffer.alloc(84 + 50 * triangles.length);
  bytes.writeUInt32LE(triangles.length, 80);
  triangles.forEach((face, t) => {
    face
      .flatMap((i) => mesh.vertices[i])
      .forEach((value, k) => bytes.writeFloatLE(value, 96 + 50 * t + 4 * k));
  });
  return bytes;
}

/** The JSON and the buffer of a glTF file of one mesh, with y up. */
export function gltfParts(mesh: Polygons) {
  const positions = Float32Array.from(mesh.vertices.flatMap(([x, y, z]) => [x, z, -y]));
  const indices = Uint32Array.from(fans(mesh).flat());
  const buffer = Buffer.concat([positions, indices].map((array) => Buffer.from(array.buffer)));
  const json = {
    asset: { version: '2.0' },
    scenes: [{ nodes: [0] }],
    nodes: [{ mesh: 0 }],
    meshes: [{ primitives: [{ attributes: { POSITION: 0 }, indices: 1 }] }],
    accessors: [
      { bufferView: 0, componentType: 5126, type: 'VEC3', count: mesh.vertices.length },
      { bufferView: 1, componentType: 5125, type: 'SCALAR', count: indices.length },
    ],
    bufferViews: [
      { buffer: 0, byteLength: positions.byteLength },
      { buffer: 0, byteOffset: positions.byteLength, byteLength: indices.byteLength },
    ],
    buffers: [{ byteLength: buffer.length }],
  };
  return { json, buffer };
}

export function glb({ json, buffer }: { json: object; buffer: Buffer }): Buffer {
  const written = JSON.stringify(json);
  const padded = Buffer.from(written.padEnd(4 * Math.ceil(written.length / 4)));
  const words = (...values: number[]) => Buffer.from(Uint32Array.from(values).buffer);
  const head = words(0x46546c67, 2, 28 + padded.length + buffer.length, padded.length, 0x4e4f534a);
  return Buffer.concat([head, padded, words(buffer.length, 0x004e4942), buffer]);
}
