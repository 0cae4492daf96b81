// A shader's records, constants and bindings, for TypeScript. src/backends/records.ts reads and writes by them.
import type { Module } from './module.ts';
import type { DeclarationOf } from './syntax.ts';
import { strideOf, type StructType, type Type } from './types.ts';

/** Every name in a piece of syntax. A function's ends in brackets, since a local may share it. */
function namesIn(node: unknown, found: Set<string>): Set<string> {
  if (typeof node !== 'object' || node === null) return found;
  const { is, name, callee } = node as { is?: string; name: string; callee: { name: string } };
  if (is === 'name') found.add(name);
  if (is === 'call') found.add(`${callee.name}()`);
  for (const part of Object.values(node)) namesIn(part, found);
  return found;
}

/** The buffers that an entry point reaches. No local may have a buffer's name. */
function bindingsOf(module: Module, entry: DeclarationOf<'function'>): string[] {
  const functions = new Map(module.all('function').map((item) => [`${item.name}()`, item]));
  const names = new Set([`${entry.name}()`]);
  for (const name of names) namesIn(functions.get(name)?.body, names);
  return module
    .all('global')
    .flatMap(({ name, binding }) => (binding !== undefined && names.has(name) ? [name] : []));
}

/** The structs that the buffers hold, each after those that it holds itself. */
function recordsOf(module: Module, more: string[]): StructType[] {
  const found = new Map<string, StructType>();
  const visit = (type: Type): void => {
    if (type.is === 'array') visit(type.of);
    if (type.is !== 'struct') return;
    for (const field of type.fields) visit(field.type);
    found.set(type.name, type);
  };
  for (const { type, binding } of module.all('global')) if (binding !== undefined) visit(module.type(type));
  for (const name of more) visit(module.type({ name, parameters: [] }));
  return [...found.values()];
}

function fieldText(type: Type, offset: number): string {
  const word = offset / 4;
  if (type.is === 'struct') return `{ word: ${word}, of: ${type.name} }`;
  if (type.is === 'number')
    return `{ word: ${word}, of: '${type.of}'${type.lanes > 1 ? `, count: ${type.lanes}` : ''} }`;
  if (type.is === 'array' && type.count && type.of.is === 'number' && type.of.lanes !== 3)
    return `{ word: ${word}, of: '${type.of.of}', count: ${type.count * type.of.lanes} }`;
  return `{ word: ${word}, of: 'rest' }`;
}

const indented = (lines: string[]) => lines.map((line) => `  ${line},\n`).join('');

export function writeLayouts(module: Module, shared: string[], records: string[] = []): string {
  const structs = recordsOf(module, records).map((type) => {
    const fields = type.fields.map(({ name, type, offset }) => `${name}: ${fieldText(type, offset)}`);
    return `export const ${type.name} = { bytes: ${strideOf(type)}, fields: {\n${indented(fields)}} } as const;`;
  });
  const constants = shared.map((name) => `export const ${name} = ${module.global(name).known};`);
  const buffers = module.all('global').flatMap(({ name, binding, space, type }) => {
    const uniform = space[0] === 'uniform' ? `, uniformBytes: ${strideOf(module.type(type))}` : '';
    return binding === undefined ? [] : [`${name}: { binding: ${binding}${uniform} }`];
  });
  const kernels = module
    .all('function')
    .filter(({ isEntry }) => isEntry)
    .map((entry) => `${entry.name}: ${JSON.stringify(bindingsOf(module, entry))}`);
  const tables = [
    `export const BUFFERS = {\n${indented(buffers)}} as const;`,
    `/** The buffers that each kernel uses. */\nexport const KERNELS = {\n${indented(kernels)}} as const;`,
  ];
  const header = '// Made from the shaders by `npm run generate`. They say what each name means.';
  const parts = [header, constants.join('\n'), ...structs, ...(kernels.length > 0 ? tables : [])];
  return `${parts.filter(Boolean).join('\n\n')}\n`;
}
