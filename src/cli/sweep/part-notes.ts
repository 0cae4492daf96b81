import { rm, utimes } from 'node:fs/promises';
import { hostname } from 'node:os';
import { join } from 'node:path';
import * as z from 'zod/mini';
import { messageOf } from '../../core/errors.ts';
import type { Part } from '../../sweep/parts.ts';
import { codeOf } from '../failure.ts';
import { statOf } from '../files.ts';
import type { DatasetFolder } from './folder.ts';
import { readRecords, recordText, writeShared } from './records.ts';

const HEARTBEAT_MS = 20_000;
/** A part whose note is older than this has died. It allows for clocks that differ, and for cached attributes. */
const SILENCE_MS = 180_000;

const noteSchema = z.object({
  version: z.literal(1),
  index: z.int().check(z.gte(0)),
  of: z.int().check(z.gte(1)),
  host: z.string(),
  pid: z.int().check(z.gte(1)),
  /** The Slurm array that the part is a task of. */
  job: z.optional(z.string()),
  error: z.optional(z.string()),
});

export type PartNote = z.infer<typeof noteSchema>;

const pathOf = (folder: DatasetFolder, { index, of }: Part) =>
  join(folder.stateFolder, `part-${index}-of-${of}.json`);

/** Does a part's work under a note that tells `--status` of it. The note stays if the work fails or is killed. */
export async function withNote<T>(folder: DatasetFolder, part: Part, work: () => Promise<T>): Promise<T> {
  const path = pathOf(folder, part);
  const note: PartNote = {
    version: 1,
    ...part,
    host: hostname(),
    pid: process.pid,
    job: process.env.SLURM_ARRAY_JOB_ID,
  };
  await writeShared(path, recordText(note));
  const heartbeat = setInterval(
    () => void utimes(path, new Date(), new Date()).catch(() => {}),
    HEARTBEAT_MS,
  ).unref();
  try {
    const outcome = await work();
    await rm(path, { force: true });
    return outcome;
  } catch (error) {
    // On a full disk this may fail too, and the first error is the one to tell.
    await writeShared(path, recordText({ ...note, error: messageOf(error) })).catch(() => {});
    throw error;
  } finally {
    clearInterval(heartbeat);
  }
}

function exists(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

export async function isRunning(folder: DatasetFolder, note: PartNote): Promise<boolean> {
  const touchedMs = (await statOf(pathOf(folder, note)))?.mtimeMs ?? 0;
  if (note.error !== undefined || Date.now() - touchedMs > SILENCE_MS) return false;
  return note.host !== hostname() || exists(note.pid);
}

export const readNotes = (folder: DatasetFolder): Promise<PartNote[]> =>
  readRecords(folder.stateFolder, 'part-', noteSchema);
