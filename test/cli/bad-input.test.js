import { readdirSync, readFileSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { reportFailure } from '../../src/cli/failure.ts';
import { buildProgram } from '../../src/cli/program.ts';
import { run, scratch } from '../support/cli.js';
import { sceneOf } from '../support/scenes.js';

const box = { type: 'box', min: [0, 0, 0], max: [6, 4, 3] };
const room = (objects, rx = [4, 3, 1]) => sceneOf(objects, [1, 1, 1], rx);
// prettier-ignore
const bent = { type: 'polygon', vertices: [[0, 0, 0], [1, 0, 0], [1, 1, 0.5], [0, 1, 0]] };

const FILES = {
  'room.json': room([box]),
  'broken.json': '{\n  "objects": [\n}',
  'typo.json': room([{ ...box, materail: 'brick' }]),
  'huge.json': JSON.stringify(room([box])).replace('[6,', '[1e999,'),
  'thin.json': room([{ ...box, max: [6, 4, 0] }]),
  'bent.json': room([bent]),
  'same.json': room([box], [1, 1, 1]),
  'deep.json': { ...room([box]), settings: { maxOrder: 50 } },
  'lost.json': room([{ type: 'mesh', file: 'gone.obj' }]),
  'floor.obj': 'v 0 0 0\nv 6 0 0\nv 6 4 0\nf 1 2 3\n',
  'room.fbx': 'Kaydara FBX',
  'tags.csv': 'x,y,z\n1,2,3\n1,two,3\n',
  'plan.json': { scene: 'gone.json' },
  'good-plan.json': { scene: 'room.json' },
};

/** Runs a command in this process, which costs a tenth of starting one. */
async function runHere(args, cwd) {
  const [output, home] = [{ stdout: '', stderr: '' }, process.cwd()];
  for (const name of Object.keys(output)) {
    vi.spyOn(process[name], 'write').mockImplementation((text, done) => {
      output[name] += text;
      done?.();
      return true;
    });
  }
  process.chdir(cwd);
  try {
    const status = await buildProgram()
      .parseAsync(args, { from: 'user' })
      .then(() => 0, reportFailure);
    return { status, ...output };
  } finally {
    process.chdir(home);
    vi.restoreAllMocks();
  }
}

test.each([
  ['', /Usage: bridgewave/],
  ['simulat', /unknown command 'simulat'\n\(Did you mean simulate\?/],
  ['simulate corridor --max-ordr 2', /unknown option '--max-ordr'\n\(Did you mean --max-order\?/],
  ['simulate corridor --max-order -1', /--max-order: must be a whole number from 0 to 100, not -1/],
  ['simulate corridor --sigma Infinity', /--sigma: must be a number/],
  ['simulate corridor --model phisical', /--model: .*Did you mean "physical"/],
  ['simulate', /the model bbbm needs a scene.*corridor/],
  ['simulate coridor', /coridor: there is no such file or example. Did you mean "corridor"/],
  ['simulate broken.json', /broken.json:3:1: not valid JSON/],
  ['simulate typo.json', /typo.json:\d+:\d+ objects\[0\].materail: .*Did you mean "material"/],
  ['simulate huge.json', /huge.json:1:\d+ objects\[0\].max\[0\]: must be a finite number/],
  ['simulate thin.json', /thin.json:\d+:\d+ objects\[0\].*flat/],
  ['simulate bent.json', /bent.json:\d+:\d+ objects\[0\].vertices.*(flat|plane)/],
  ['simulate same.json', /same.json:\d+:\d+ receivers\[0\].position: .*coincides/],
  ['simulate lost.json', /lost.json:\d+:\d+ objects\[0\].file: gone.obj: .*no such file/],
  ['simulate deep.json', /deep.json:\d+:\d+ settings.maxOrder: the bridge models go up to order 30/],
  ['simulate room.json --process langevin', /--process: .*use the sampler rejection/],
  ['simulate room.fbx', /room.fbx: is an FBX model, which is not read/],
  ['simulate floor.obj --tx 1,1,1', /floor.obj: a mesh has no antennas. Give --rx/],
  ['simulate floor.obj --tx 1,1 --rx 2,2,2', /--tx: must be x,y,z/],
  ['simulate floor.obj --tx 1,1,1 --rx 1,1,1', /--rx: .*coincides/],
  ['simulate room.json --rx tags.csv', /tags.csv:3.*"two"/],
  ['inspect floor.obj --unit yd', /--unit: must be one of m, cm, mm, in, ft/],
  ['inspect floor.obj --material concret', /--material: .*Did you mean "concrete"/],
  ['inspect room.json --up y', /--up: is for a mesh/],
  ['simulate room.json --out result.xlsx', /--out result.xlsx: .*must be one of .json, .csv/],
  [
    'simulate room.json --out nowhere/result.csv',
    /cannot be written in nowhere: there is no such file or folder/,
  ],
  ['simulate room.json --out ./room.json', /would overwrite the input room.json/],
  ['simulate warehouse --out result.s2p', /holds one link, and this run has 5. Choose one with --link/],
  ['simulate office --pulse sinc', /--pulse: sinc reaches down to 0 Hz/],
  ['map office --step 1 --out map.csv', /required option '--height <m>'/],
  ['map office --height 1 --step 0.001 --out map.csv', /--step: [\d,]+ cells are past the limit/],
  [
    'map office --height 1 --step 1 --quantity rangeErrorM --out map.png',
    /--quantity: rangeErrorM needs a --channel/,
  ],
  ['map office --height 1 --step 1 --colour-range 5,1 --out map.svg', /--colour-range: must be two rising/],
  ['simulate room.json --track 1,1,1', /--track: must be two or more points/],
  ['simulate room.json --track-step 1', /--track-step: goes with --track/],
  [
    'simulate room.json --track 2,2,1;3,2,1 --track-antenna tag',
    /--track-antenna: no antenna is named "tag"/,
  ],
  ['simulate room.json --track 2,2,1;3,2,1 --model bbm', /--model: only physical/],
  ['analyze room.json', /room.json: is a scene/],
  ['analyze tags.csv --layout row', /--layout: .*Did you mean "rows"/],
  ['examples ofice', /Did you mean "office"/],
  ['sweep good-plan.json', /--out: is missing/],
  ['sweep plan.json --out data', /plan.json:2:3 scene: gone.json: there is no such file/],
  ['sweep good-plan.json --out data --shard 4/4', /--shard: .*the last is 3\/4/],
  ['sweep good-plan.json --out data --time 30', /--time: goes with --slurm/],
  ['sweep good-plan.json --out room.json', /room.json: cannot be made a folder/],
  ['sweep --status --out data', /data: holds no dataset/],
])('bridgewave %s', async (line, message) => {
  const cwd = scratch(FILES);
  const { status, stdout, stderr } = await runHere(line.split(' ').filter(Boolean), cwd);
  expect(stderr).toMatch(message);
  expect(stderr).not.toContain('    at ');
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(readdirSync(cwd).sort()).toEqual(Object.keys(FILES).sort());
  expect(JSON.parse(readFileSync(join(cwd, 'room.json'), 'utf8'))).toEqual(FILES['room.json']);
});

test('a file past the limit is refused by its size', async () => {
  const cwd = scratch({ 'vast.stl': '' });
  truncateSync(join(cwd, 'vast.stl'), 600_000_000);
  const { status, stderr } = await run(['inspect', 'vast.stl'], { cwd });
  expect({ status, stderr }).toEqual({
    status: 2,
    stderr: 'error: vast.stl: 600,000,000 bytes are past the limit of 500,000,000.\n',
  });
});
