import { expect } from 'vitest';
import * as write from '../../bench/mesh-files.ts';
import { InputError } from '../../src/core/errors.ts';
import { inspectScene, loadScene, sceneFromMesh } from '../../src/index.ts';

export const ANTENNAS = {
  transmitters: [{ position: [1, 1.25, 1.2] }],
  receivers: [{ position: [4.5, 2.9, 1.6] }],
};

/** A `readFile` over an object of names and contents. */
export const reader = (files) => async (path) => {
  if (!Object.hasOwn(files, path)) throw Object.assign(new Error('missing'), { code: 'ENOENT' });
  return Buffer.from(files[path]);
};

const firstAsScene = (files, options) => sceneFromMesh(Object.keys(files)[0], options);

/** Loads the first of `files` as the whole scene. */
export const loadMesh = (files, options) =>
  loadScene(firstAsScene(files, options), { readFile: reader(files), antennasOptional: true });
export const inspectMesh = (files, options) =>
  inspectScene(firstAsScene(files, options), { readFile: reader(files) });

/** The message with which `action` refuses its input. */
export async function refusal(action) {
  const error = await Promise.resolve()
    .then(action)
    .then(
      () => 'no error',
      (thrown) => thrown,
    );
  expect(error).toBeInstanceOf(InputError);
  return error.message;
}

export function areaOf({ positions }) {
  let area = 0;
  for (let i = 0; i < positions.length; i += 9) {
    const [u, v] = [3, 6].map((corner) => [0, 1, 2].map((k) => positions[i + corner + k] - positions[i + k]));
    area += Math.hypot(u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]) / 2;
  }
  return area;
}

export const dxf = (entities, { units, tables = [], blocks = [] } = {}) =>
  [
    ...(units ? [0, 'SECTION', 2, 'HEADER', 9, '$INSUNITS', 70, units, 0, 'ENDSEC'] : []),
    ...Object.entries({ TABLES: tables, BLOCKS: blocks, ENTITIES: entities }).map(([name, body]) => [
      0,
      'SECTION',
      2,
      name,
      body,
      0,
      'ENDSEC',
    ]),
    [0, 'EOF', ''],
  ]
    .flat(Infinity)
    .join('\n');

export const line = (layer, x0, y0, x1, y1) => [0, 'LINE', 8, layer, 10, x0, 20, y0, 11, x1, 21, y1];

/** Points are x, y and optionally a bulge. */
export const polyline = (layer, points, flags = 1) => [
  [0, 'LWPOLYLINE', 8, layer, 90, points.length, 70, flags],
  points.map(([x, y, bulge = 0], id) => [10, x, 20, y, 42, bulge, 91, id]),
];

export const mitsuba = (body) => `<?xml version="1.0"?>\n<scene version="2.1.0">\n${body}\n</scene>\n`;

const room = write.boxRoom([6, 4, 3]);
const { json, buffer } = write.gltfParts(room);
const gltfWith = (uri) => JSON.stringify({ ...json, buffers: [{ ...json.buffers[0], uri }] });

/** A concrete room of 6 × 4 × 3 m in every format. The first file of each is the one to open. */
export const ROOMS = {
  obj: { 'room.obj': write.obj(room) },
  'text ply': { 'room.ply': write.textPly(room) },
  'little-endian ply': { 'room.ply': write.binaryPly(room) },
  'big-endian ply': { 'room.ply': write.binaryPly(room, false) },
  'text stl': { 'room.stl': write.textStl(room) },
  'binary stl': { 'ROOM.STL': write.binaryStl(room) },
  glb: { 'room.glb': write.glb({ json, buffer }) },
  'embedded gltf': {
    'room.gltf': gltfWith(`data:application/octet-stream;base64,${buffer.toString('base64')}`),
  },
  'gltf with a buffer': { 'in/room.gltf': gltfWith('my%20room.bin'), 'in/my room.bin': buffer },
  mitsuba: {
    'room.xml': mitsuba(`<bsdf type="twosided" id="mat-itu_concrete"/>
<shape type="ply"><string name="filename" value="meshes/cube.ply"/><ref id="mat-itu_concrete" name="bsdf"/>
<transform name="to_world"><scale x="6" y="4" z="3"/></transform></shape>`),
    'meshes/cube.ply': write.binaryPly(write.boxRoom([1, 1, 1])),
  },
  dxf: {
    'room.dxf': dxf(
      [
        polyline(
          'concrete',
          [
            [0, 0],
            [6000, 0],
            [6000, 4000],
          ],
          0,
        ),
        line('concrete', 6000, 4000, 0, 4000),
        [0, 'POLYLINE', 8, 'concrete', 0, 'VERTEX', 10, 0, 20, 4000, 0, 'VERTEX', 10, 0, 20, 0, 0, 'SEQEND'],
      ],
      { units: 4 },
    ),
  },
};

const utf16 = (text) => Buffer.from(text, 'utf16le');

/** The ways in which editors save the same text. */
export const SAVINGS = {
  'a byte-order mark': (text) => Buffer.from(`\ufeff${text}`),
  'UTF-16': (text) => utf16(`\ufeff${text}`),
  'big-endian UTF-16': (text) => utf16(`\ufeff${text}`).swap16(),
  'UTF-16 with no mark': utf16,
  CRLF: (text) => Buffer.from(text.replaceAll('\n', '\r\n')),
  'CR alone': (text) => Buffer.from(text.replaceAll('\n', '\r')),
  'spaces at the ends of lines': (text) => Buffer.from(text.replaceAll('\n', '  \n')),
  'blank lines around it': (text) => Buffer.from(`\n\n${text}\n\n`),
  'no last newline': (text) => Buffer.from(text.trimEnd()),
};
