import { isPicture, isRecord } from '../state/drawable.ts';
import { filesInUse, type Files, type Picture, type Work } from '../state/work.ts';
import { sceneText } from './scene-text.ts';

const FORMAT = 1;
/** The traced picture, and where it lies. The command line has no use for either. */
export const PICTURE_FILES = { image: 'traced-picture.webp', place: 'traced-picture.json' };

/** The files of a work's archive.  */
export function archiveFiles(work: Work): Files {
  const files = { ...filesInUse(work), 'scene.json': new Blob([sceneText(work.scene)]) };
  if (!work.picture) return files;
  const { image, origin, size } = work.picture;
  const place = new Blob([JSON.stringify({ version: FORMAT, origin, size })]);
  return { ...files, [PICTURE_FILES.image]: image, [PICTURE_FILES.place]: place };
}

export async function pictureAmong(files: Files): Promise<Picture | undefined> {
  const [image, text] = [files[PICTURE_FILES.image], files[PICTURE_FILES.place]];
  const place: unknown = text && (await new Response(text).json().catch(() => undefined));
  if (!isRecord(place) || place.version !== FORMAT) return undefined;
  const picture = { image, origin: place.origin, size: place.size };
  return isPicture(picture) ? picture : undefined;
}
