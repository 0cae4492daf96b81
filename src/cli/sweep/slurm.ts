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
  /** Why it waits, such as JobHeldUser. */
  reason?: string;
}

/** What Slurm's states mean for a part. A task that has ended and left shards undone has failed, whatever its status. */
const PHASES = {
  failed:
    /^(BOOT_FAIL|CANCELLED|COMPLETED|DEADLINE|FAILED|NODE_FAIL|OUT_OF_MEMORY|PREEMPTED|REVOKED|TIMEOUT)/,
  held: /^(REQUEUE_HOLD|RESV_DEL_HOLD|SPECIAL_EXIT)$/,
  suspended: /^(STOPPED|SUSPENDED)$/,
  queued: /^(CONFIGURING|PENDING|REQUEUED|REQUEUE_FED)$/,
  running: /^(COMPLETING|RESIZING|RUNNING|SIGNALING|STAGE_OUT)$/,
};
/** What sbatch says of an option or a value that the user has to change. */
const BAD_OPTION = /invalid|unrecognized|not available|can ?not be satisfied/i;

export function phaseOf({ state, reason = '' }: Task): keyof typeof PHASES | 'unknown' {
  if (state === undefined) return 'failed';
  // A hold shows only in the reason, as in JobHeldAdmin or "launch failed requeued held".
  if (state === 'PENDING' && /held|hold/i.test(reason)) return 'held';
  return (
    (Object.keys(PHASES) as (keyof typeof PHASES)[]).find((phase) => PHASES[phase].test(state)) ?? 'unknown'
  );
}

export const isInQueue = (task: Task): boolean => phaseOf(task) !== 'failed';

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

/** The most parts that one array may have here, if Slurm will say. */
function mostParts(): number | undefined {
  try {
    const { output } = call('scontrol', ['show', 'config']);
    const limits = [...output.matchAll(/(?:^MaxArraySize\s*= |\bmax_array_tasks=)(\d+)/gm)].map(([, limit]) =>
      Number(limit),
    );
    return limits.length > 0 ? Math.min(...limits) : undefined;
  } catch (error) {
    if (error instanceof Failure) return undefined;
    throw error;
  }
}

/** sbatch says only that the array is invalid. */
function refuseLargeArray(parts: number): void {
  const most = mostParts();
  if (most === 0) throw new InputError('--slurm', 'this cluster takes no job arrays: its MaxArraySize is 0.');
  if (most !== undefined && parts <= most) return;
  const advice = most === undefined ? 'Give fewer with --parts' : `Give --parts ${most} or fewer`;
  throw new InputError(
    '--parts',
    `${parts} parts are more than this cluster's MaxArraySize lets one job array have. ${advice}; each then makes more shards.`,
  );
}

/** Submits a batch script as an array of some of `parts` tasks, and gives the job's number. */
export function sbatch(options: string[], script: string, parts: number): Pick<Job, 'id' | 'cluster'> {
  const { failed, output, complaint } = call('sbatch', ['--parsable', ...options], script);
  if (failed && /job array specification/i.test(complaint)) refuseLargeArray(parts);
  if (failed && BAD_OPTION.test(complaint))
    throw new InputError('--slurm', `the job was refused.\n${complaint}`);
  const found = /^(\d+)(?:;(\S+))?$/m.exec(output);
  if (failed || !found) throw new Failure(`sbatch submitted no job.\n${complaint || output}`);
  if (complaint) note(complaint);
  return { id: found[1], cluster: found[2] };
}

/** The state of each task of a job that Slurm still knows. */
function statesOf({ id, cluster }: Job): Map<number, Pick<Task, 'state' | 'reason'>> {
  const options = ['--noheader', '--array', '--states=all', `--jobs=${id}`, '--format=%K %T %r'];
  const { failed, output, complaint } = call(
    'squeue',
    cluster ? [...options, `--clusters=${cluster}`] : options,
  );
  if (failed && !/invalid job id/i.test(complaint)) throw new Failure(`squeue failed: ${complaint}`);
  return new Map(
    [...output.matchAll(/^(\d+) (\w+) ?(.*)/gm)].map(([, task, state, reason]) => [
      Number(task),
      { state, reason },
    ]),
  );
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
      const task = { index, of: job.parts, job: job.id, ...states?.get(index) };
      tasks.set(partName(task), task);
    }
  }
  return [...tasks.values()].sort((a, b) => a.index - b.index);
}

export const logFolder = (folder: DatasetFolder): string => join(folder.path, 'logs');
