import { unzipSync } from 'fflate';
import { InputError, messageOf } from '../../core/errors.ts';
import { quoted } from '../../core/messages.ts';
import { checkLimit } from '../../scene/limits.ts';
import { MEASURED_LIMITS } from './types.ts';
import { countOf, fromColumnMajor, textVariable, type Variable, within } from './variables.ts';

type Getter = (view: DataView, at: number, little: boolean) => number;

function halfFloat(bits: number): number {
  const [exponent, fraction] = [(bits >> 10) & 31, (bits & 1023) / 1024];
  const size = exponent === 31 ? NaN : exponent ? 2 ** (exponent - 15) * (1 + fraction) : 2 ** -14 * fraction;
  return bits >> 15 ? -size : size;
}

/** By NumPy's codes: a letter for the kind, and the bytes of one number. */
export const GETTERS: Record<string, Getter | undefined> = {
  b1: (view, at) => view.getUint8(at),
  i1: (view, at) => view.getInt8(at),
  u1: (view, at) => view.getUint8(at),
  i2: (view, at, little) => view.getInt16(at, little),
  u2: (view, at, little) => view.getUint16(at, little),
  i4: (view, at, little) => view.getInt32(at, little),
  u4: (view, at, little) => view.getUint32(at, little),
  i8: (view, at, little) => Number(view.getBigInt64(at, little)),
  u8: (view, at, little) => Number(view.getBigUint64(at, little)),
  f2: (view, at, little) => halfFloat(view.getUint16(at, little)),
  f4: (view, at, little) => view.getFloat32(at, little),
  f8: (view, at, little) => view.getFloat64(at, little),
};

export const viewOf = (bytes: Uint8Array): DataView =>
  new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
export const latin = (bytes: Uint8Array): string => new TextDecoder('latin1').decode(bytes);

/** One field of each record: `'real', '<i2'` of a structured array, or the whole type of a plain one. */
const FIELD = /(?:\('([^']*)', ?)?'([<>|=])([a-zA-Z])(\d*)[^']*'(?:, ?\(([\d, ]+)\)\))?/g;
const sizesIn = (text = '') => text.match(/\d+/g)?.map(Number) ?? [];

/** The array of a .npy file, or one for each field of its records. */
export function readNpy(bytes: Uint8Array, place: string): Variable[] {
  const fail = (reason: string): never => {
    throw new InputError(place, reason);
  };
  if (bytes.length < 12 || latin(bytes.subarray(1, 6)) !== 'NUMPY') fail('is not a NumPy array.');
  const view = viewOf(bytes);
  const start = bytes[6] === 1 ? 10 + view.getUint16(8, true) : 12 + view.getUint32(8, true);
  const header = latin(bytes.subarray(10, Math.min(start, 2 ** 16)));
  const [, type] = /'descr': ?(\[.*\]|'[^']*')/.exec(header) ?? fail('has a damaged header.');
  const shape = sizesIn((/'shape': ?\((.*?)\)/.exec(header) ?? fail('has a damaged header.'))[1]);
  if (/'\|O/.test(type)) fail('holds pickled Python objects, which are not read. Save arrays of numbers.');
  let stride = 0;
  const fields = [...type.matchAll(FIELD)].map(([, name = '', order, kind, digits, inner]) => {
    const field = {
      name,
      little: order !== '>',
      kind,
      size: Number(digits) * (kind === 'U' ? 4 : 1),
      inner: sizesIn(inner),
      at: stride,
    };
    stride += field.size * countOf(field.inner);
    return field;
  });
  checkLimit(countOf(shape), MEASURED_LIMITS.values, 'numbers', place);
  if (start + countOf(shape) * stride > bytes.length) fail('is cut short.');
  return fields.flatMap(({ name, little, kind, size, inner, at }) => {
    const [each, whole] = [countOf(inner), [...shape, ...inner]];
    const length = size > 0 ? countOf(whole) : 0;
    checkLimit(length * fields.length, 4 * MEASURED_LIMITS.values, 'numbers', place);
    const offsetOf = (i: number) => start + Math.floor(i / each) * stride + at + (i % each) * size;
    let variable: Variable;
    if (length === 0 || 'VMm'.includes(kind)) return [];
    if (kind === 'U' || kind === 'S') {
      const [unit, get] = kind === 'U' ? [4, GETTERS.u4!] : [1, GETTERS.u1!];
      const letters = (i: number) =>
        Array.from({ length: size / unit }, (_, k) => get(view, offsetOf(i) + k * unit, little));
      const textOf = (i: number) =>
        letters(i)
          .map((code) => (code > 0 && code < 0x110000 ? String.fromCodePoint(code) : ''))
          .join('');
      variable = textVariable(
        name,
        whole,
        Array.from({ length }, (_, i) => textOf(i)),
      );
    } else {
      const get =
        GETTERS[kind === 'c' ? `f${size / 2}` : `${kind}${size}`] ??
        fail(`has the type ${quoted(kind + size)}, which is not read.`);
      const part = (shift: number) =>
        new Float64Array(length).map((_, i) => get(view, offsetOf(i) + shift, little));
      variable = { name, shape: whole, real: part(0), imaginary: kind === 'c' ? part(size / 2) : undefined };
    }
    return /'fortran_order': ?True/.test(header) && each === 1 ? fromColumnMajor(variable) : variable;
  });
}

/** The arrays of an .npz file. One that cannot be read is an error only if no other can. */
export function readNpz(bytes: Uint8Array, fileName: string, warn: (message: string) => void): Variable[] {
  let [unpacked, files]: [number, Record<string, Uint8Array>] = [0, {}];
  try {
    files = unzipSync(bytes, {
      filter({ name, originalSize }) {
        if (name.endsWith('.npy'))
          checkLimit((unpacked += originalSize), MEASURED_LIMITS.unpackedBytes, 'unpacked bytes', fileName);
        return name.endsWith('.npy');
      },
    });
  } catch (error) {
    throw error instanceof InputError
      ? error
      : new InputError(fileName, `is a damaged archive: ${messageOf(error)}.`);
  }
  const faults: InputError[] = [];
  let count = 0;
  const variables = Object.entries(files).flatMap(([name, file]) => {
    checkLimit(count, MEASURED_LIMITS.values, 'numbers', fileName);
    try {
      const found = within(name.slice(0, -4), readNpy(file, `${fileName} ${quoted(name)}`));
      for (const { real } of found) count += real.length;
      return found;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      faults.push(error);
      return [];
    }
  });
  if (variables.length === 0) {
    throw (
      faults[0] ??
      new InputError(fileName, 'is an archive or a workbook, not text. Unpack it, or save it as text.')
    );
  }
  for (const { message } of faults) warn(message);
  return variables;
}
