import { platform } from '#platform';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { openGpu } from '../../src/backends/webgpu/device.ts';
import { agreementOf } from '../../src/compare/agreement.ts';
import { compareBackends, describeComparison } from '../../src/compare/index.ts';
import { simulate } from '../../src/run/simulate.ts';
import { example } from '../support/scenes.js';
import { expectAmplitudes, expectValid } from './checks.js';
import { gap } from './reference.js';
import { bridgeExample, inRoom, linkOf, meanOf, roughRoom, run, TWO_ROOMS } from './support.js';

const CORRIDOR = example('corridor');

/** How far the strongest bin within 1 ns of a delay is above the bins 2 to 5 ns before it. */
function peakDb({ startNs, stepNs, power }, delayNs) {
  const between = (from, to) =>
    power.slice(Math.round((from - startNs) / stepNs), Math.round((to - startNs) / stepNs));
  return (
    10 *
    Math.log10(Math.max(...between(delayNs - 1, delayNs + 1.5)) / meanOf(between(delayNs - 5, delayNs - 2)))
  );
}

describe('the corridor', () => {
  test.each([
    ['cpu', 1000],
    ['webgpu', 150],
  ])('has its five peaks on %s', async (backend, realizations) => {
    const { pdp } = await linkOf(CORRIDOR, { backend, realizations });
    for (const delayNs of [53, 70, 107, 123, 160]) expect(peakDb(pdp, delayNs)).toBeGreaterThan(3);
  });

  test('moving a door 1.5 m moves its peaks by 10 ns', async () => {
    const objects = CORRIDOR.objects.map((object) =>
      object.name === 'END 2' ? { ...object, from: [22.93, 0], to: [22.93, 2.5] } : object,
    );
    const { pdp } = await linkOf({ ...CORRIDOR, objects });
    for (const delayNs of [53, 80, 107, 133, 160]) expect(peakDb(pdp, delayNs)).toBeGreaterThan(3);
    for (const delayNs of [70, 123]) expect(peakDb(pdp, delayNs)).toBeLessThan(3);
  });
});

test.each([
  ['exact in the corridor', CORRIDOR, { realizations: 20 }],
  ['exact through doors', TWO_ROOMS, {}],
  ['exact in the office', bridgeExample('office'), { realizations: 2, maxOrder: 7 }],
  ['exact under a rough ceiling', roughRoom(), { realizations: 4, phases: 4 }],
  [
    'rejection',
    TWO_ROOMS,
    { sampler: 'rejection', sigma: 2, tolerance: 0.2, candidates: 6000, realizations: 3 },
  ],
  ['bbm', CORRIDOR, { model: 'bbm', process: 'langevin', sigma: 2, maxOrder: 7, realizations: 10 }],
])('webgpu and cpu draw the same paths: %s', async (_, scene, settings) => {
  const [cpu, gpu] = [await linkOf(scene, settings), await linkOf(scene, { ...settings, backend: 'webgpu' })];
  const hasTwin = (path) =>
    gpu.paths.some(
      (other) =>
        other.order === path.order &&
        other.points.every((point, j) => gap(point, path.points[j]) < 1e-3) &&
        other.amplitude.every((part, k) => Math.abs(part - path.amplitude[k]) < 1e-4),
    );
  if (settings.model !== 'bbm') expectValid(scene, gpu.paths);
  if (scene === TWO_ROOMS) expectAmplitudes(scene, gpu, 2.5);
  expect(cpu.paths.length).toBeGreaterThan(100);
  expect(
    cpu.paths.filter(hasTwin).length / Math.max(cpu.paths.length, gpu.paths.length),
  ).toBeGreaterThanOrEqual(0.99);
  for (const name of ['totalPower', 'meanExcessDelayNs', 'rmsDelaySpreadNs'])
    expect(gpu.stats[name] / cpu.stats[name]).toBeCloseTo(1, 2);
  expect(gpu.sampling.candidates / cpu.sampling.candidates).toBeCloseTo(1, 2);
});

describe('repeatability', () => {
  test.each([
    ['in chunks', { realizations: 200 }],
    ['in pieces of a realization', { sampler: 'rejection', sigma: 3, candidates: 700_000, realizations: 2 }],
  ])('the threads change no byte %s', async (_, settings) => {
    const bytes = async (threads) => JSON.stringify(await linkOf(TWO_ROOMS, { ...settings, threads }));
    expect(await bytes(3)).toBe(await bytes(1));
  });

  test('the first realization depends on the seed, and not on the number of realizations', async () => {
    const { paths } = await linkOf(TWO_ROOMS);
    expect((await linkOf(TWO_ROOMS, { realizations: 70 })).paths).toEqual(paths);
    expect(agreementOf(await linkOf(TWO_ROOMS, { seed: 2 }), await linkOf(TWO_ROOMS)).pathsWithin1mm).toBe(
      1 / 190,
    );
  });

  test.each(['bbbm', 'bbm'])('other antennas do not change a link of %s', async (model) => {
    const other = (name) => ({ name, position: name === 'a' ? [2, 3, 2] : [4, 2, 2.5] });
    const crowded = {
      ...TWO_ROOMS,
      transmitters: [other('a'), ...TWO_ROOMS.transmitters],
      receivers: [other('b'), ...TWO_ROOMS.receivers],
    };
    expect((await run(crowded, { model, realizations: 3 })).links[3]).toEqual(
      await linkOf(TWO_ROOMS, { model, realizations: 3 }),
    );
  });

  test('later realizations are like the first', async () => {
    const { distributions, stats } = await linkOf(CORRIDOR, { realizations: 400 });
    const firsts = [];
    for (let seed = 0; seed < 30; seed++)
      firsts.push((await linkOf(CORRIDOR, { seed, realizations: 1 })).stats.totalPower);
    expect(Math.abs(meanOf(firsts) - stats.totalPower)).toBeLessThan(
      (3.5 * distributions.totalPower.standardDeviation) / Math.sqrt(30),
    );
  });
});

