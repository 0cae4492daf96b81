import { extrasOf, isRecord } from '../state/drawable.ts';
import { filesInUse, type Files, type Work } from '../state/work.ts';
import { sceneText } from './scene-text.ts';

const FORMAT = 1;
/** The traced picture, where it lies, and what else the app keeps. The command line has no use for any of them. */
export const APP_FILES = { image: 'traced-picture.webp', place: 'traced-picture.json', extras: 'app.json' };

const versioned = (fields: object) => new Blob([JSON.stringify({ version: FORMAT, ...fields })]);

/** The files of a work's archive.  */
export function archiveFiles(work: Work): Files {
  const { scene, picture, track } = work;
  const files: Files = { ...filesInUse(work), 'scene.json': new Blob([sceneText(scene)]) };
  if (track) files[APP_FILES.extras] = versioned({ track });
  if (!picture) return files;
  const { image, origin, size, crop } = picture;
  return { ...files, [APP_FILES.image]: image, [APP_FILES.place]: versioned({ origin, size, crop }) };
}

async function fieldsOf(file: Blob | undefined) {
  const fields: unknown = file && (await new Response(file).json().catch(() => undefined));
  return isRecord(fields) && fields.version === FORMAT ? fields : {};
}

export async function extrasAmong(files: Files): Promise<Partial<Work>> {
  const { version: _, ...place } = await fieldsOf(files[APP_FILES.place]);
  const picture = { ...place, image: files[APP_FILES.image] };
  return extrasOf({ ...(await fieldsOf(files[APP_FILES.extras])), picture });
}
