import { createStore, del, entries, get, update, type UseStore } from 'idb-keyval';
import { isDrawable, isPicture, isRecord } from './drawable.ts';
import { filesInUse, titleOf, type Work } from './work.ts';

const FORMAT = 1;

/** A stored scene, as the list of them shows it. */
export interface Stored {
  id: string;
  title: string;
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

/** When each record was saved, as far as this page knows. Another tab may know better. */
const lastSaved = new Map<string, unknown>();

export async function readWork(id: string): Promise<Work | undefined> {
  const record: unknown = await get(id, works());
  if (record === undefined) return undefined;
  if (!isRecord(record) || record.format !== FORMAT) throw new UnreadableWork(record);
  const { scene, files, picture, savedAt } = record;
  const hasFiles = isRecord(files) && Object.values(files).every((file) => file instanceof Blob);
  if (!isDrawable(scene) || !hasFiles) throw new UnreadableWork(record);
  lastSaved.set(id, savedAt);
  return { id, scene, files: files as Work['files'], picture: isPicture(picture) ? picture : undefined };
}

/** Stores the work, unless another tab has changed it since this one read it: then the answer is false. */
export async function writeWork(work: Work): Promise<boolean> {
  const { id, scene, picture } = work;
  const record = { format: FORMAT, savedAt: Date.now(), scene, files: filesInUse(work), picture };
  let ours = true;
  const replace = (old: unknown) => {
    ours = old === undefined || (isRecord(old) && old.savedAt === lastSaved.get(id));
    return ours ? record : old;
  };
  await update(id, replace, works());
  if (ours) lastSaved.set(id, record.savedAt);
  return ours;
}

export const deleteWork = (id: string): Promise<void> => del(id, works());

/** The stored scenes, newest first. */
export async function listWorks(): Promise<Stored[]> {
  const records = await entries<string, unknown>(works());
  return records
    .map(([id, record]) =>
      isRecord(record) && isDrawable(record.scene)
        ? { id, title: titleOf(record.scene), savedAt: Number(record.savedAt) || 0 }
        : { id, title: 'Damaged scene', savedAt: 0 },
    )
    .sort((a, b) => b.savedAt - a.savedAt);
}
