import { createStore, del, set, values } from 'idb-keyval';
import { isRecord } from './drawable.ts';
import { notify } from './notices.ts';
import { MOST_OVERLAYS, overlays, type Overlay } from './overlays.ts';
import { seriesColour } from '../plots/spec.ts';

const FORMAT = 1;

const isOverlay = (value: unknown): value is Overlay =>
  isRecord(value) &&
  value.format === FORMAT &&
  typeof value.label === 'string' &&
  [value.stats, value.basis].every(isRecord) &&
  isRecord(value.pdp) &&
  Array.isArray(value.pdp.power);

/** Brings back the pins and measurements, and stores each change. Each has a record, so tabs do not undo each other. */
export async function keepOverlays(): Promise<void> {
  const database = createStore('bridgewave-overlays', 'overlays');
  const records: unknown[] = await values(database).catch(() => []);
  let stored = records
    .filter(isOverlay)
    .sort((a, b) => a.addedAt - b.addedAt)
    .slice(-MOST_OVERLAYS)
    .map((overlay, i) => ({ ...overlay, colour: seriesColour(i + 1) }));
  overlays.set({ list: stored });
  overlays.subscribe(() => {
    const [before, now] = [stored, overlays.state.list];
    stored = now;
    Promise.all([
      ...before.filter((each) => !now.includes(each)).map(({ id }) => del(id, database)),
      ...now
        .filter((each) => !before.includes(each))
        .map((each) => set(each.id, { ...each, format: FORMAT }, database)),
    ]).catch(() =>
      notify("This browser's store cannot be written, so the overlays will not survive a reload."),
    );
  });
}
