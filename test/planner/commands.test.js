import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { run, scratch } from '../support/cli.js';
import { room } from './support.js';

const QUICK = ['--step', '2', '--samples', '500', '--specular-order', '0', '--threads', '1'];

test('place writes a scene that assess judges alike, and the verdict can set the status', async () => {
  const cwd = scratch({ 'room.json': room() });
  const read = (name) => readFileSync(join(cwd, name), 'utf8');
  const placing = await run(
    [
      'place',
      'room.json',
      '--anchors',
      '4',
      '--lock',
      'A3',
      '--zone',
      'west=0,0,6,8',
      '--out',
      'placed.json',
      '--csv',
      'anchors.csv',
      '--check',
      ...QUICK,
    ],
    { cwd },
  );
  expect(placing).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('\nMET. With 4 anchors, 100%'),
  });
  expect(JSON.parse(read('placed.json')).transmitters[0]).toEqual({
    ...room().transmitters[2],
    locked: true,
  });
  expect(read('anchors.csv').trim().split('\n')).toHaveLength(5);

  const strict = await run(
    ['assess', 'placed.json', '--within', '0.002', '--check', '--json', '--threads', '1'],
    { cwd },
  );
  expect(strict.status).toBe(3);
  expect(JSON.parse(strict.stdout)).toMatchObject({ passShare: 0, zones: [{ name: 'west', areaM2: 48 }] });
});

test('a fault is laid at its flag', async () => {
  const { status, stderr } = await run(['assess', 'room.json', '--height', '7'], {
    cwd: scratch({ 'room.json': room() }),
  });
  expect([status, stderr]).toEqual([2, expect.stringContaining('--height: a tag can be nowhere at z = 7 m')]);
});
