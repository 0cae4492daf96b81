import { engine } from '../engine/client.ts';
import type { ExportChoice } from '../engine/exports.ts';
import { currentJob } from '../state/channel.ts';
import { currentScene, editor } from '../state/editor.ts';
import { notify } from '../state/notices.ts';
import { trackCall } from '../state/tasks.ts';
import { filesInUse, type Work } from '../state/work.ts';
import { fileStem } from '../ui/format.ts';
import { archiveFiles } from './archive.ts';
import { sceneText } from './scene-text.ts';
import type { Table } from './shown-tables.ts';
import { download } from './transfer.ts';

export const hasAttachments = (work: Work): boolean =>
  Boolean(work.picture ?? work.track) || Object.keys(filesInUse(work)).length > 0;

export async function saveArchive(): Promise<void> {
  const work = editor.present;
  const archive = await trackCall('Packing', ({ signal }) =>
    engine.packArchive(archiveFiles(work), { signal }),
  );
  download(`${fileStem(work.scene.name)}.zip`, archive);
}

export function saveScene(): void {
  download(`${fileStem(currentScene().name)}.json`, sceneText(currentScene()));
  if (!hasAttachments(editor.present)) return;
  const action = { label: 'Save them too', run: saveArchive };
  notify('A scene file does not hold its meshes, gain tables, traced picture or track.', 'info', action);
}

export async function exportChannel(choice: ExportChoice, allLinks: boolean): Promise<void> {
  const name = `${fileStem(currentScene().name)}-${choice.table ?? 'result'}${choice.extension}`;
  download(
    name,
    await trackCall('Exporting', (call) =>
      engine.exportChannel({ job: currentJob(), choice, allLinks }, call),
    ),
  );
}

export async function saveTable(kind: string, table: Table): Promise<void> {
  download(`${fileStem(currentScene().name)}-${kind}.csv`, await engine.encodeTable(table));
}
