// WGSL's own functions, as AssemblyScript. Those that need more than a line are in kernels/builtins.ts.
import { assemblyName, numberOf, type NumberType, type Type } from './types.ts';
import {
  binary,
  commonType,
  concrete,
  convert,
  numeric,
  shapeOf,
  swizzle,
  unary,
  type Value,
} from './values.ts';

const F32 = numberOf('f32');
const call = (type: Type, name: string, args: Value[]): Value => ({
  type,
  code: `${name}(${args.map(({ code }) => code).join(', ')})`,
});

/** The names for a float, an integer, and a vector of floats. */
const LANEWISE: Record<string, [string, string?, string?]> = {
  abs: ['abs', 'abs', 'f32x4.abs'],
  min: ['least', 'min', 'f32x4.pmin'],
  max: ['most', 'max', 'f32x4.pmax'],
  sqrt: ['sqrt', undefined, 'f32x4.sqrt'],
  floor: ['floor', undefined, 'f32x4.floor'],
  ceil: ['ceil', undefined, 'f32x4.ceil'],
  round: ['nearest', undefined, 'f32x4.nearest'],
  exp: ['Mathf.exp'],
  log: ['Mathf.log'],
  pow: ['Mathf.pow'],
  atan2: ['Mathf.atan2'],
};

function lanewise(name: string, args: Value[]): Value {
  const type = commonType(args);
  const own = LANEWISE[name][type.of !== 'f32' ? 1 : type.lanes > 1 ? 2 : 0];
  if (!own || (type.lanes > 1 && type.of !== 'f32')) throw new Error(`${name} is not offered for this type`);
  return call(
    type,
    own,
    args.map((arg) => convert(arg, type)),
  );
}

const sized = (name: string, args: Value[]) => call(F32, `${name}${numeric(args[0]).lanes}`, args);
const reduction = (name: 'any' | 'all', [mask]: Value[]): Value => {
  const all = 2 ** numeric(mask).lanes - 1;
  const test = name === 'any' ? '!= 0' : `== ${all}`;
  return { type: numberOf('bool'), code: `((i32x4.bitmask(${mask.code}) & ${all}) ${test})` };
};

/** One thread runs at a time, so atomics are plain loads and stores. */
const atomic =
  (name: string) =>
  ([pointer, ...rest]: Value[]) => {
    const { type } = unary('*', pointer);
    return call(type, name, [pointer, ...rest.map((value) => convert(value, type))]);
  };

export const BUILTINS: Record<string, (args: Value[]) => Value> = {
  ...Object.fromEntries(Object.keys(LANEWISE).map((name) => [name, (args: Value[]) => lanewise(name, args)])),
  ...Object.fromEntries(
    ['Load', 'Store', 'Add', 'Max', 'Exchange'].map((name) => [`atomic${name}`, atomic(`atomic${name}`)]),
  ),
  clamp: ([value, low, high]) => lanewise('min', [lanewise('max', [value, low]), high]),
  dot: (args) => sized('dot', args),
  length: (args) => sized('length', args),
  distance: ([a, b]) => sized('length', [binary('-', a, b)]),
  cross: (args) => call(args[0].type, 'cross3', args),
  normalize: (args) => call(args[0].type, 'normalize3', args),
  any: (args) => reduction('any', args),
  all: (args) => reduction('all', args),
  select([no, yes, test]) {
    const type = commonType([no, yes]);
    const name = numeric(test).lanes > 1 ? 'v128.bitselect' : `select<${assemblyName(type)}>`;
    return call(type, name, [convert(yes, type), convert(no, type), test]);
  },
};

export function bitcast(to: NumberType, value: Value): Value {
  if (to.lanes > 1) return { type: to, code: value.code };
  const isFloat = [to, numeric(value)].some(({ of }) => of === 'f32');
  return { type: to, code: isFloat ? `reinterpret<${to.of}>(${value.code})` : `(<${to.of}>${value.code})` };
}

/** A conversion, or a vector from its parts. */
export function construct(to: NumberType, args: Value[]): Value {
  const from = args.length === 1 ? numeric(args[0]) : undefined;
  if (from && to.lanes === 1) {
    if (args[0].known !== undefined && from.of === 'int') return convert(args[0], to);
    return { type: to, code: `(<${to.of}>${concrete(args[0]).code})` };
  }
  if (from?.lanes === 1) return convert(args[0], to);
  if (from) {
    if ((from.of === 'f32') === (to.of === 'f32')) return { type: to, code: args[0].code };
    return call(to, to.of === 'f32' ? 'f32x4.convert_i32x4_s' : 'i32x4.trunc_sat_f32x4_s', args);
  }
  const lane = numberOf(to.of);
  if (args.length === 2 && numeric(args[0]).lanes === 3)
    return {
      type: to,
      code: `${shapeOf(to)}.replace_lane(${args[0].code}, 3, ${convert(args[1], lane).code})`,
    };
  if (args.length !== to.lanes) throw new Error('a vector takes one number, or one for each lane');
  const parts = args.map((arg) => convert(arg, lane).code);
  return { type: to, code: `${shapeOf(to)}(${[...parts, '0'].slice(0, 4).join(', ')})` };
}

export function laneAt(vector: Value, index: Value): Value {
  if (index.known !== undefined) return swizzle(vector, 'xyzw'[index.known]);
  const { of } = numeric(vector);
  return { type: numberOf(of), code: `laneAt<${of}>(${vector.code}, ${index.code})` };
}
