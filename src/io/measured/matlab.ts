// Reads Level 5 MAT-files, which MATLAB writes for -v6 and -v7, as do Octave and SciPy.
import { Unzlib } from 'fflate';
import { InputError } from '../../core/errors.ts';
import { checkLimit } from '../../scene/limits.ts';
import { joined } from '../mat.ts';
import { GETTERS, latin, viewOf } from './numpy.ts';
import { MEASURED_LIMITS } from './types.ts';
import { countOf, fromColumnMajor, stacked, textVariable, type Variable, within } from './variables.ts';

/** The types of elements that are numbers, with NumPy's codes for them. From 16 on they are UTF-8, 16 and 32. */
const CODES: Record<number, string> = {
  1: 'i1',
  2: 'u1',
  3: 'i2',
  4: 'u2',
  5: 'i4',
  6: 'u4',
  7: 'f4',
  9: 'f8',
  12: 'i8',
  13: 'u8',
  16: 'u1',
  17: 'u2',
  18: 'u4',
};
const [MATRIX, COMPRESSED, UTF8] = [14, 15, 16];
const CLASS = { cell: 1, struct: 2, char: 4, firstNumeric: 6, lastNumeric: 15 };
const [HEADER_BYTES, MOST_DEPTH, PACKED_CHUNK] = [128, 8, 16_384];

interface Element {
  type: number;
  data: Uint8Array;
}

class MatFile {
  private readonly fileName: string;
  private readonly little: boolean;
  private unpacked = 0;
  private count = 0;

  constructor(fileName: string, little: boolean) {
    [this.fileName, this.little] = [fileName, little];
  }

  private fail(): never {
    throw new InputError(this.fileName, 'is a MAT-file that is cut short or damaged.');
  }

  elementsIn(bytes: Uint8Array): Element[] {
    const [view, elements] = [viewOf(bytes), [] as Element[]];
    for (let at = 0; at + 8 <= bytes.length;) {
      // Up to four bytes share their tag's eight.
      const tag = view.getUint32(at, this.little);
      const [type, small] = [tag & 0xffff, tag >>> 16];
      const [start, size] = small ? [at + 4, small] : [at + 8, view.getUint32(at + 4, this.little)];
      if (start + size > bytes.length || type === 0) this.fail();
      elements.push({ type, data: bytes.subarray(start, start + size) });
      checkLimit(elements.length, 1_000_000, 'arrays', this.fileName);
      at = small ? at + 8 : start + (type === COMPRESSED ? size : 8 * Math.ceil(size / 8));
    }
    return elements;
  }

  /** A piece at a time, since the element does not say how large it will be. */
  private inflated(data: Uint8Array): Uint8Array {
    const parts: Uint8Array[] = [];
    const stream = new Unzlib((part) => {
      checkLimit(
        (this.unpacked += part.length),
        MEASURED_LIMITS.unpackedBytes,
        'unpacked bytes',
        this.fileName,
      );
      parts.push(part);
    });
    try {
      for (let at = 0; at < data.length; at += PACKED_CHUNK)
        stream.push(data.subarray(at, at + PACKED_CHUNK), at + PACKED_CHUNK >= data.length);
    } catch (error) {
      if (error instanceof InputError) throw error;
      this.fail();
    }
    return joined(parts);
  }

  private numbersOf(element?: Element): Float64Array {
    if (!element || !CODES[element.type]) this.fail();
    const code = CODES[element.type];
    const [size, get, view] = [Number(code[1]), GETTERS[code]!, viewOf(element.data)];
    const length = Math.floor(element.data.length / size);
    checkLimit((this.count += length), MEASURED_LIMITS.values, 'numbers', this.fileName);
    return new Float64Array(length).map((_, i) => get(view, i * size, this.little));
  }

  /** Sparse matrices, objects and functions give nothing. */
  variablesOf({ type, data }: Element, depth = 0): Variable[] {
    if (depth > MOST_DEPTH) return [];
    const inner = (element: Element) => this.variablesOf(element, depth + 1);
    if (type === COMPRESSED) return this.elementsIn(this.inflated(data)).flatMap(inner);
    if (type !== MATRIX || data.length === 0) return [];
    const [flags, sizes, title, ...parts] = this.elementsIn(data);
    const kind = this.numbersOf(flags)[0] & 0xff;
    if (kind > CLASS.lastNumeric) return [];
    const [shape, name] = [[...this.numbersOf(sizes)], latin((title ?? this.fail()).data)];
    if (shape.length < 2 || shape.some((size) => !(size >= 0))) this.fail();
    if (countOf(shape) === 0) return kind === CLASS.char ? [textVariable(name, [], [''])] : [];
    if (kind === CLASS.cell) return within(name, stacked(parts.map(inner), this.fileName));
    if (kind === CLASS.struct) {
      const [[width], names, values] = [
        this.numbersOf(parts[0]),
        (parts[1] ?? this.fail()).data,
        parts.slice(2),
      ];
      const fields = names.length / width;
      if (values.length !== fields * countOf(shape) || !Number.isInteger(fields)) this.fail();
      const fieldName = (k: number) => latin(names.subarray(k * width, (k + 1) * width)).split('\0')[0];
      const items = Array.from({ length: fields && countOf(shape) }, (_, i) =>
        values.slice(i * fields, (i + 1) * fields).flatMap((value, k) => within(fieldName(k), inner(value))),
      );
      return within(name, items.length === 1 ? items[0] : stacked(items, this.fileName));
    }
    if (kind === CLASS.char) {
      const text =
        parts[0]?.type === UTF8
          ? new TextDecoder().decode(parts[0].data)
          : Array.from(this.numbersOf(parts[0]), (code) => String.fromCharCode(code)).join('');
      return [textVariable(name, [], [text])];
    }
    if (kind < CLASS.firstNumeric) return [];
    const [real, imaginary] = [this.numbersOf(parts[0]), parts[1] && this.numbersOf(parts[1])];
    if ([real, imaginary ?? real].some(({ length }) => length !== countOf(shape))) this.fail();
    return [fromColumnMajor({ name, shape, real, imaginary })];
  }
}

export function readMat(bytes: Uint8Array, fileName: string): Variable[] {
  const mark = latin(bytes.subarray(HEADER_BYTES - 2, HEADER_BYTES));
  const isLevel5 =
    (mark === 'IM' || mark === 'MI') && viewOf(bytes).getUint16(HEADER_BYTES - 4, mark === 'IM') === 0x100;
  if (!isLevel5)
    throw new InputError(
      fileName,
      'is not a MAT-file of version 6 or 7. Save it again, with save(name, "-v7").',
    );
  const file = new MatFile(fileName, mark === 'IM');
  return file.elementsIn(bytes.subarray(HEADER_BYTES)).flatMap((element) => file.variablesOf(element));
}
