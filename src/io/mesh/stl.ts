// STL, text and binary. The parsers on npm round text coordinates to 32 bits and trust the header's count.
import { InputError } from '../../core/errors.ts';
import { checkLimit, grouped, LIMITS } from '../../scene/limits.ts';
import { tooManyTriangles } from '../../scene/triangles.ts';
import { quoted } from '../../core/messages.ts';
import { Mesh, type MeshSource, warnIfCoarse } from './mesh.ts';
import { Scanner } from './scanner.ts';

const HEADER_BYTES = 84;
const FACET_BYTES = 50;
const SLICE_BYTES = 2 ** 16;

function readBinary(source: MeshSource, view: DataView): Mesh {
  const { fileName, bytes } = source;
  if (bytes.length < HEADER_BYTES) {
    throw new InputError(
      fileName,
      'is not STL: it does not start with "solid", and is too short to be binary.',
    );
  }
  const count = view.getUint32(80, true);
  const present = Math.floor((bytes.length - HEADER_BYTES) / FACET_BYTES);
  if (count > present) {
    const reason = `the header promises ${grouped(count)} triangles, but the file holds ${grouped(present)}.`;
    throw new InputError(fileName, `${reason} It is cut short, or is not STL.`);
  }
  checkLimit(count, LIMITS.triangles, 'triangles', fileName);
  if (count < present)
    source.warn(`${fileName}: has data after its ${grouped(count)} triangles, which was skipped.`);
  const mesh = new Mesh(fileName);
  const { triangles } = mesh;
  triangles.reserve(count);
  triangles.tags.fill(mesh.tag());
  triangles.count = count;
  for (let i = 0; i < count; i++) {
    // Each facet starts with a normal of 12 bytes.
    const start = HEADER_BYTES + FACET_BYTES * i + 12;
    for (let k = 0; k < 9; k++) triangles.positions[9 * i + k] = view.getFloat32(start + 4 * k, true);
  }
  warnIfCoarse(triangles.positions.subarray(0, 9 * count), source);
  return mesh;
}

/** Searches a slice at a time with the engine's own matcher, which is several times faster than the scanner. */
function countFacets(bytes: Uint8Array, fileName: string): number {
  const [decoder, end] = [new TextDecoder(), /endloop/gi];
  let count = 0;
  for (let at = 0; at < bytes.length; at += SLICE_BYTES) {
    const text = decoder.decode(bytes.subarray(at, at + SLICE_BYTES + end.source.length - 1));
    while (end.test(text)) count++;
    if (count > LIMITS.triangles) throw tooManyTriangles(fileName);
  }
  return count;
}

function readText(scanner: Scanner, fileName: string): Mesh {
  const mesh = new Mesh(fileName);
  mesh.triangles.reserve(countFacets(scanner.bytes, fileName));
  const vertices = new Float64Array(3 * LIMITS.corners);
  const indices = Uint32Array.from({ length: LIMITS.corners }, (_, i) => i);
  let corners = 0;
  let tag = 0;
  let ended = false;
  for (scanner.at = 0; scanner.nextWord();) {
    if (scanner.take('vertex')) {
      if (corners === LIMITS.corners) scanner.fail('the facet never ends.');
      scanner.point(vertices, 3 * corners++);
    } else if (scanner.take('endloop')) {
      if (corners < 3) scanner.fail(`a facet needs 3 vertices, but this one has ${corners}.`);
      mesh.addFace(vertices, indices, corners, tag);
      corners = 0;
    } else if (scanner.take('normal')) {
      for (let i = 0; i < 3 && scanner.nextOnLine(); i++) scanner.skipWord();
    } else if (scanner.take('solid')) {
      tag = mesh.tag('', [scanner.rest()]);
      ended = false;
    } else if (scanner.take('endsolid')) {
      scanner.skipLine();
      ended = true;
    } else if (scanner.take('facet') || scanner.take('endfacet')) {
      if (corners > 0) scanner.fail('expected "endloop" before this.');
    } else if (scanner.take('color') || !scanner.nextOnLine()) {
      scanner.skipLine();
    } else if (!scanner.take('outer') && !scanner.take('loop')) {
      scanner.fail(`expected a keyword of STL, such as "facet" or "vertex", not ${quoted(scanner.word())}.`);
    }
  }
  if (!ended || corners > 0) scanner.fail('the file is cut short: it does not end with "endsolid".');
  return mesh;
}

export function readStl(source: MeshSource): Mesh {
  const { bytes } = source;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  // Some binary files start with "solid" too, so the length decides first.
  const fits =
    bytes.length >= HEADER_BYTES && bytes.length === HEADER_BYTES + FACET_BYTES * view.getUint32(80, true);
  if (fits) return readBinary(source, view);
  const scanner = new Scanner(source);
  const isText = scanner.nextWord() && scanner.take('solid') && !scanner.bytes.subarray(0, 200).includes(0);
  return isText ? readText(scanner, source.fileName) : readBinary(source, view);
}
