import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import * as z from 'zod/mini';
import { InputError } from '../../core/errors.ts';
import { type Part, partName } from '../../sweep/parts.ts';
import { causeOf, codeOf, Failure } from '../failure.ts';
import { note } from '../terminal.ts';
import type { DatasetFolder } from './folder.ts';
import { readRecords, recordText, writeShared } from './records.ts';

const jobSchema = z.object({
  version: z.literal(1),
  id: z.string().check(z.regex(/^\d+$/)),
  /** Named only where there are several. */
  cluster: z.optional(z.string()),
  /** Counts a dataset's submissions, since job numbers start again now and then. */
  turn: z.int(),
  parts: z.int().check(z.gte(1)),
  tasks: z.array(z.int().check(z.gte(0))),
});

export type Job = z.infer<typeof jobSchema>;

export interface Task extends Part {
  job: string;
  /** Slurm's own word, such as PENDING. Absent once Slurm has forgotten the task. */
  state?: string;
}

const ENDED = /^(BOOT_FAIL|CANCELLED|COMPLETED|DEADLINE|FAILED|NODE_FAIL|OUT_OF_MEMORY|PREEMPTED|TIMEOUT)/;
/** What sbatch says of an option or a value that the user has to change. */
const BAD_OPTION = /invalid|unrecognized|not available|can ?not be satisfied/i;

export const isInQueue = ({ state }: Task): boolean => state !== undefined && !ENDED.test(state);

/** Runs one of Slurm's commands, with no shell between. */
function call(command: string, args: string[], input?: string) {
  // Defaults that users set for their own listings would hide jobs from ours.
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('SQUEUE_')));
  const { error, status, stdout, stderr } = spawnSync(command, args, {
    input,
    env,
    encoding: 'utf8',
    maxBuffer: 2 ** 26,
  });
  if (codeOf(error) === 'ENOENT')
    throw new Failure(`${command} was not found. Run this on a machine that has Slurm.`);
  // A command that refuses its options does not read its input.
  if (error && codeOf(error) !== 'EPIPE') throw new Failure(`${command} did not run: ${causeOf(error)}.`);
  return { failed: status !== 0, output: stdout.trim(), complaint: stderr.trim() };
}

/** Submits a batch script, and gives the job's number. */
export function sbatch(options: string[], script: string): Pick<Job, 'id' | 'cluster'> {
  const { failed, output, complaint } = call('sbatch', ['--parsable', ...options], script);
  if (failed && BAD_OPTION.test(complaint))
    throw new InputError('--slurm', `the job was refused.\n${complaint}`);
  const found = /^(\d+)(?:;(\S+))?$/m.exec(output);
  if (failed || !found) throw new Failure(`sbatch submitted no job.\n${complaint || output}`);
  if (complaint) note(complaint);
  return { id: found[1], cluster: found[2] };
}

/** The state of each task of a job that Slurm still knows. */
function statesOf({ id, cluster }: Job): Map<number, string> {
  const options = ['--noheader', '--array', '--states=all', `--jobs=${id}`, '--format=%K %T'];
  const { failed, output, complaint } = call(
    'squeue',
    cluster ? [...options, `--clusters=${cluster}`] : options,
  );
  if (failed && !/invalid job id/i.test(complaint)) throw new Failure(`squeue failed: ${complaint}`);
  return new Map([...output.matchAll(/^(\d+) (\w+)/gm)].map(([, task, state]) => [Number(task), state]));
}

/** A dataset's jobs, oldest first. */
export async function readJobs(folder: DatasetFolder): Promise<Job[]> {
  return (await readRecords(folder.stateFolder, 'job-', jobSchema)).sort((a, b) => a.turn - b.turn);
}

export const saveJob = (folder: DatasetFolder, job: Job): Promise<void> =>
  writeShared(join(folder.stateFolder, `job-${job.id}.json`), recordText(job));

/** The latest task of each part, as the newest job divides the work. With `ask`, Slurm gives their states. */
export function latestTasks(jobs: Job[], ask = true): Task[] {
  const tasks = new Map<string, Task>();
  for (const job of jobs.filter(({ parts }) => parts === jobs.at(-1)?.parts)) {
    const states = ask ? statesOf(job) : undefined;
    for (const index of job.tasks) {
      const task = { index, of: job.parts, job: job.id, state: states?.get(index) };
      tasks.set(partName(task), task);
    }
  }
  return [...tasks.values()].sort((a, b) => a.index - b.index);
}

export const logFolder = (folder: DatasetFolder): string => join(folder.path, 'logs');
