import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type * as z from 'zod/mini';
import { parseStored } from '../../sweep/manifest.ts';
import { causeOf, codeOf, Failure } from '../failure.ts';
import { writeByRename } from '../files.ts';

const MOST_ATTEMPTS = 5;

/** A missing file is a normal state of a dataset. Any other fault must not pass for one. */
async function ifPresent<T>(path: string, read: (path: string) => Promise<T>): Promise<T | undefined> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await read(path);
    } catch (error) {
      if (codeOf(error) === 'ENOENT') return undefined;
      // On NFS, this is a file that another machine has just replaced.
      if (codeOf(error) === 'ESTALE' && attempt < MOST_ATTEMPTS) continue;
      throw new Failure(`${path}: cannot be read: ${causeOf(error)}.`);
    }
  }
}

export const textOf = (path: string) => ifPresent(path, (file) => readFile(file, 'utf8'));

export const namesIn = async (folder: string) => (await ifPresent(folder, (path) => readdir(path))) ?? [];

export const recordText = (record: object): string => `${JSON.stringify(record, null, 2)}\n`;

/** The records in `folder` whose names start with `prefix`, less any that are damaged. */
export async function readRecords<T>(folder: string, prefix: string, schema: z.ZodMiniType<T>): Promise<T[]> {
  const records: T[] = [];
  for (const name of (await namesIn(folder)).filter((file) => file.startsWith(prefix)).sort()) {
    const record = parseStored(schema, await textOf(join(folder, name)));
    if (record) records.push(record);
  }
  return records;
}

/** `writeByRename` where another process may take the unfinished file for a leftover, and sweep it away. */
export async function writeShared(...args: Parameters<typeof writeByRename>): Promise<void> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await writeByRename(...args);
    } catch (error) {
      if (attempt === MOST_ATTEMPTS || codeOf((error as Error).cause) !== 'ENOENT') throw error;
    }
  }
}
