import { InputError } from '../../core/errors.ts';
import { isMeasuredJson } from '../../io/measured/index.ts';
import { formatOf } from '../../io/mesh/formats.ts';
import { refuseUnreadFormat } from '../../io/mesh/unread.ts';
import type { Files } from '../state/work.ts';

/** `links` is a table to calibrate with. A `companion` means something only to a file that names it. */
export type FileKind = 'scene' | 'mesh' | 'picture' | 'links' | 'measurement' | 'companion';

const SNIFFED_BYTES = 100_000;

/** The start of a file as text, good enough to find ASCII words in, whether it is UTF-8 or UTF-16. */
const startOf = async (file: Blob) => (await file.slice(0, SNIFFED_BYTES).text()).replace(/[\0\ufffd]/g, '');

async function kindOf(name: string, file: Blob): Promise<FileKind | undefined> {
  if (/\.(png|jpe?g|webp|gif|bmp|avif|pdf|pgm|tiff?|heic)$/i.test(name)) return 'picture';
  if (formatOf(name)) return 'mesh';
  if (/\.(mtl|bin)$/i.test(name)) return 'companion';
  if (/\.jsonc?$/i.test(name)) return isMeasuredJson(await startOf(file)) ? 'measurement' : 'scene';
  if (/\.(csv|tsv|txt)$/i.test(name) && /\btx[ _]?x/i.test(await startOf(file))) return 'links';
  return /\.(log|csv|tsv|txt|dat|s\dp|ts|np[yz]|mat|jsonl|ndjson)$/i.test(name) ? 'measurement' : undefined;
}

/** What each file is. One of no known kind is refused, unless it comes with a scene or a mesh, which may name it. */
export async function sortFiles(files: Files): Promise<Record<FileKind, string[]>> {
  const sorted: Record<FileKind, string[]> = {
    scene: [],
    mesh: [],
    picture: [],
    links: [],
    measurement: [],
    companion: [],
  };
  const strangers: string[] = [];
  for (const [name, file] of Object.entries(files)) {
    const kind = await kindOf(name, file);
    (kind ? sorted[kind] : strangers).push(name);
  }
  if (sorted.scene.length + sorted.mesh.length > 0) return sorted;
  if (sorted.companion.length > 0)
    throw new InputError(sorted.companion[0], 'open it together with the mesh that names it.');
  if (strangers.length === 0) return sorted;
  const [name] = strangers;
  refuseUnreadFormat(name, await startOf(files[name]));
  throw new InputError(
    name,
    'this is not a kind of file that Bridgewave opens: scenes (JSON), plans (DXF, PDF, PNG, JPEG, ROS maps), ' +
      'models (IFC, OBJ, PLY, STL, glTF, Mitsuba XML), measurements (LOG, CSV, Touchstone, NumPy, MAT) and zips of them.',
  );
}
