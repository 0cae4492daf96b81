// The shaders that AssemblyScript and TypeScript are made from.
import { readFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { writeCopies, writeFunction, writeStruct } from './assembly.ts';
import { writeLayouts } from './typescript.ts';
import { Module } from './module.ts';
import { parse } from './parse.ts';
import type { StructType } from './types.ts';

export interface Program {
  /** Kernels in `kernels/NAME` import what is made as `./generated`. */
  name: string;
  /** In `shaders`. */
  files: string[];
  /** The files whose functions the CPU has by hand: in the kernels' file of the same name. */
  twins: string[];
  /** Where `npm run generate` writes the layouts, and the constants and unbound structs to put there too. */
  layouts: string;
  constants: string[];
  records?: string[];
}

export const pathsOf = ({ files }: Program): string[] => files.map((file) => resolve('shaders', file));

function moduleOf(program: Program): Module {
  const paths = pathsOf(program);
  const declarations = program.files.flatMap((file, i) => parse(readFileSync(paths[i], 'utf8'), file));
  return new Module(declarations, ({ file }) => program.twins.includes(file));
}

export const layoutsOf = (program: Program): string =>
  writeLayouts(moduleOf(program), program.constants, program.records);

export function assemblyOf(program: Program): string {
  const module = moduleOf(program);
  const isOwn = ({ file }: { file: string }) => !program.twins.includes(file);
  const functions = module.all('function').filter(isOwn);
  const code = functions.map((item) => writeFunction(module, item));
  const imports = program.twins.map((twin) => {
    const names = module.declarations
      .filter(
        (item) =>
          item.file === twin &&
          (item.is === 'function' || (item.is === 'global' && item.binding === undefined)),
      )
      .map(({ name }) => name)
      .filter((name) => code.some((text) => new RegExp(`\\b${name}\\b(?!\\$)`).test(text)));
    return `import { ${names.join(', ')} } from '../${basename(twin, '.wgsl')}';`;
  });
  const globals = module.all('global').filter(isOwn);
  const buffers = globals.filter(({ binding }) => binding !== undefined);
  for (const { name, type, binding } of globals)
    if (binding === undefined) module.slot(module.type(type), name);
  const constants = module
    .all('const')
    .filter(isOwn)
    .map(({ name }) => `export const ${name} = ${module.global(name).code};`);
  const structs = module
    .all('struct')
    .map(({ name }) => writeStruct(module.type({ name, parameters: [] }) as StructType));
  const entries = functions.filter(({ isEntry }) => isEntry);
  return [
    `import { ${HELPERS} } from '../builtins';`,
    ...imports,
    ...constants,
    ...buffers.map(({ name }) => `export let ${name}: usize = 0;`),
    ...module.slots,
    ...structs,
    ...writeCopies([...structs, ...code].join()),
    ...code,
    `export function bindBuffer(binding: i32, address: usize): void {`,
    ...buffers.map(({ name, binding }) => `if (binding == ${binding}) ${name} = address;`),
    `}\nexport function runKernel(kernel: i32, threads: u32): void {`,
    ...entries.map(({ name }, index) => `if (kernel == ${index}) run_${name}(threads);`),
    '}',
  ].join('\n');
}

const HELPERS = [
  'atomicAdd, atomicExchange, atomicLoad, atomicMax, atomicStore, cross3, dot3, dot4, firstThree',
  'laneAt, least, length3, length4, most, normalize3, storeThree',
].join(', ');
