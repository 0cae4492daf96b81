import { bitcast, BUILTINS, construct, laneAt } from './builtins.ts';
import type { Declaration, DeclarationOf, Expression, TypeName } from './syntax.ts';
import {
  assemblyName,
  bytesOf,
  isUnpacked,
  numberOf,
  roundUp,
  strideOf,
  structOf,
  type ScalarName,
  type StructType,
  type Type,
} from './types.ts';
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
  /** Lines that have to come before the statement in hand. */
  readonly hoisted: string[] = [];
  private temporaries = 0;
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

  /** Evaluates a value once, into new locals. */
  hold(value: Value, isMutable = false): Value {
    const { type } = value;
    if (type.is === 'struct' && isUnpacked(type)) {
      const whole = value.parts
        ? value
        : inMemory(type, this.hold({ type: { is: 'pointer', to: type }, code: value.code }).code, 0);
      return this.unpacked(
        type,
        type.fields.map(({ name }) => member(whole, name)),
        isMutable,
      );
    }
    if (value.known !== undefined && !isMutable) return value;
    const code = `held${this.temporaries++}`;
    this.hoisted.push(`let ${code}: ${assemblyName(type)} = ${value.code};`);
    return type.is === 'struct'
      ? inMemory(type, code, 0, true)
      : { type, code, set: (to) => `${code} = ${to}` };
  }

  /** The statements that give a target a value. */
  assign(target: Value, value: Value): string {
    if (!target.parts && !value.parts) {
      if (!target.set) throw new Error('this cannot be assigned to');
      return target.set(convert(value, target.type).code);
    }
    const held = this.hold(value);
    const { fields } = target.type as StructType;
    return fields.map(({ name }) => this.assign(member(target, name), member(held, name))).join(';\n');
  }

  private unpacked(type: StructType, values: Value[], isMutable = false): Value {
    const held = values.map((value, i) => this.hold(convert(value, type.fields[i].type), isMutable));
    const pack = () =>
      this.fill(
        type,
        `make${type.name}`,
        held.map(({ code }) => code),
      ).code;
    return {
      type,
      parts: Object.fromEntries(type.fields.map(({ name }, i) => [name, held[i]])),
      get code() {
        return pack();
      },
    };
  }

  /** The value of a function that is only `let`s and a `return`, written out in place. */
  private inline({ parameters, body }: DeclarationOf<'function'>, args: Value[]): Value {
    const scope: Scope = new Map(
      parameters.map(({ name, type }, i) => [name, this.hold(convert(args[i], this.type(type)))]),
    );
    for (const statement of body) {
      const value = this.value((statement as { value: Expression }).value, scope);
      if (statement.is !== 'let') return value;
      scope.set(statement.name, value.parts ? value : this.hold(value));
    }
    throw new Error('a function ends without a value');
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
      const type: Type = found.result ? this.type(found.result) : { is: 'void' };
      const isPlain = found.body.every(({ is }) => is === 'let' || is === 'return');
      if (isUnpacked(type) && isPlain) return this.inline(found, args);
      const codes = args.map((arg, i) => convert(arg, this.type(found.parameters[i].type)).code);
      if (type.is === 'struct') return this.fill(type, name, codes);
      const cast = type.is === 'number' && type.lanes === 1 ? `<${type.of}>` : '';
      return { type, code: `${cast}${name}(${codes.join(', ')})` };
    }
    if (Object.hasOwn(BUILTINS, name)) return BUILTINS[name](args);
    const type = this.type(name === 'bitcast' ? (callee.parameters[0] as TypeName) : callee);
    if (type.is === 'number') return name === 'bitcast' ? bitcast(type, args[0]) : construct(type, args);
    if (type.is !== 'struct' || args.length !== type.fields.length)
      throw new Error(`${name} needs a value for each field`);
    if (isUnpacked(type)) return this.unpacked(type, args);
    const codes = args.map((arg, i) => convert(arg, type.fields[i].type).code);
    return this.fill(type, `make${name}`, codes);
  }

  /** A function that gives a struct is told where to put it, and returns that address. */
  private fill(type: Type, name: string, codes: string[]): Value {
    return inMemory(type, `${name}(${[this.slot(type).code, ...codes].join(', ')})`, 0, true);
  }
}

export function member(of: Value, name: string): Value {
  if (of.parts) return of.parts[name];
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
