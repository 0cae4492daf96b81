// What WebGPU leaves to the CPU in an ensemble of the corridor:
//   npm run bench:bridge-device -- [--whole]
// The device's output is recorded, and then replayed. One wave of realizations is recorded, and answers for all
// the waves, since a software adapter needs a minute for it. --whole records them all.
import { openGpu } from '../src/backends/webgpu/device.ts';
import { Tape } from '../src/backends/webgpu/tape.ts';
import { agreementOf } from '../src/compare/agreement.ts';
import { loadScene } from '../src/load/scene.ts';
import { simulateLoaded } from '../src/run/simulate.ts';
import { EXAMPLES } from '../src/scene/examples.ts';
import { figure, kernelTable, machine, median, table } from './report.ts';

const RUNS = 3;
const isWhole = process.argv.includes('--whole');
/** The waves that a device is given for 100,000 realizations, after the first realization. */
const WAVES = { count: 19, size: 5264 };
const REALIZATIONS = 1 + WAVES.count * WAVES.size;
const RECORDED = isWhole ? REALIZATIONS : 1 + WAVES.size;
const scene = await loadScene(EXAMPLES.corridor);

/** The time is the processor's, over all threads. */
async function timed(backend: 'cpu' | 'webgpu', realizations = REALIZATIONS) {
  const before = process.cpuUsage();
  const { links } = await simulateLoaded(scene, { backend, realizations });
  const { user, system } = process.cpuUsage(before);
  return { link: links[0], ms: (user + system) / 1000 };
}

const gpu = await openGpu();
const tape = (gpu.tape = new Tape());
const recorded = await timed('webgpu', RECORDED);
const { profileDifference } = agreementOf(recorded.link, (await timed('cpu', RECORDED)).link);
const runs = [];
for (let run = 0; run < RUNS; run++) {
  tape.rewind((name) => (isWhole ? name : name.replace(/from [1-9]\d*$/, 'from 1')));
  runs.push({ replayed: await timed('webgpu'), cpu: await timed('cpu') });
}
const [leftMs, cpuMs] = [runs.map(({ replayed }) => replayed.ms), runs.map(({ cpu }) => cpu.ms)].map(median);

console.log(`# ${REALIZATIONS} realizations of the corridor

${machine()}. ${RECORDED} were recorded on ${gpu.info.name}. Medians of ${RUNS} runs. This says nothing of a GPU's speed.

${table(
  ['cpu, ms', 'Left by webgpu, ms', 'Share', 'Recorded waits', 'Recorded MB', 'Profile gap'],
  [[cpuMs, leftMs, `${figure((100 * leftMs) / cpuMs)}%`, tape.reads, tape.bytes / 1e6, profileDifference]],
)}

${kernelTable(tape.dispatches)}`);
