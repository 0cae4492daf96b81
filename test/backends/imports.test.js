import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, test } from 'vitest';

/** A folder imports only from those in earlier rows. Those of one row may use each other, but in one direction. */
const LAYERS = [
  ['core', 'math', 'settings'],
  ['scene', 'signal', 'result', 'platform'],
  ['walls', 'backends'],
  ['io', 'models'],
  ['load'],
  ['run'],
  ['measure', 'sweep', 'planner', 'compare'],
  ['index.ts'],
  ['cli', 'app'],
];
const layerOf = (folder) => LAYERS.findIndex((row) => row.includes(folder));
const folderOf = (file) => file.split('/')[0];

const imports = readdirSync('src', { recursive: true })
  .map((file) => file.replaceAll('\\', '/'))
  .filter((file) => file.endsWith('.ts'))
  .flatMap((file) =>
    [...readFileSync(`src/${file}`, 'utf8').matchAll(/(?:from |import ?\(?)'(\.[^']+|#platform)'/g)].map(
      ([, path]) => {
        const target = path === '#platform' ? 'platform/' : posix.join(posix.dirname(file), path);
        return { from: folderOf(file), to: folderOf(target), text: `${file} imports ${target}` };
      },
    ),
  )
  .filter(({ from, to }) => from !== to && to !== '..');

test('src holds index.ts and the folders that have a place in the order, and nothing else', () => {
  expect(readdirSync('src').filter((name) => !name.startsWith('.') && layerOf(name) < 0)).toEqual([]);
});

test('no folder imports from a later one', () => {
  expect(imports.some(({ from, to }) => from === 'models' && to === 'backends')).toBe(true);
  expect(imports.filter(({ from, to }) => layerOf(to) > layerOf(from)).map(({ text }) => text)).toEqual([]);
});

test('no folders of one row import each other in a circle', () => {
  let left = imports.filter(({ from, to }) => layerOf(to) === layerOf(from));
  // An import is on no circle if nothing leads to it, or nothing leads on from it.
  for (let count = Infinity; left.length < count;) {
    count = left.length;
    const [sources, targets] = [new Set(left.map(({ from }) => from)), new Set(left.map(({ to }) => to))];
    left = left.filter(({ from, to }) => targets.has(from) && sources.has(to));
  }
  expect(left.map(({ text }) => text)).toEqual([]);
});
