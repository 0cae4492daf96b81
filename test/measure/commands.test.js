import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { run, runJson, scratch } from '../support/cli.js';
import { logFrame, logText } from './support.js';

test('analyze states its threshold and the frames that it skipped, and writes a file', async () => {
  const cwd = scratch({ 'a.log': logText(logFrame(), logFrame({ status: 'RX E\0' })) });
  const { status, stdout } = await run(['analyze', 'a.log', '--out', 'a.npz'], { cwd });
  expect(status).toBe(0);
  expect(stdout).toContain('within 25 dB of the peak');
  expect(stdout).toContain('1 used, 1 skipped');
  expect(stdout).toMatch(/RMS delay spread +8\.0\d+ ns/);
  expect(Object.keys(unzipSync(readFileSync(join(cwd, 'a.npz'))))).toContain('pdpPower.npy');
});

const FILES = {
  'in/wall.obj': 'v 2 -5 -5\nv 2 5 -5\nv 2 5 5\nv 2 -5 5\nf 1 2 3 4\n',
  'in/scene.json': {
    objects: [{ type: 'mesh', file: 'wall.obj' }],
    transmitters: [{ position: [0, 0, 0] }],
    receivers: [{ position: [4, 0, 0] }],
    settings: { model: 'physical', samples: 0, frequencyGhz: 5, threads: 1 },
  },
  'out/keep.txt': '',
  // 20 cm of concrete reads 0.26 m long, which leaves 0.5 m for the offset.
  'links.csv': 'tx_x_m,tx_y_m,rx_x_m,rx_y_m,range_m\n0,0,3,0,3.76\n0,0,4,0,4.76\n',
};

test('calibrate writes a scene that runs from another folder', async () => {
  const cwd = scratch(FILES);
  const flags = ['--channel', '2', '--fit', 'rangeOffsetM', '--samples', '0', '--realizations', '1'];
  const { status, stdout } = await run(
    ['calibrate', 'in/scene.json', 'links.csv', ...flags, '--out', 'out/new.json'],
    { cwd },
  );
  expect(status).toBe(0);
  expect(stdout).toMatch(/Before +Held out +Constant/);
  const { links, settings } = await runJson(['simulate', 'out/new.json'], { cwd });
  expect(settings.frequencyGhz).toBe(3.9936);
  expect(links[0].ranging.rangeM).toBeCloseTo(4.76, 1.6);
}, 120_000);

test.each([
  [['--channel', '2', '--fit', 'concret.loss'], '--fit "concret.loss": no surface is of "concret"'],
  [['--out', 'in/scene.json'], 'would overwrite the input'],
  [['--targets', 'range'], '--targets: range needs the setting channel'],
])('calibrate %j ends with status 2 and writes nothing', async (flags, message) => {
  const cwd = scratch(FILES);
  const { status, stderr } = await run(['calibrate', 'in/scene.json', 'links.csv', ...flags], { cwd });
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
  expect(existsSync(join(cwd, 'in/scene.calibrated.json'))).toBe(false);
});
