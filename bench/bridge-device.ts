// What WebGPU leaves to the CPU in an ensemble of the corridor:
//   node scripts/run.js bench/bridge-device.ts [REALIZATIONS]
// The device's output is recorded once, which takes a software adapter minutes, and is then replayed.
import { openGpu } from '../src/backends/webgpu/device.ts';
import { Tape } from '../src/backends/webgpu/tape.ts';
import { agreementOf } from '../src/compare/agreement.ts';
import { loadScene } from '../src/load/scene.ts';
import { simulateLoaded } from '../src/run/simulate.ts';
import { EXAMPLES } from '../src/scene/examples.ts';
import { figure, machine, median, table } from './report.ts';

const RUNS = 3;
const realizations = Number(process.argv[2] ?? 100_000);
const scene = await loadScene(EXAMPLES.corridor);

/** The time is the processor's, over all threads. */
async function timed(backend: 'cpu' | 'webgpu') {
  const before = process.cpuUsage();
  const { links } = await simulateLoaded(scene, { backend, realizations });
  const { user, system } = process.cpuUsage(before);
  return { link: links[0], ms: (user + system) / 1000 };
}

const gpu = await openGpu();
const tape = (gpu.tape = new Tape());
const recorded = await timed('webgpu');
const runs = [];
for (let run = 0; run < RUNS; run++) {
  tape.rewind();
  runs.push({ replayed: await timed('webgpu'), cpu: await timed('cpu') });
}
if (JSON.stringify(runs[0].replayed.link) !== JSON.stringify(recorded.link))
  throw new Error('The replay gave another result.');
const [leftMs, cpuMs] = [runs.map(({ replayed }) => replayed.ms), runs.map(({ cpu }) => cpu.ms)].map(median);

const kernels = [...new Set(tape.dispatches.map(({ label }) => label))].map((kernel) => {
  const sizes = tape.dispatches.filter(({ label }) => label === kernel).map(({ workgroups }) => workgroups);
  const sum = (some: number[]) => some.reduce((total, size) => total + size, 0);
  const inLarge = sum(sizes.filter((size) => size >= 2048)) / sum(sizes);
  return [kernel, sizes.length, Math.max(...sizes), `${figure(100 * inLarge)}%`];
});
const { profileDifference } = agreementOf(recorded.link, runs[0].cpu.link);
console.log(`# ${figure(realizations)} realizations of the corridor

${machine()}. Recorded on ${gpu.info.name}. Medians of ${RUNS} runs. This says nothing of a GPU's speed.

${table(
  ['cpu, ms', 'Left by webgpu, ms', 'Share', 'Waits', 'MB read back', 'Profile gap'],
  [[cpuMs, leftMs, `${figure((100 * leftMs) / cpuMs)}%`, tape.reads, tape.bytes / 1e6, profileDifference]],
)}

${table(['Kernel', 'Dispatches', 'Most workgroups', 'Workgroups in dispatches of 2,048 or more'], kernels)}`);