test.each(['cpu', 'webgpu'])('a long run on %s gives previews, and can be cancelled', async (backend) => {
  const control = new AbortController();
  const previews = [];
  const onProgress = ({ fraction, preview }) => {
    previews.push({ fraction, paths: preview().paths.length });
    if (previews.length === 2) control.abort(new Error('enough'));
  };
  const settings = { backend, realizations: 100_000_000 };
  await expect(simulate(CORRIDOR, settings, { signal: control.signal, onProgress })).rejects.toThrow(
    'enough',
  );
  expect(previews[1].fraction).toBeGreaterThan(previews[0].fraction);
  expect(previews[0].paths).toBe(190);
});

describe('compareBackends', () => {
  test('times each backend, and says which are missing or software', async () => {
    const fractions = [];
    const report = await compareBackends({
      sizes: [5, 1],
      onProgress: ({ fraction }) => fractions.push(fraction),
    });
    const [cpu, webgpu, gpujs] = report.backends;
    expect(JSON.parse(JSON.stringify(report))).toEqual(report);
    expect(cpu.runs.map(({ paths }) => paths)).toEqual([189, 945]);
    expect(webgpu.runs[1].agreement.pathsWithin1mm).toBeGreaterThan(0.99);
    expect(webgpu.runs[1].agreement.profileDifference).toBeLessThan(0.01);
    expect(webgpu.runs[1].readbackMs).toBeGreaterThan(0);
    expect(report.notes.length).toBe(Number(webgpu.adapter.software));
    expect(gpujs.unavailable).toMatch(/browser/);
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
    expect(fractions.at(-1)).toBe(1);
    expect(describeComparison(report)).toContain(webgpu.adapter.name);
  });

  test('skips sizes past its limit, and refuses a model that traces nothing', async () => {
    const { backends } = await compareBackends({
      scene: inRoom([]),
      backends: ['cpu'],
      sizes: [1, 2, 3],
      limitMs: 0,
    });
    expect(backends[0].skipped).toEqual([3]);
    await expect(compareBackends({ settings: { model: 'sv' } })).rejects.toThrow(/bbbm or bbm/);
    await expect(compareBackends({ map: true, settings: { model: 'bbm' } })).rejects.toThrow(/a map needs/);
  });

  test('covers a link of the physical model', async () => {
    const settings = { model: 'physical', diffraction: 'off' };
    const report = await compareBackends({ scene: inRoom([]), settings, sizes: [1000] });
    expect(report.backends.map(({ name }) => name)).toEqual(['cpu', 'webgpu']);
    const [{ size, agreement }] = report.backends[1].runs;
    expect([report.job, size, agreement.pathsWithin1mm]).toEqual(['link', 1000, 1]);
    expect(agreement.pathGainDifferenceDb).toBeLessThan(0.05);
    expect(describeComparison(report)).toMatch(/Rays\/s.*Gain gap/);
  });
});

describe('a device that is lost mid-run', () => {
  const JOB = { model: 'bbm', sigma: 3, realizations: 40 };
  afterEach(() => vi.restoreAllMocks());

  async function loseDevice(backend) {
    const gpu = await openGpu();
    vi.spyOn(platform, 'mayHaveGpu').mockReturnValue(true);
    gpu.info.software = false;
    const onProgress = () => gpu.device.destroy();
    // The device may have done all of the first link by then, but it has not begun the corridor's own.
    const receivers = [{ name: 'first', position: [12, 1, 1] }, ...CORRIDOR.receivers];
    return simulate({ ...CORRIDOR, receivers }, { ...JOB, backend }, { onProgress });
  }

  test('lets the CPU finish under auto, with a warning', async () => {
    const result = await loseDevice('auto');
    expect(result.backend).toBe('cpu');
    expect(result.warnings.join()).toMatch(/webgpu backend failed, so the CPU finished/);
    expect(result.links[1]).toEqual(await linkOf(CORRIDOR, JOB));
  });

  test('is an error when webgpu was named', async () => {
    await expect(loseDevice('webgpu')).rejects.toMatchObject({ name: 'BackendError' });
  });
});
