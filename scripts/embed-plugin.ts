import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { Plugin } from 'vite';
import { PROGRAMS } from './wgsl/list.ts';
import { assemblyOf, pathsOf } from './wgsl/programs.ts';

const CACHE = resolve(import.meta.dirname, '../node_modules/.cache/kernels');
const COMPILER_FLAGS = [
  '-O3',
  '--noAssert',
  '--runtime',
  'stub',
  '--enable',
  'simd',
  '--use',
  'abort=',
  '--disableWarning',
  '112',
];
/** Functions up to this many instructions are inlined, so that kernels can be written as small functions. */
const INLINE_SIZE = 300;

/** `generated` has the code made from shaders, by the path that kernels import it from. */
async function compileKernels(entry: string, generated: Map<string, string>): Promise<Uint8Array> {
  const { default: asc } = await import('assemblyscript/asc');
  const { default: binaryen } = await import('assemblyscript/binaryen');
  binaryen.setFlexibleInlineMaxSize(INLINE_SIZE);
  let binary: Uint8Array | undefined;
  const { error, stderr } = await asc.main(
    [entry, '--outFile', 'kernels.wasm', '--debug', ...COMPILER_FLAGS],
    {
      readFile(name, folder) {
        const path = resolve(folder, name);
        return generated.get(path) ?? (existsSync(path) ? readFileSync(path, 'utf8') : null);
      },
      writeFile: (_name, contents) => void (binary = contents as Uint8Array),
    },
  );
  if (error || !binary) throw new Error(`The kernels do not compile:\n${stderr.toString()}`);
  return binary;
}

async function cachedKernels(entry: string, sources: string[]): Promise<Buffer> {
  const hash = createHash('sha256').update(`${COMPILER_FLAGS} ${INLINE_SIZE}`);
  for (const source of sources) hash.update(readFileSync(source));
  const generated = new Map(
    PROGRAMS.map((program) => [join(dirname(entry), program.name, 'generated.ts'), assemblyOf(program)]),
  );
  for (const code of generated.values()) hash.update(code);
  const file = join(CACHE, `${hash.digest('hex').slice(0, 16)}.wasm`);
  if (!existsSync(file)) {
    mkdirSync(CACHE, { recursive: true });
    writeFileSync(`${file}.${process.pid}`, await compileKernels(entry, generated));
    renameSync(`${file}.${process.pid}`, file);
  }
  return readFileSync(file);
}

/**
 * Embeds compiled code as strings, so that the library needs no extra file under any bundler or host:
 * `x.ts?wasm` is AssemblyScript compiled to WebAssembly, in base64; `x.ts?script` is a self-contained script.
 */
export function embed(): Plugin {
  return {
    name: 'embed',
    enforce: 'pre',
    async load(id) {
      const [file, query] = id.split('?');
      if (query === 'wasm') {
        const sources = readdirSync(dirname(file), { recursive: true, encoding: 'utf8' })
          .filter((name) => name.endsWith('.ts'))
          .sort()
          .map((name) => join(dirname(file), name));
        for (const source of [...sources, ...PROGRAMS.flatMap(pathsOf)]) this.addWatchFile(source);
        return `export default '${(await cachedKernels(file, sources)).toString('base64')}';`;
      }
      if (query === 'script') {
        const { build } = await import('esbuild');
        const { outputFiles, metafile } = await build({
          entryPoints: [file],
          bundle: true,
          minify: true,
          format: 'iife',
          target: 'es2022',
          write: false,
          metafile: true,
        });
        for (const source of Object.keys(metafile.inputs)) this.addWatchFile(resolve(source));
        return `export default ${JSON.stringify(outputFiles[0].text)};`;
      }
      return null;
    },
  };
}
