// Turns a shader into AssemblyScript, so that the CPU runs the very code that the GPU does.
import { member, type Module, type Scope } from './module.ts';
import type { DeclarationOf, Statement, Variable } from './syntax.ts';
import { assemblyName, bytesOf, isUnpacked, type StructType, type Type } from './types.ts';
import { concrete, convert, inMemory, type Value } from './values.ts';

/** A name that no word of AssemblyScript's has. */
const localName = (name: string) => `${name}$`;

class FunctionWriter {
  private readonly module: Module;
  private readonly result: Type;
  private locals = 0;

  constructor(module: Module, result: Type) {
    this.module = module;
    this.result = result;
  }

  block(statements: Statement[], outer: Scope): string {
    const scope = new Map(outer);
    return `{\n${statements.map((statement) => `${this.placed(statement, scope)}\n`).join('')}}`;
  }

  private placed(statement: Statement, scope: Scope): string {
    try {
      const outer = this.module.hoisted.splice(0);
      const code = this.statement(statement, scope) + (['if', 'loop'].includes(statement.is) ? '' : ';');
      return [...this.module.hoisted.splice(0, Infinity, ...outer), code].join('\n');
    } catch (error) {
      const { message } = error as Error;
      throw /^\S+:\d+: /.test(message) ? error : new Error(`${statement.place}: ${message}`);
    }
  }

  private statement(statement: Statement, scope: Scope): string {
    const { module, result } = this;
    switch (statement.is) {
      case 'break':
      case 'continue':
        return statement.is;
      case 'evaluate':
        return module.value(statement.value, scope).code;
      case 'assign':
        return module.assign(module.value(statement.target, scope), module.value(statement.value, scope));
      case 'return': {
        if (!statement.value) return 'return';
        const value = module.value(statement.value, scope);
        if (result.is !== 'struct') return `return ${convert(value, result).code}`;
        return `${module.assign(inMemory(result, 'result', 0), value)};
return result`;
      }
      case 'if': {
        const [then, otherwise] = [statement.then, statement.otherwise].map((part) =>
          this.block(part, scope),
        );
        return `if (${module.value(statement.test, scope).code}) ${then} else ${otherwise}`;
      }
      case 'loop': {
        const inner = new Map(scope);
        const start = statement.start ? this.statement(statement.start, inner) : '';
        const test = statement.test ? module.value(statement.test, inner).code : 'true';
        const step = statement.step ? this.statement(statement.step, inner) : '';
        if (module.hoisted.length > 0) throw new Error("a loop's header may make no struct");
        return `for (${start}; ${test}; ${step}) ${this.block(statement.body, inner)}`;
      }
      default:
        return this.variable(statement, scope);
    }
  }

  private variable({ is, name, type: typeName, value: given }: Variable, scope: Scope): string {
    const first = given && this.module.value(given, scope);
    const type = typeName ? this.module.type(typeName) : first && concrete(first).type;
    if (!type) throw new Error(`${name} needs a type or a value`);
    if (first && isUnpacked(type)) {
      scope.set(name, this.module.hold(first, is === 'var'));
      return '';
    }
    const isComposite = type.is === 'struct' || type.is === 'array';
    if (isComposite && (is === 'var' || !first?.isConstant)) {
      const slot = this.module.slot(type);
      scope.set(name, { ...slot, isConstant: is !== 'var' });
      return first ? `${slot.set?.(first.code)}` : `memory.fill(${slot.code}, 0, ${bytesOf(type)})`;
    }
    const code = `${localName(name)}${this.locals++}`;
    const set = is === 'var' ? (to: string) => `${code} = ${to}` : undefined;
    scope.set(name, isComposite ? inMemory(type, code, 0, true) : { type, code, set });
    const zero = assemblyName(type) === 'v128' ? 'i32x4.splat(0)' : '0';
    return `let ${code}: ${assemblyName(type)} = ${first ? convert(first, type).code : zero}`;
  }
}

function parameterOf(name: string, type: Type): Value {
  const code = localName(name);
  return type.is === 'struct' ? inMemory(type, code, 0, true) : { type, code };
}

const signature = (values: Value[]) => values.map(({ code, type }) => `${code}: ${assemblyName(type)}`);

export function writeFunction(module: Module, declaration: DeclarationOf<'function'>): string {
  const { name, parameters, body, isEntry } = declaration;
  const result: Type = declaration.result ? module.type(declaration.result) : { is: 'void' };
  const scope: Scope = new Map(parameters.map((p) => [p.name, parameterOf(p.name, module.type(p.type))]));
  const list = [...(result.is === 'struct' ? ['result: usize'] : []), ...signature([...scope.values()])];
  const block = new FunctionWriter(module, result).block(body, scope);
  // `held` lets a swizzle use its operand twice.
  const code = `function ${name}(${list.join(', ')}): ${assemblyName(result)} {\nlet held = i32x4.splat(0);\n${block}\n}`;
  if (!isEntry) return `export ${code}`;
  return `${code}\nexport function run_${name}(threads: u32): void {
for (let thread: u32 = 0; thread < threads; thread++) ${name}(i32x4(thread, 0, 0, 0));\n}`;
}

/** The struct's constructor, and a class through which hand-written kernels read it. */
export function writeStruct(type: StructType): string {
  const { name, fields, bytes } = type;
  const isPlain = fields.every((field) => field.type.is !== 'number' || field.type.lanes !== 2);
  const accessors = fields.map(({ name: field, type: of, offset }) => {
    const at = `changetype<usize>(this) + ${offset}`;
    if (of.is === 'struct')
      return `@inline get ${field}(): ${of.name} { return changetype<${of.name}>(${at}); }`;
    if (of.is !== 'number' || of.lanes === 2) return `@inline get ${field}(): usize { return ${at}; }`;
    const { code, set } = member(inMemory(type, 'changetype<usize>(this)', 0), field);
    return `@inline get ${field}(): ${assemblyName(of)} { return ${code}; }
@inline set ${field}(value: ${assemblyName(of)}) { ${set?.('value')}; }`;
  });
  const record = `@unmanaged export class ${name} {
@inline static readonly BYTES: usize = ${bytes};\n${accessors.join('\n')}\n}`;
  if (!isPlain) return record;
  const values = fields.map((field) => parameterOf(field.name, field.type));
  const stores = fields.map((field, i) =>
    member(inMemory(type, 'result', 0), field.name).set?.(values[i].code),
  );
  return `${record}\nfunction make${name}(result: usize, ${signature(values).join(', ')}): usize {
${stores.join(';\n')};\nreturn result;\n}`;
}

/** A function for each size of copy that some code makes. WebAssembly's own copy would call into the engine. */
export function writeCopies(code: string): string[] {
  const sizes = new Set(Array.from(code.matchAll(/\bcopy(\d+)\(/g), ([, bytes]) => Number(bytes)));
  return [...sizes].map((bytes) => {
    const moves: string[] = [];
    for (let at = 0; at < bytes; at += bytes - at >= 16 ? 16 : 4) {
      const type = bytes - at >= 16 ? 'v128' : 'u32';
      moves.push(`store<${type}>(to, load<${type}>(from, ${at}), ${at});`);
    }
    return `function copy${bytes}(to: usize, from: usize): usize {\n${moves.join('\n')}\nreturn to;\n}`;
  });
}
