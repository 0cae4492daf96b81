// The physical model's work for the workers.
import type { Kernels } from '../../backends/cpu/memory.ts';
import { handOver } from '../../backends/cpu/transfer.ts';
import { CpuDevice } from './devices/cpu.ts';
import { finishReceivers, type Finished, type Finishing } from './field/finish.ts';
import { solveExact, type Exact } from './stages/exact.ts';
import { runStage, type InputOf, type StageName } from './stages/index.ts';
import { Session } from './stages/setup.ts';
import type { World } from './world.ts';

const sessionOf = (world: World, memory: Kernels) => new Session(new CpuDevice(memory, world), world);

export async function solverStage(
  task: World & { name: StageName; input: unknown },
  memory: Kernels,
): Promise<unknown> {
  const output = await runStage(sessionOf(task, memory), task.name, task.input as InputOf<StageName>);
  return output instanceof Float32Array ? handOver(output) : output;
}

/** Finishes some receivers, and first solves their exact paths unless a GPU has. */
export async function finishField(
  task: World & { finishing: Finishing; exact?: Exact },
  memory: Kernels,
): Promise<Finished> {
  const { finishing, exact } = task;
  return finishReceivers(finishing, exact ?? (await solveExact(sessionOf(task, memory), finishing.request)));
}
