import { readFile } from 'node:fs/promises';
import { expect, test } from 'vitest';
import { inspectScene, sceneFromMesh, simulate } from '../../src/index.ts';

const SETTINGS = {
  model: 'physical',
  backend: 'cpu',
  threads: 1,
  samples: 4000,
  channel: 5,
  diffraction: 'off',
};
const options = { readFile: (name) => readFile(new URL(`cases/${name}`, import.meta.url)) };
const ENDS = { transmitters: [{ position: [2, 2, 1.5] }], receivers: [{ position: [6, 2, 1.5] }] };
const run = (name) => simulate(sceneFromMesh(`${name}.dxf`, ENDS), SETTINGS, options);
const warningsOf = async (name) => (await inspectScene(sceneFromMesh(`${name}.dxf`), options)).warnings;

test.each([
  ['empty', -57.5, 0],
  ['centre-line', -88.4, 0.25],
  ['double-line', -88.4, 0.25],
  ['hatch-wall', -88.4, 0.25],
  ['double-line-10cm', -74.0, 0.12],
  ['annotation', -57.5, 0],
  ['frozen-insert', -57.5, 0],
])('%s.dxf gives %d dB and %d m of range error', async (name, gainDb, errorM) => {
  const [{ pathGainDb, ranging }] = (await run(name)).links;
  expect(Math.abs(pathGainDb - gainDb), `${pathGainDb} dB`).toBeLessThan(0.5);
  expect(Math.abs(ranging.errorM - errorM), `${ranging.errorM} m`).toBeLessThan(0.03);
});

test.each([
  ['furniture', true],
  ['column', false],
])('in %s.dxf the line of sight is %s', async (name, isClear) => {
  expect((await run(name)).links[0].lineOfSight).toBe(isClear);
});

test('a run names the external reference and the layers that it left out', async () => {
  expect((await run('xref')).warnings).toContainEqual(
    expect.stringContaining('"partitions.dwg" was not read'),
  );
  expect(await warningsOf('annotation')).toEqual([expect.stringContaining('left out by name "A-ANNO-DIMS"')]);
  expect(await warningsOf('frozen-insert')).toEqual([expect.stringContaining('frozen or off "OLD"')]);
  expect(await warningsOf('double-line')).toEqual([]);
});

test('where only the size is known, every plausible unit is named', async () => {
  expect(await warningsOf('inches')).toEqual([
    expect.stringMatching(/likely cm.*or else inches \(30.5 × 15.2 m\)/),
  ]);
  expect(await warningsOf('inches-small')).toEqual([expect.stringMatching(/likely inches.*or else cm/)]);
});
