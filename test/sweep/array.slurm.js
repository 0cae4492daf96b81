import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { run, runJson, scratch, until, writeFiles } from '../support/cli.js';
import { startCluster } from './cluster.js';
import { checksums, expectWhole, planOf, ROOM, shardFiles } from './support.js';

let cluster;
beforeAll(async () => void (cluster = await startCluster()));
afterAll(() => cluster?.stop());

function setUp(plan, name = 'plan.json') {
  const cwd = scratch({ [name]: plan, [join(name, '../room.json')]: ROOM });
  const options = { cwd, env: cluster.env };
  const sweep = (out, ...flags) => runJson(['sweep', name, '--out', out, ...flags], options);
  const states = async (out) => (await sweep(out, '--status')).parts.map(({ state }) => state);
  return { cwd, options, sweep, states };
}

test('an array with a task cancelled and resubmitted gives the bytes of one process', async () => {
  const { cwd, options, sweep, states } = setUp(planOf(1600, 20));
  const { job, submitted } = await sweep('array', '--slurm', '--parts', '4');
  expect(submitted).toEqual([0, 1, 2, 3]);

  await until(() => shardFiles(join(cwd, 'array')).includes('shard-00001.npz'));
  cluster.slurm('scancel', `${job}_1`);
  await cluster.drained();
  expect(await states('array')).toEqual(['done', 'failed', 'done', 'done']);
  const { stdout } = await run(['sweep', '--status', 'array'], options);
  expect(stdout).toMatch(/1\/4 +failed +\d+ of 20 shards +Slurm task \d+_1 CANCELLED/);
  expect(readFileSync(join(cwd, `array/logs/${job}_1.log`), 'utf8')).toContain('CANCELLED');

  expect(await sweep('array', '--slurm')).toMatchObject({ parts: 4, submitted: [1] });
  await cluster.drained();
  expect(await states('array')).toEqual(['done', 'done', 'done', 'done']);
  expect(await sweep('array', '--slurm')).toMatchObject({ job: null, submitted: [] });
  expectWhole(join(cwd, 'array'));

  await sweep('alone');
  expect(checksums(join(cwd, 'array'))).toEqual(checksums(join(cwd, 'alone')));
});

test.each([`it's "my" data, 100%j $HOME; %A`, 'back\\slash %a'])('the folder %j works', async (name) => {
  const { cwd, sweep } = setUp(planOf(8, 4), `${name}/plan.json`);
  const out = `${name}/${name}`;
  const { job } = await sweep(out, '--slurm', '--seed', '7');
  await cluster.drained();
  expectWhole(join(cwd, out));
  expect(readdirSync(cwd)).toEqual([name]);
  expect(readFileSync(join(cwd, out, `logs/${job}_0.log`), 'utf8')).toContain('Made 1 shard');

  await sweep('alone', '--seed', '7');
  expect(checksums(join(cwd, out))).toEqual(checksums(join(cwd, 'alone')));
});

test('options reach Slurm, and tasks that wait are not submitted twice', async () => {
  const { options, sweep, states } = setUp(planOf(8, 4));
  const flags = [
    '--partition',
    'shut',
    '--time',
    '1:30:00',
    '--gpus',
    '1',
    '--cpus-per-task',
    '2',
    '--mem',
    '300M',
  ];
  const { job } = await sweep('data', '--slurm', ...flags, '--sbatch=--comment=two words');
  const shown = cluster.slurm('scontrol', 'show', 'job', job);
  for (const field of [
    'Partition=shut',
    'TimeLimit=01:30:00',
    'CPUs/Task=2',
    'MinMemoryNode=300M',
    'Comment=two words',
  ]) {
    expect(shown).toContain(field);
  }
  expect(shown).toMatch(/TresPerJob=(gres[:/])?gpu:1/);
  expect(await states('data')).toEqual(['queued', 'queued']);
  expect(await sweep('data', '--slurm')).toMatchObject({ job: null, queued: [0, 1] });
  const resplit = await run(['sweep', 'plan.json', '--out', 'data', '--slurm', '--parts', '1'], options);
  expect(resplit).toMatchObject({ status: 2, stderr: expect.stringContaining('must stay 2') });

  cluster.slurm('scancel', job);
  await cluster.drained();
  expect(await states('data')).toEqual(['failed', 'failed']);
});

test('a task in progress shows as running, or as suspended', async () => {
  const { cwd, sweep, states } = setUp(planOf(100_000, 10));
  const { job } = await sweep('data', '--slurm', '--parts', '1');
  await until(() => shardFiles(join(cwd, 'data')).length > 0);
  expect(await states('data')).toEqual(['running']);
  cluster.slurm('scontrol', 'suspend', job);
  expect(await states('data')).toEqual(['suspended']);
  cluster.slurm('scontrol', 'resume', job);
  cluster.slurm('scancel', job);
  await cluster.drained();
});

test('a plan that is edited while its tasks wait makes them fail, and mixes nothing in', async () => {
  const { cwd, options, sweep, states } = setUp(planOf(8, 4));
  const { job } = await sweep('data', '--slurm', '--sbatch=--hold');
  expect(await states('data')).toEqual(['held', 'held']);
  expect(await sweep('data', '--slurm')).toMatchObject({ job: null, queued: [0, 1] });
  writeFiles(cwd, { 'plan.json': planOf(9, 4) });
  cluster.slurm('scontrol', 'release', job);
  await cluster.drained();
  expect(shardFiles(join(cwd, 'data'))).toEqual([]);
  expect(readFileSync(join(cwd, `data/logs/${job}_0.log`), 'utf8')).toContain('the plan has changed');
  rmSync(join(cwd, 'plan.json'));
  expect((await run(['sweep', '--status', 'data'], options)).stdout).toContain('Parts: 2 failed');
});

test('more parts than an array may have are refused, and the number that the message names is taken', async () => {
  const { options, sweep } = setUp(planOf(12, 1));
  const refused = await run(['sweep', 'plan.json', '--out', 'data', '--slurm'], options);
  expect(refused).toMatchObject({ status: 2, stderr: expect.stringMatching(/MaxArraySize.*--parts 11 /s) });
  const { job, parts } = await sweep('data', '--slurm', '--parts', '11', '--partition', 'shut');
  expect(parts).toBe(11);
  cluster.slurm('scancel', job);
  await cluster.drained();
});

test('a partition that does not exist is bad input', async () => {
  const { options } = setUp(planOf(8, 4));
  const refused = await run(
    ['sweep', 'plan.json', '--out', 'data', '--slurm', '--partition', 'nowhere'],
    options,
  );
  expect(refused).toMatchObject({ status: 2, stderr: expect.stringMatching(/invalid partition/i) });
});
