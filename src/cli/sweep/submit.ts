import { realpathSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { InputError } from '../../core/errors.ts';
import { flagOf, type Settings } from '../../settings/index.ts';
import type { Dataset } from '../../sweep/dataset.ts';
import { asRanges, shardsOf } from '../../sweep/parts.ts';
import { SWEEP_LIMITS } from '../../sweep/plan.ts';
import { numberOf } from '../flag-values.ts';
import { warn } from '../terminal.ts';
import { sbatchOptions, type SweepFlags } from './flags.ts';
import type { DatasetFolder } from './folder.ts';
import { isInQueue, latestTasks, logFolder, readJobs, saveJob, sbatch } from './slurm.ts';
import { shardStates } from './status.ts';

const MOST_DEFAULT_PARTS = 100;

export interface Submission {
  /** Null when there was nothing to submit. */
  job: string | null;
  parts: number;
  /** The parts submitted now, and those that were in the queue already. */
  submitted: number[];
  queued: number[];
}

/** One word for a POSIX shell, whatever it holds. */
export const shellWord = (text: string): string =>
  /^[\w./=:,-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;

export const parseParts = (text: string): number => numberOf('--parts', text, 1, SWEEP_LIMITS.shards, true);

/**
 * Slurm's own file for the output also gets Slurm's messages, such as that the time ran out. Its name is a pattern,
 * in which `%` has to be doubled and a backslash cannot be written at all; then the script opens the log itself.
 */
function logging(logs: string): { option: string; lines: string[] } {
  if (!logs.includes('\\'))
    return { option: `--output=${join(logs.replaceAll('%', '%%'), '%A_%a.log')}`, lines: [] };
  const name = '"${SLURM_ARRAY_JOB_ID}_${SLURM_ARRAY_TASK_ID}.log"';
  return { option: '--output=/dev/null', lines: [`exec >>${shellWord(logs)}/${name} 2>&1`] };
}

/** The line that runs one task: this same program, on the cores that Slurm gave it. */
function commandLine(planPath: string, out: string, parts: number, given: Partial<Settings>): string {
  const program = [process.execPath, realpathSync(process.argv[1])];
  const settings = Object.entries(given).map(([name, value]) => `${flagOf(name)}=${String(value)}`);
  const words = [...program, 'sweep', resolve(planPath), '--out', resolve(out), ...settings].map(shellWord);
  if (given.threads === undefined) words.push('--threads "${SLURM_CPUS_PER_TASK:-${SLURM_CPUS_ON_NODE:-1}}"');
  return `exec ${words.join(' ')} --shard "$SLURM_ARRAY_TASK_ID/${parts}"`;
}

function checkGpus(options: string[], { backend }: Settings): void {
  const asksForGpus = options.some((option) => /^(--gpus|-G|--gres=.*gpu)/.test(option));
  if (asksForGpus && backend !== 'webgpu') {
    warn('The GPUs will be idle: a dataset is made on the CPU unless its backend is webgpu.');
  }
}

/** Submits, as one job array, the parts that are neither done nor in the queue. */
export async function submit(
  folder: DatasetFolder,
  dataset: Dataset,
  planPath: string,
  flags: SweepFlags,
  given: Partial<Settings>,
): Promise<Submission> {
  const jobs = await readJobs(folder);
  const last = jobs.at(-1);
  const asked = flags.parts === undefined ? (last?.parts ?? MOST_DEFAULT_PARTS) : parseParts(flags.parts);
  const parts = Math.min(asked, dataset.shards);
  // The queue is read before the shards, so that a task that ends in between is not taken for a failed one.
  const queued = latestTasks(jobs)
    .filter(isInQueue)
    .map(({ index }) => index);
  if (last && queued.length > 0 && parts !== last.parts) {
    throw new InputError('--parts', `must stay ${last.parts} while tasks of this dataset are in the queue.`);
  }
  const states = await shardStates(folder);
  const isUnfinished = (index: number) =>
    shardsOf({ index, of: parts }, dataset.shards).some((shard) => states[shard] !== 'done');
  const tasks = [...Array(parts).keys()].filter((index) => !queued.includes(index) && isUnfinished(index));
  if (tasks.length === 0) {
    await folder.publish();
    return { job: null, parts, submitted: [], queued };
  }

  const options = sbatchOptions(flags);
  checkGpus(options, dataset.variants[0]);
  await mkdir(logFolder(folder), { recursive: true });
  const log = logging(resolve(logFolder(folder)));
  const script = ['#!/bin/sh', ...log.lines, commandLine(planPath, folder.path, parts, given), ''].join('\n');
  const own = ['--job-name=bridgewave', `--array=${asRanges(tasks)}`, log.option, '--open-mode=append'];
  const job = sbatch([...own, ...options], script, parts);
  await saveJob(folder, { version: 1, ...job, turn: (last?.turn ?? 0) + 1, parts, tasks });
  return { job: job.id, parts, submitted: tasks, queued };
}
