// MATLAB's Level 5 MAT-file, little-endian and uncompressed.
import { type NdArray, shapeOf } from './npz.ts';
import { asciiOnly, encodeText } from './text.ts';

const TYPE = { int8: 1, uint8: 2, int32: 5, uint32: 6, double: 9, matrix: 14, utf16: 17 };
const CLASS = { cell: 1, char: 4, double: 6, uint8: 9 };
const [LOGICAL, COMPLEX] = [0x200, 0x800];

export function joined(parts: Uint8Array[]): Uint8Array {
  const bytes = new Uint8Array(parts.reduce((sum, { length }) => sum + length, 0));
  parts.reduce((at, part) => (bytes.set(part, at), at + part.length), 0);
  return bytes;
}

/** A tag of type and length, then the data padded to eight bytes. */
function element(type: number, data: ArrayBufferView): Uint8Array {
  const bytes = new Uint8Array(8 + 8 * Math.ceil(data.byteLength / 8));
  new Uint32Array(bytes.buffer).set([type, data.byteLength]);
  bytes.set(new Uint8Array(data.buffer, data.byteOffset, data.byteLength), 8);
  return bytes;
}

function matrix(name: string, flags: number, sizes: readonly number[], contents: Uint8Array[]): Uint8Array {
  const head = [
    element(TYPE.uint32, Uint32Array.of(flags, 0)),
    element(TYPE.int32, Int32Array.from(sizes)),
    element(TYPE.int8, encodeText(name)),
  ];
  return element(TYPE.matrix, joined([...head, ...contents]));
}

function characters(name: string, text: string): Uint8Array {
  // Readers disagree on the length of a surrogate pair.
  const codes = Uint16Array.from(Array.from(text), (letter) =>
    letter.length > 1 ? 0xfffd : letter.charCodeAt(0),
  );
  return matrix(name, CLASS.char, [Math.min(1, codes.length), codes.length], [element(TYPE.utf16, codes)]);
}

/** For each place in column-major order, the place in row-major order. */
export function columnMajorOrder(sizes: readonly number[]): Uint32Array {
  return new Uint32Array(sizes.reduce((a, b) => a * b)).map((_, place) => {
    let [rest, index] = [place, 0];
    for (const size of sizes) {
      index = index * size + (rest % size);
      rest = Math.floor(rest / size);
    }
    return index;
  });
}

function variable(name: string, array: NdArray): Uint8Array {
  const { data, as } = array;
  const shape = shapeOf(array);
  const sizes = [shape[0] ?? 1, shape[1] ?? 1, ...shape.slice(2)];
  const order = columnMajorOrder(sizes);
  if (typeof data[0] === 'string') {
    if (shape.length === 0) return characters(name, data[0]);
    return matrix(
      name,
      CLASS.cell,
      sizes,
      Array.from(order, (i) => characters('', data[i] as string)),
    );
  }
  if (as === 'bool' || typeof data[0] === 'boolean') {
    return matrix(name, CLASS.uint8 | LOGICAL, sizes, [
      element(
        TYPE.uint8,
        Uint8Array.from(order, (i) => Number(data[i])),
      ),
    ]);
  }
  const parts = as === 'complex' ? [0, 1] : [0];
  const doubles = parts.map((part) =>
    element(
      TYPE.double,
      Float64Array.from(order, (i) => Number(data[parts.length * i + part])),
    ),
  );
  return matrix(name, CLASS.double | (as === 'complex' ? COMPLEX : 0), sizes, doubles);
}

/** A .mat file with a variable for each array. Numbers are doubles, lists are columns, and lists of text are cells. */
export function writeMat(arrays: Record<string, NdArray>, description: string): Uint8Array {
  const header = new Uint8Array(128);
  header.set(encodeText(asciiOnly(`MATLAB 5.0 MAT-file, ${description}`).padEnd(116).slice(0, 116)));
  header.set([0, 1, ...encodeText('IM')], 124);
  return joined([header, ...Object.entries(arrays).map(([name, array]) => variable(name, array))]);
}
