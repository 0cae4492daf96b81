import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { decode } from 'fast-png';
import { expect, test } from 'vitest';
import { run, scratch } from '../support/cli.js';

/** A bare floor, 3 x 2 m. With no bounces or edges, it leaves free space. */
const FLOOR = 'v 0 0 0\nv 3 0 0\nv 3 2 0\nv 0 2 0\nf 1 2 3 4\n';
const MAP =
  'map floor.obj --tx 0,0,2 --tx 3,0,2 --height 1 --step 1 --max-order 0 --pulse none --diffraction off'.split(
    ' ',
  );

test('the CSV has a row for each transmitter and cell, with the gains of free space', async () => {
  const cwd = scratch({ 'floor.obj': FLOOR });
  const { status, stdout } = await run([...MAP, '--frequency-ghz', '3.5', '--out', 'map.csv'], { cwd });
  expect(status).toBe(0);
  expect(stdout).toContain('3 x 2 cells of 1 m at z = 1 m, 2 transmitters, 100% in line of sight');

  const lines = readFileSync(join(cwd, 'map.csv'), 'utf8').trim().split(/\r?\n/);
  const [header, ...rows] = lines.filter((line) => !line.startsWith('#'));
  expect(header).toMatch(/^tx,x,y,z,pathGainDb,rmsDelaySpreadNs,lineOfSight/);
  expect(rows).toHaveLength(12);
  for (const [tx, x, y, z, gainDb] of rows.map((row) => row.split(','))) {
    const metres = Math.hypot(x - (tx === 'tx1' ? 0 : 3), y, z - 2);
    expect(Number(gainDb)).toBeCloseTo(20 * Math.log10(0.299792458 / 3.5 / (4 * Math.PI * metres)), 2);
  }
});

test('a picture shows the quantity that is asked for', async () => {
  const cwd = scratch({ 'floor.obj': FLOOR });
  const draw = (quantity, out) =>
    run([...MAP, '--tx', '1,2,2', '--chip', 'dw1000', '--quantity', quantity, '--out', out], { cwd });
  const { stdout } = await draw('rangeErrorP90M', 'map.svg');
  expect(stdout).toMatch(/its 90th percentile +-?\d/);
  // A panel for each of three anchors, against one for them all.
  expect(readFileSync(join(cwd, 'map.svg'), 'utf8').match(/90th percentile \(m\) at z/g)).toHaveLength(3);
  await draw('positionErrorM', 'map.png');
  expect(decode(readFileSync(join(cwd, 'map.png'))).width).toBeLessThan(1200);
});
