import { quoted } from '../../core/messages.ts';
import type { Scanner } from './scanner.ts';

export interface ScalarType {
  size: number;
  read(view: DataView, at: number, littleEndian: boolean): number;
}

export interface Property {
  name: string;
  type: ScalarType;
  /** The type of a list's length. Absent for a single value. */
  lengthType?: ScalarType;
}

export interface Element {
  name: string;
  count: number;
  properties: Property[];
}

const FORMATS = ['ascii', 'binary_little_endian', 'binary_big_endian'] as const;

export interface Header {
  format: (typeof FORMATS)[number];
  elements: Element[];
}

export const FLOAT32: ScalarType = { size: 4, read: (view, at, little) => view.getFloat32(at, little) };

const TYPES: [string[], ScalarType][] = [
  [['char', 'int8'], { size: 1, read: (view, at) => view.getInt8(at) }],
  [['uchar', 'uint8'], { size: 1, read: (view, at) => view.getUint8(at) }],
  [['short', 'int16'], { size: 2, read: (view, at, little) => view.getInt16(at, little) }],
  [['ushort', 'uint16'], { size: 2, read: (view, at, little) => view.getUint16(at, little) }],
  [['int', 'int32'], { size: 4, read: (view, at, little) => view.getInt32(at, little) }],
  [['uint', 'uint32'], { size: 4, read: (view, at, little) => view.getUint32(at, little) }],
  [['float', 'float32'], FLOAT32],
  [['double', 'float64'], { size: 8, read: (view, at, little) => view.getFloat64(at, little) }],
];

/** Reads a PLY header, and leaves the scanner at the first byte of the data. */
export function readHeader(scanner: Scanner): Header {
  const word = () => (scanner.nextOnLine() ? scanner.word().toLowerCase() : '');
  const typeOf = (name: string) =>
    TYPES.find(([names]) => names.includes(name))?.[1] ??
    scanner.fail(`${quoted(name)} is not a type of PLY.`);
  if (!scanner.nextWord() || !scanner.take('ply')) scanner.fail('is not PLY: it does not start with "ply".');
  const crEndsLines = scanner.bytes[scanner.at] === 13 && scanner.bytes[scanner.at + 1] !== 10;
  let format: Header['format'] | undefined;
  const elements: Element[] = [];
  for (; !scanner.take('end_header'); scanner.nextWord()) {
    if (scanner.at >= scanner.bytes.length) scanner.fail('the header is cut short: it has no "end_header".');
    if (scanner.take('format')) {
      const name = word();
      format =
        FORMATS.find((known) => known === name) ??
        scanner.fail(`the format must be one of ${FORMATS.join(', ')}.`);
    } else if (scanner.take('element')) {
      const [name, count] = [word(), word()];
      if (!/^\d+$/.test(count))
        scanner.fail(`the element's count must be a whole number, not ${quoted(count)}.`);
      elements.push({ name, count: Number(count), properties: [] });
    } else if (scanner.take('property')) {
      const { properties } = elements.at(-1) ?? scanner.fail('a property comes before any element.');
      const first = word();
      const lengthType = first === 'list' ? typeOf(word()) : undefined;
      properties.push({ lengthType, type: typeOf(lengthType ? word() : first), name: word() });
    } else if (elements.length > 0 && !scanner.take('comment') && !scanner.take('obj_info')) {
      scanner.fail(`expected "element", "property" or "end_header", not ${quoted(scanner.word())}.`);
    }
    scanner.skipLine();
  }
  scanner.skipLine();
  // Binary data may itself start with the byte of a line feed.
  scanner.at += scanner.bytes[scanner.at] === 13 && !crEndsLines ? 2 : 1;
  return { format: format ?? scanner.fail('the header has no "format" line.'), elements };
}
