import { join } from 'node:path';
import { grouped } from '../../scene/limits.ts';
import { asRanges, type Part, partName, shardsOf } from '../../sweep/parts.ts';
import { rangeOf } from '../../sweep/shard.ts';
import { Failure } from '../failure.ts';
import { counted, table } from '../format.ts';
import { withProgress } from '../progress.ts';
import { shortName, warn } from '../terminal.ts';
import type { DatasetFolder, ShardState } from './folder.ts';
import { isRunning, readNotes } from './part-notes.ts';
import { latestTasks, logFolder, phaseOf, readJobs, type Task } from './slurm.ts';

const PART_STATES = ['failed', 'unknown', 'held', 'suspended', 'running', 'queued', 'done'] as const;
const MOST_LINES = 20;

/** A part that has been started or submitted, and what is known of its process. */
interface Activity extends Part {
  state: (typeof PART_STATES)[number];
  detail: string;
  job?: string;
}

export interface Status {
  complete: boolean;
  channels: number;
  channelsDone: number;
  shards: Record<ShardState, number[]>;
  parts: { part: string; state: Activity['state']; shards: number; shardsDone: number; detail: string }[];
}

/** The state of every shard, from its checksum. */
export function shardStates(folder: DatasetFolder): Promise<ShardState[]> {
  const { shardCount } = folder.manifest;
  return withProgress(async (show) => {
    const states: ShardState[] = [];
    while (states.length < shardCount) {
      states.push(await folder.stateOf(states.length));
      show(states.length / shardCount, 'checking the shards');
    }
    return states;
  });
}

function activityOf(task: Task, folder: DatasetFolder): Activity {
  const name = `${task.job}_${task.index}`;
  const detail = `Slurm task ${name} ${task.state ?? 'has left the queue'}`;
  const state = phaseOf(task);
  const waitsFor =
    state === 'held'
      ? `scontrol release ${name}`
      : task.state === 'SUSPENDED' && `Slurm, or scontrol resume ${name}`;
  const reason = task.state === 'PENDING' && task.reason && task.reason !== 'None' ? ` (${task.reason})` : '';
  if (state !== 'failed')
    return { ...task, state, detail: `${detail}${reason}${waitsFor ? `, waits for ${waitsFor}` : ''}` };
  return { ...task, state, detail: `${detail}, log ${join(logFolder(folder), `${name}.log`)}` };
}

async function slurmActivities(folder: DatasetFolder): Promise<Activity[]> {
  const jobs = await readJobs(folder);
  try {
    return latestTasks(jobs).map((task) => activityOf(task, folder));
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    warn(error.message);
    return latestTasks(jobs, false).map((task) => ({
      ...task,
      state: 'unknown',
      detail: `Slurm job ${task.job}`,
    }));
  }
}

/** What Slurm says of its tasks, and what the parts' own notes add. */
async function activities(folder: DatasetFolder): Promise<Activity[]> {
  const known = new Map((await slurmActivities(folder)).map((task) => [partName(task), task]));
  for (const note of await readNotes(folder)) {
    const task = known.get(partName(note));
    const running = await isRunning(folder, note);
    if (task && (note.job !== undefined || !running)) {
      if (note.error && note.job === task.job) task.detail += `: ${note.error}`;
      continue;
    }
    const ending = running ? '' : `: ${note.error ?? 'stopped before its end'}`;
    const detail = `process ${note.pid} on ${note.host}${ending}`;
    known.set(partName(note), { ...note, state: running ? 'running' : 'failed', detail });
  }
  return [...known.values()];
}

export async function statusOf(folder: DatasetFolder): Promise<Status> {
  const { channels, shardCount, plan } = folder.manifest;
  // The processes come first, so that one that ends in between is not taken for a failed one.
  const started = await activities(folder);
  const states = await shardStates(folder);
  const shards: Status['shards'] = { done: [], missing: [], damaged: [] };
  states.forEach((state, shard) => shards[state].push(shard));
  const parts = started.map((activity) => {
    const own = shardsOf(activity, shardCount);
    const shardsDone = own.filter((shard) => states[shard] === 'done').length;
    const { state, detail } = shardsDone === own.length ? { state: 'done' as const, detail: '' } : activity;
    return { part: partName(activity), state, shards: own.length, shardsDone, detail };
  });
  const channelsDone = shards.done.reduce(
    (sum, shard) => sum + rangeOf(shard, plan.shardSize, channels).channels,
    0,
  );
  return { complete: shards.done.length === shardCount, channels, channelsDone, shards, parts };
}

function describeParts(parts: Status['parts']): string[] {
  const groups = PART_STATES.map((state) => parts.filter((part) => part.state === state));
  const counts = groups
    .filter(({ length }) => length > 0)
    .map((group) => `${group.length} ${group[0].state}`);
  const open = groups.flat().filter(({ state }) => state !== 'done');
  const rows = open
    .slice(0, MOST_LINES)
    .map(({ part, state, shards, shardsDone, detail }) => [
      part,
      state,
      `${shardsDone} of ${counted(shards, 'shard')}`,
      detail,
    ]);
  if (open.length > MOST_LINES) rows.push(['...']);
  return [`Parts: ${counts.join(', ')}`, table(rows)];
}

export function describeStatus({ complete, channels, channelsDone, shards, parts }: Status): string {
  const total = shards.done.length + shards.missing.length + shards.damaged.length;
  const lines = [
    `${grouped(shards.done.length)} of ${counted(total, 'shard')} done, with ${grouped(channelsDone)} of ${counted(channels, 'channel')}.`,
  ];
  if (complete) return `${lines[0]} The dataset is complete.`;
  if (shards.missing.length > 0) lines.push(`Missing shards: ${shortName(asRanges(shards.missing), 60)}`);
  if (shards.damaged.length > 0) lines.push(`Damaged shards: ${shortName(asRanges(shards.damaged), 60)}`);
  if (parts.length > 0) lines.push(...describeParts(parts));
  const isBusy = parts.some(({ state }) => ['running', 'queued', 'held', 'suspended'].includes(state));
  if (!isBusy || parts.some(({ state }) => state === 'failed')) {
    lines.push('Run the sweep again, with or without --slurm, to make the rest.');
  }
  return lines.filter(Boolean).join('\n');
}
