// npm run validate -- DATA_FOLDER [NAME...]: the checks that need outside data or Python.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { messageOf } from '../src/core/errors.ts';
import { pythonWith } from '../scripts/python.ts';
import type { Validation, ValidationContext } from './context.ts';

const [folder, ...only] = process.argv.slice(2);
if (!folder || !existsSync(folder)) {
  console.error(
    `${folder ? `${folder}: no such folder. ` : ''}Usage: npm run validate -- DATA_FOLDER [NAME...]`,
  );
  process.exit(2);
}

const counts = { passed: 0, failed: 0, targets: 0 };
const context: ValidationContext = {
  dataDir: resolve(folder),
  outDir: resolve('validation/out'),
  python: (args) =>
    execFileSync(process.env.BRIDGEWAVE_PYTHON ?? pythonWith('validation/requirements.txt'), args, {
      encoding: 'utf8',
      maxBuffer: 2 ** 28,
    }),
  check(name, passed, detail) {
    counts[passed ? 'passed' : 'failed']++;
    console.log(`  ${passed ? 'ok    ' : 'FAILED'} ${name}: ${detail}`);
  },
  target(name, met, detail) {
    counts.targets++;
    console.log(`  ${met ? 'met   ' : 'missed'} ${name}: ${detail}`);
  },
};
mkdirSync(context.outDir, { recursive: true });

/** These take many minutes, and run only when they are named. */
const LONG = ['planner-floors'];
const isWanted = (name: string) => (only.length > 0 ? only.includes(name) : !LONG.includes(name));

const modules = import.meta.glob<{ default?: Validation }>(['./*.ts', '!./run.ts'], { eager: true });
for (const [file, { default: validate }] of Object.entries(modules)) {
  const name = basename(file, '.ts');
  if (!validate || !isWanted(name)) continue;
  console.log(name);
  await validate(context).catch((error) => context.check('runs to its end', false, messageOf(error)));
}
console.log(`${counts.passed} passed, ${counts.failed} failed`);
process.exitCode = counts.failed > 0 || counts.passed + counts.targets === 0 ? 1 : 0;
