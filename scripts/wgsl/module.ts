import { bitcast, BUILTINS, construct, laneAt } from './builtins.ts';
import type { Declaration, DeclarationOf, Expression, TypeName } from './syntax.ts';
import { bytesOf, numberOf, roundUp, strideOf, structOf, type ScalarName, type Type } from './types.ts';
import { binary, constant, convert, inMemory, numeric, swizzle, unary, type Value } from './values.ts';

export type Scope = Map<string, Value>;

const VECTOR_SUFFIXES: Record<string, ScalarName> = { f: 'f32', i: 'i32', u: 'u32' };

function literal(text: string): Value {
  if (text === 'true' || text === 'false') return { type: numberOf('bool'), code: text };
  const suffix = (text.startsWith('0x') ? /[ui]$/ : /[fui]$/).exec(text)?.[0];
  const number = Number(suffix ? text.slice(0, -1) : text);
  return constant(number, suffix ? VECTOR_SUFFIXES[suffix] : /^\d+(\.|e)/.test(text) ? 'float' : 'int');
}

/** A shader's declarations, and what its expressions mean. */
export class Module {
  readonly declarations: Declaration[];
  /** Lines that set memory aside. WGSL has no recursion, so every struct and array can have a fixed place. */
  readonly slots: string[] = [];
  private readonly byName: Map<string, Declaration>;
  private readonly hasTwin: (declaration: Declaration) => boolean;

  constructor(declarations: Declaration[], hasTwin: (declaration: Declaration) => boolean) {
    this.declarations = declarations;
    this.hasTwin = hasTwin;
    this.byName = new Map(declarations.map((declaration) => [declaration.name, declaration]));
  }

  all<Kind extends Declaration['is']>(kind: Kind): DeclarationOf<Kind>[] {
    return this.declarations.filter((item): item is DeclarationOf<Kind> => item.is === kind);
  }

  slot(type: Type, name = `slot${this.slots.length}`): Value {
    this.slots.push(`export const ${name}: usize = memory.data(${roundUp(bytesOf(type), 16)}, 16);`);
    return inMemory(type, name, 0);
  }

  type({ name, parameters }: TypeName): Type {
    const parameter = (index: number) => this.type(parameters[index] as TypeName);
    const vector = /^vec([234])([fiu]?)$/.exec(name);
    if (vector) return numberOf(VECTOR_SUFFIXES[vector[2]] ?? (parameters[0] as TypeName).name, +vector[1]);
    if (['f32', 'i32', 'u32', 'bool'].includes(name)) return numberOf(name as ScalarName);
    if (name === 'atomic') return parameter(0);
    if (name === 'ptr') return { is: 'pointer', to: parameter(1) };
    if (name === 'array') {
      const count = parameters[1] && this.value(parameters[1] as Expression, new Map()).known;
      return { is: 'array', of: parameter(0), count };
    }
    const struct = this.byName.get(name);
    if (struct?.is !== 'struct') throw new Error(`there is no type ${name}`);
    const members = struct.members.map(({ name, type, attributes: { align } }) => ({
      name,
      type: this.type(type),
      align: align ? Number(align) : undefined,
    }));
    return structOf(name, members);
  }

  value(expression: Expression, scope: Scope): Value {
    const inner = (part: Expression) => this.value(part, scope);
    switch (expression.is) {
      case 'literal':
        return literal(expression.text);
      case 'name':
        return scope.get(expression.name) ?? this.global(expression.name);
      case 'unary':
        return unary(expression.operator, inner(expression.of));
      case 'binary':
        return binary(expression.operator, inner(expression.left), inner(expression.right));
      case 'member':
        return member(inner(expression.of), expression.name);
      case 'index':
        return element(inner(expression.of), inner(expression.index));
      case 'call':
        return this.call(expression.callee, expression.args.map(inner));
    }
  }

  global(name: string): Value {
    const found = this.byName.get(name);
    if (found?.is === 'const') {
      const value = this.value(found.value, new Map());
      return found.type ? convert(value, this.type(found.type)) : value;
    }
    if (found?.is !== 'global') throw new Error(`there is no ${name}`);
    const type = this.type(found.type);
    if (found.binding === undefined && this.hasTwin(found)) return { type, code: name };
    return inMemory(type, name, 0, found.binding !== undefined && !found.space.includes('read_write'));
  }

  private call(callee: TypeName, args: Value[]): Value {
    const { name } = callee;
    const found = this.byName.get(name);
    if (found?.is === 'function') {
      if (args.length !== found.parameters.length)
        throw new Error(`${name} has another number of parameters`);
      const codes = args.map((arg, i) => convert(arg, this.type(found.parameters[i].type)).code);
      const type: Type = found.result ? this.type(found.result) : { is: 'void' };
      if (type.is === 'struct') return this.fill(type, name, codes);
      const cast = type.is === 'number' && type.lanes === 1 ? `<${type.of}>` : '';
      return { type, code: `${cast}${name}(${codes.join(', ')})` };
    }
    if (Object.hasOwn(BUILTINS, name)) return BUILTINS[name](args);
    const type = this.type(name === 'bitcast' ? (callee.parameters[0] as TypeName) : callee);
    if (type.is === 'number') return name === 'bitcast' ? bitcast(type, args[0]) : construct(type, args);
    if (type.is !== 'struct' || args.length !== type.fields.length)
      throw new Error(`${name} needs a value for each field`);
    const codes = args.map((arg, i) => convert(arg, type.fields[i].type).code);
    return this.fill(type, `make${name}`, codes);
  }

  /** A function that gives a struct is told where to put it, and returns that address. */
  private fill(type: Type, name: string, codes: string[]): Value {
    return inMemory(type, `${name}(${[this.slot(type).code, ...codes].join(', ')})`, 0, true);
  }
}

export function member(of: Value, name: string): Value {
  if (of.type.is !== 'struct') return swizzle(of, name);
  const { fields } = of.type;
  const field = fields.find((candidate) => candidate.name === name);
  if (!field || !of.memory) throw new Error(`${of.type.name} has no ${name}`);
  const isTight =
    field.type.is === 'number' &&
    field.type.lanes === 3 &&
    fields.some(({ offset }) => offset === field.offset + 12);
  return inMemory(field.type, of.memory.base, of.memory.offset + field.offset, of.isConstant, isTight);
}

function element(of: Value, index: Value): Value {
  if (!of.memory) return laneAt(of, index);
  const type = of.type.is === 'array' ? of.type.of : numberOf(numeric(of).of);
  const { base, offset } = of.memory;
  return inMemory(type, `(${base} + <usize>${index.code} * ${strideOf(type)})`, offset, of.isConstant);
}
