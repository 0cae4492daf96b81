// Firefox compiles WGSL with naga, which refuses some of what Chrome and Node accept.
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Validation } from './context.ts';

/** A model lists the sources that it assembles as `SHADERS`, in a file named shaders.ts. */
const lists = import.meta.glob<Record<string, string> | undefined>('../src/models/**/shaders.ts', {
  eager: true,
  import: 'SHADERS',
});
const files = import.meta.glob<string>('../shaders/**/*.wgsl', {
  eager: true,
  query: '?raw',
  import: 'default',
});

const validate: Validation = async ({ outDir, check }) => {
  const shaders = Object.values(lists).flatMap((list) => Object.entries(list ?? {}));
  const unlisted = Object.keys(files).filter(
    (file) => !shaders.some(([, code]) => code.includes(files[file])),
  );
  check('every WGSL file is in a listed shader', unlisted.length === 0, unlisted.join(', ') || 'all are');
  for (const [label, code] of shaders) {
    const file = join(outDir, `${label.replace(/\W+/g, '-')}.wgsl`);
    writeFileSync(file, code);
    const { status, stderr, error } = spawnSync('naga', [file], { encoding: 'utf8' });
    if (error)
      throw new Error(`naga does not run (${error.message}). Install it with "cargo install naga-cli".`);
    check(`naga accepts ${label}`, status === 0, status === 0 ? 'valid' : stderr);
  }
};

export default validate;
