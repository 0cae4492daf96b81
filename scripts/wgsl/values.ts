// Values as AssemblyScript code, and the operators on them.
import { assemblyName, bytesOf, numberOf, type NumberType, type ScalarName, type Type } from './types.ts';

export interface Value {
  type: Type;
  /** For a struct, an array or a pointer this gives the address. */
  code: string;
  /** The number, if it is known when compiling. */
  known?: number;
  /** The number in all of a vector's lanes, if that is known. */
  everyLane?: number;
  /** Where it is, if it is in memory. */
  memory?: { base: string; offset: number };
  /** A struct's fields, if it is held in locals and not in memory. */
  parts?: Record<string, Value>;
  /** Nothing can change it, so a copy may be the thing itself. */
  isConstant?: boolean;
  /** The statement that changes it. */
  set?: (code: string) => string;
}

export function numeric({ type }: Value): NumberType {
  if (type.is !== 'number') throw new Error(`expected a number or a vector, not a ${type.is}`);
  return type;
}

const isAbstract = (of: ScalarName) => of === 'int' || of === 'float';

export function constant(known: number, of: ScalarName): Value {
  const isFloat = of === 'f32' || of === 'float';
  const code = isFloat ? `(<f32>${known.toExponential()})` : `(<${of === 'int' ? 'i32' : of}>${known})`;
  return { type: numberOf(of), code, known };
}

export const shapeOf = ({ of }: NumberType): string => (of === 'f32' ? 'f32x4' : 'i32x4');

/** Gives a literal its type, and spreads a number over a vector's lanes. */
export function convert(value: Value, to: Type): Value {
  if (to.is !== 'number') return value;
  const from = numeric(value);
  if (isAbstract(from.of) && value.known !== undefined) value = constant(value.known, to.of);
  else if (from.of !== to.of) throw new Error(`expected ${to.of}, not ${from.of}`);
  if (from.lanes === to.lanes) return value;
  if (from.lanes > 1) throw new Error(`expected ${to.lanes} lanes, not ${from.lanes}`);
  return {
    type: to,
    code: `${shapeOf(to)}.splat(${to.of === 'bool' ? '-<i32>' : ''}${value.code})`,
    everyLane: value.known,
  };
}

/** The one type that the values can all take. Literals alone become f32 or i32. */
export function commonType(values: Value[]): NumberType {
  const types = values.map(numeric);
  const fallback = types.some(({ of }) => of === 'float') ? 'f32' : 'i32';
  const of = types.find((type) => !isAbstract(type.of))?.of ?? fallback;
  return numberOf(of, Math.max(...types.map(({ lanes }) => lanes)));
}

export const concrete = (value: Value): Value =>
  value.type.is === 'number' ? convert(value, commonType([value])) : value;

/** What is at an address. `isTight` says that another field follows in a three-vector's fourth lane. */
export function inMemory(
  type: Type,
  base: string,
  offset: number,
  isConstant = false,
  isTight = false,
): Value {
  const common = { type, memory: { base, offset }, isConstant };
  if (type.is !== 'number') {
    const code = offset ? `(${base} + ${offset})` : base;
    return { ...common, code, set: (from) => `copy${bytesOf(type)}(${code}, ${from})` };
  }
  if (type.lanes === 2) throw new Error('two-vectors are for records only');
  const name = assemblyName(type);
  const code = `load<${name}>(${base}, ${offset})`;
  if (!isTight) return { ...common, code, set: (to) => `store<${name}>(${base}, ${to}, ${offset})` };
  return { ...common, code: `firstThree(${code})`, set: (to) => `storeThree(${base} + ${offset}, ${to})` };
}

const LANEWISE: Record<string, string> = {
  '+': 'add',
  '-': 'sub',
  '*': 'mul',
  '/': 'div',
  '==': 'eq',
  '!=': 'ne',
  '<': 'lt',
  '>': 'gt',
  '<=': 'le',
  '>=': 'ge',
};
const BITWISE: Record<string, string> = { '&': 'and', '|': 'or', '^': 'xor' };
const FOLDS: Record<string, (a: number, b: number) => number> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
};

export function binary(operator: string, left: Value, right: Value): Value {
  const names = [left, right].map((value) => numeric(value).of);
  if (names.every(isAbstract) && operator in FOLDS) {
    const folded = FOLDS[operator](left.known ?? NaN, right.known ?? NaN);
    return names.includes('float') ? constant(folded, 'float') : constant(Math.trunc(folded), 'int');
  }
  if (operator === '<<' || operator === '>>') {
    const { type, code } = concrete(left);
    if (numeric(left).lanes > 1) {
      if (right.everyLane === undefined) throw new Error('a vector is shifted by one constant in every lane');
      const name = operator === '<<' ? 'shl' : numeric(left).of === 'u32' ? 'shr_u' : 'shr_s';
      return { type, code: `i32x4.${name}(${code}, ${right.everyLane})` };
    }
    return { type, code: `(${code} ${operator} <${assemblyName(type)}>${right.code})` };
  }
  const type = commonType([left, right]);
  if (
    type.lanes === 1 &&
    type.of !== 'f32' &&
    left.known !== undefined &&
    right.known !== undefined &&
    operator in FOLDS
  )
    return constant(Math.trunc(FOLDS[operator](left.known, right.known)), type.of);
  const [a, b] = [left, right].map((value) => convert(value, type).code);
  const isTest = /^([=!<>]=|[<>])$/.test(operator);
  const result = isTest ? numberOf('bool', type.lanes) : type;
  if (type.lanes === 1) return { type: result, code: `(${a} ${operator} ${b})` };
  if (operator in BITWISE) return { type, code: `v128.${BITWISE[operator]}(${a}, ${b})` };
  const sign = type.of !== 'f32' && /[<>]/.test(operator) ? (type.of === 'u32' ? '_u' : '_s') : '';
  return { type: result, code: `${shapeOf(type)}.${LANEWISE[operator]}${sign}(${a}, ${b})` };
}

export function unary(operator: string, value: Value): Value {
  if (operator === '&') {
    if (!value.memory) throw new Error('only what is in memory has an address');
    return {
      type: { is: 'pointer', to: value.type },
      code: `(${value.memory.base} + ${value.memory.offset})`,
    };
  }
  if (value.type.is === 'pointer') return inMemory(value.type.to, value.code, 0);
  const type = numeric(value);
  if (operator === '-' && value.known !== undefined) return constant(-value.known, type.of);
  if (type.lanes === 1) return { type, code: `(${operator}${value.code})` };
  return { type, code: `${operator === '-' ? `${shapeOf(type)}.neg` : 'v128.not'}(${value.code})` };
}

export function swizzle(value: Value, letters: string): Value {
  const type = numeric(value);
  const lanes = [...letters].map((letter) => 'xyzw'.indexOf(letter));
  if (lanes.some((lane) => lane < 0 || lane >= type.lanes)) throw new Error(`there is no .${letters}`);
  const result = numberOf(type.of, lanes.length);
  if (lanes.length > 1) {
    const order = [...lanes, 3, 3].slice(0, 4).join(', ');
    return { type: result, code: `v128.shuffle<f32>(held = ${value.code}, held, ${order})` };
  }
  if (value.memory)
    return inMemory(result, value.memory.base, value.memory.offset + 4 * lanes[0], value.isConstant);
  const { set } = value;
  return {
    type: result,
    code: `(<${type.of}>${shapeOf(type)}.extract_lane(${value.code}, ${lanes[0]}))`,
    set: set && ((code) => set(`${shapeOf(type)}.replace_lane(${value.code}, ${lanes[0]}, ${code})`)),
  };
}
