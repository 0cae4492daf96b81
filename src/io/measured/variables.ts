import { InputError } from '../../core/errors.ts';
import { quoted } from '../../core/messages.ts';
import { checkLimit } from '../../scene/limits.ts';
import { columnMajorOrder } from '../mat.ts';
import { complexNumber, plainNumber } from '../numbers.ts';
import { MEASURED_LIMITS } from './types.ts';

/** A named array from any file, in row-major order. */
export interface Variable {
  name: string;
  shape: number[];
  /** NaN for each item of an array of text. */
  real: Float64Array;
  imaginary?: Float64Array;
  texts?: string[];
}

export const countOf = (shape: readonly number[]): number => shape.reduce((a, b) => a * b, 1);

export const textVariable = (name: string, shape: number[], texts: string[]): Variable => ({
  name,
  shape,
  real: new Float64Array(texts.length).fill(NaN),
  texts,
});

/** An array that was stored in column-major order, as MATLAB and Fortran do. */
export function fromColumnMajor(variable: Variable): Variable {
  const { shape, real, imaginary, texts } = variable;
  if (shape.filter((size) => size > 1).length < 2) return variable;
  const order = columnMajorOrder(shape.toReversed());
  const [first, second] = [real, imaginary].map(
    (values) => values && Float64Array.from(order, (i) => values[i]),
  );
  return { ...variable, real: first!, imaginary: second, texts: texts && Array.from(order, (i) => texts[i]) };
}

export const within = (outer: string, variables: Variable[]): Variable[] =>
  variables.map((variable) => ({ ...variable, name: [outer, variable.name].filter(Boolean).join('.') }));

/** The items of a list as arrays with one more dimension. What is not in every item alike is left out, unless it may be taps. */
export function stacked(items: Variable[][], fileName: string): Variable[] {
  const byName = items.map((item) => new Map(item.map((variable) => [variable.name, variable])));
  return (items[0] ?? []).flatMap(({ name, shape, real }) => {
    const parts = byName.map((item) => item.get(name));
    const odd = parts.findIndex((part) => part?.shape.join() !== shape.join());
    if (odd >= 0 && real.length < 16) return [];
    if (odd >= 0)
      throw new InputError(
        fileName,
        `item ${odd + 1} of ${name ? quoted(name) : 'the list'} is not as long as the first.`,
      );
    checkLimit(parts.length * real.length, MEASURED_LIMITS.values, 'numbers', fileName);
    const joined = (key: 'real' | 'imaginary') => {
      const values = new Float64Array(parts.length * real.length);
      parts.forEach((part, i) => values.set(part?.[key] ?? [], i * real.length));
      return values;
    };
    return {
      name,
      shape: [parts.length, ...shape],
      real: joined('real'),
      imaginary: parts.some((part) => part?.imaginary) ? joined('imaginary') : undefined,
      texts: parts.every((part) => part?.texts) ? parts.flatMap((part) => part?.texts ?? []) : undefined,
    };
  });
}

const MOST_DEPTH = 12;

/** The arrays in parsed JSON. A list of records gives an array for each field. */
export function jsonVariables(value: unknown, fileName: string, depth = 0): Variable[] {
  if (depth > MOST_DEPTH) return [];
  if (typeof value === 'string') {
    const [real, imaginary] = complexNumber(value) ?? [plainNumber(value)];
    if (Number.isNaN(real)) return [textVariable('', [], [value])];
    return [
      {
        name: '',
        shape: [],
        real: Float64Array.of(real),
        imaginary: imaginary === undefined ? undefined : Float64Array.of(imaginary),
      },
    ];
  }
  if (typeof value !== 'object' || value === null)
    return [{ name: '', shape: [], real: Float64Array.of(Number(value ?? NaN)) }];
  // A data frame's columns are objects whose keys are the rows' numbers.
  const isList = Array.isArray(value) || Object.keys(value).every((key, i) => key === String(i));
  if (!isList)
    return Object.entries(value).flatMap(([key, item]) =>
      within(key, jsonVariables(item, fileName, depth + 1)),
    );
  const items: unknown[] = Array.isArray(value) ? value : Object.values(value);
  if (items.every((item) => typeof item === 'number'))
    return [{ name: '', shape: [items.length], real: Float64Array.from(items) }];
  return stacked(
    items.map((item) => jsonVariables(item, fileName, depth + 1)),
    fileName,
  );
}
