import { createStore, del, entries, get, update, type UseStore } from 'idb-keyval';
import { extrasOf, isDrawable, isRecord } from './drawable.ts';
import { filesInUse, workTitle, type Work } from './work.ts';

const FORMAT = 1;

/** A stored scene, as the list of them shows it. */
export interface Stored {
  id: string;
  title: string;
  /** 0 if it is damaged, or could not be stored. */
  savedAt: number;
}

/** A record that cannot be opened. It is left as it is, and `text` is what can be rescued of it. */
export class UnreadableWork extends Error {
  readonly text: string;

  constructor(record: unknown) {
    const newer = isRecord(record) && Number(record.format) > FORMAT;
    const cause = newer ? 'was saved by a newer Bridgewave' : 'is damaged';
    super(`The scene stored in this browser ${cause}, so it was not opened. It has been left as it is.`);
    this.text = JSON.stringify(isRecord(record) ? (record.scene ?? record) : record, null, 2);
  }
}

let database: UseStore | undefined;
const works = () => (database ??= createStore('bridgewave', 'works'));

/** What each record held when this page last read or wrote it. Another tab may know better. */
const known = new Map<string, { savedAt: unknown; work: Work }>();

export const lastStored = (id: string): Work | undefined => known.get(id)?.work;

/** The stored work. If no other tab has changed it, it is the very object that this page stored. */
export async function readWork(id: string): Promise<Work | undefined> {
  const record: unknown = await get(id, works());
  if (record === undefined) return undefined;
  if (!isRecord(record) || record.format !== FORMAT) throw new UnreadableWork(record);
  const { scene, files, savedAt } = record;
  const hasFiles = isRecord(files) && Object.values(files).every((file) => file instanceof Blob);
  if (!isDrawable(scene) || !hasFiles) throw new UnreadableWork(record);
  if (!known.has(id) || known.get(id)!.savedAt !== savedAt)
    known.set(id, { savedAt, work: { id, scene, files: files as Work['files'], ...extrasOf(record) } });
  return lastStored(id);
}

/** Stores the work, unless another tab has changed it since this one read it: then the answer is false. */
export async function writeWork(work: Work): Promise<boolean> {
  const { id, example: _, ...kept } = work;
  const before = known.get(id)?.savedAt;
  // The time also tells one version from the next, so it has to move on even within a millisecond.
  const savedAt = Math.max(Date.now(), (Number(before) || 0) + 1);
  let ours = true;
  const replace = (old: unknown) => {
    ours = old === undefined || (isRecord(old) && old.savedAt === before);
    return ours ? { format: FORMAT, savedAt, ...kept, files: filesInUse(work) } : old;
  };
  await update(id, replace, works());
  if (ours) known.set(id, { savedAt, work });
  return ours;
}

export async function deleteWork(id: string): Promise<void> {
  await del(id, works());
  known.delete(id);
}

/** The stored scenes, newest first. */
export async function listWorks(): Promise<Stored[]> {
  const records = await entries<string, unknown>(works());
  return records
    .map(([id, record]) =>
      isRecord(record) && isDrawable(record.scene)
        ? {
            id,
            title: workTitle({ scene: record.scene, ...extrasOf(record) }),
            savedAt: Number(record.savedAt) || 0,
          }
        : { id, title: 'Damaged scene', savedAt: 0 },
    )
    .sort((a, b) => b.savedAt - a.savedAt);
}
