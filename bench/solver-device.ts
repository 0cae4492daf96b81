// What WebGPU leaves to the CPU in a ranging map and in a dataset:
//   npm run bench:device -- [map] [dataset] [--anchors 12] [--channels 2000]
// The device's output is recorded once, and then replayed. On a software adapter each job takes ten minutes or more.
import { parseArgs } from 'node:util';
import { openGpu } from '../src/backends/webgpu/device.ts';
import { Tape } from '../src/backends/webgpu/tape.ts';
import { loadScene } from '../src/load/scene.ts';
import { Random } from '../src/math/random.ts';
import type { Vec3 } from '../src/math/vector.ts';
import { sharedChannels } from '../src/run/channels.ts';
import { mapLoaded } from '../src/run/map.ts';
import { figure, kernelTable, machine, median, processorMs, table } from './report.ts';
import { MAP_GRID, sceneNamed, withAnchors } from './scenes.ts';

type Backend = 'cpu' | 'webgpu';

const RUNS = 3;
const { values, positionals } = parseArgs({
  options: { anchors: { type: 'string', default: '12' }, channels: { type: 'string', default: '2000' } },
  allowPositionals: true,
});
const SETTINGS = { channel: 5, diffraction: 'off' } as const;

const file = withAnchors(sceneNamed('floor'));
const floor = await loadScene({ ...file, transmitters: file.transmitters.slice(0, Number(values.anchors)) });
const flat = await loadScene(sceneNamed('flat'));
const random = new Random(1);
const places = Array.from({ length: Number(values.channels) }, (_, key) => ({
  position: [0.1 + 10.8 * random.uniform(), 0.1 + 7.8 * random.uniform(), 1.2] as Vec3,
  key,
}));

const JOBS: Record<string, (backend: Backend) => Promise<unknown>> = {
  map: (backend) => mapLoaded(floor, MAP_GRID, { ...SETTINGS, backend }),
  dataset: (backend) =>
    sharedChannels(flat, flat.transmitters[0], flat.receivers[0], places, {
      ...SETTINGS,
      samples: 4096,
      backend,
    }),
};

const gpu = await openGpu();
console.log(
  `${machine()}. Recorded on ${gpu.info.name}. Medians of ${RUNS} runs. This says nothing of a GPU's speed.`,
);
for (const name of positionals.length > 0 ? positionals : Object.keys(JOBS)) {
  const tape = (gpu.tape = new Tape());
  await JOBS[name]('webgpu');
  const [left, whole]: number[][] = [[], []];
  for (let run = 0; run < RUNS; run++) {
    tape.rewind();
    left.push(await processorMs(() => JOBS[name]('webgpu')));
    whole.push(await processorMs(() => JOBS[name]('cpu')));
  }
  const row = [
    name,
    median(whole),
    median(left),
    `${figure((100 * median(left)) / median(whole))}%`,
    tape.reads,
    tape.bytes / 1e6,
  ];
  console.log(
    `\n${table(['Job', 'cpu, ms', 'Left by webgpu, ms', 'Share', 'Waits', 'MB read'], [row])}\n\n${kernelTable(tape.dispatches)}`,
  );
}
