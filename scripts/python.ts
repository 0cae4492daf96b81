import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';

/** The interpreter of a virtual environment that has the packages in `requirements`, made on first use. */
export function pythonWith(requirements: string): string {
  const home = resolve('node_modules/.cache', `python-${basename(dirname(requirements))}`);
  const windows = process.platform === 'win32';
  const python = join(home, windows ? 'Scripts/python.exe' : 'bin/python');
  const stamp = join(home, 'requirements.txt');
  const wanted = readFileSync(requirements, 'utf8');
  if (!existsSync(stamp) || readFileSync(stamp, 'utf8') !== wanted) {
    console.error(`Installing ${requirements} into a virtual environment`);
    execFileSync(windows ? 'python' : 'python3', ['-m', 'venv', home], { stdio: 'inherit' });
    execFileSync(python, ['-m', 'pip', 'install', '--quiet', '-r', requirements], { stdio: 'inherit' });
    writeFileSync(stamp, wanted);
  }
  return python;
}
