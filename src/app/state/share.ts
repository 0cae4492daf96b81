import { InputError } from '../../core/errors.ts';
import type { SceneFile } from '../../scene/schema.ts';
import { extrasOf, isDrawable, isRecord } from './drawable.ts';
import type { Files, Work } from './work.ts';

const FORMAT = 1;
const MOST_CHARACTERS = 100_000;
const MOST_UNPACKED_BYTES = 4_000_000;

/** What a link carries: enough to repeat a run. */
export interface Shared extends Pick<Work, 'track'> {
  scene: SceneFile;
  files: Files;
  /** The indices of the transmitter and the receiver on show. */
  link: [number, number];
}

const toBase64 = (bytes: Uint8Array) =>
  btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''))
    .replaceAll('+', '-')
    .replaceAll('/', '_')
    .replaceAll('=', '');

const fromBase64 = (text: string) =>
  new Blob([Uint8Array.from(atob(text.replaceAll('-', '+').replaceAll('_', '/')), (c) => c.charCodeAt(0))]);

const bytesOf = async (contents: Blob | ReadableStream) =>
  new Uint8Array(await new Response(contents).arrayBuffer());

/** A scene without the settings that are about the machine it was on. */
function portable(scene: SceneFile): SceneFile {
  if (!scene.settings) return scene;
  const { backend: _backend, threads: _threads, ...settings } = scene.settings;
  return { ...scene, settings };
}

/** The part of a link from its `#` on. Browsers send that part to no server. */
export async function toFragment({ scene, files, ...rest }: Shared): Promise<string> {
  const tooLarge = new InputError('', 'This scene is too large for a link. Save it, and send the file.');
  const blobs = Object.entries(files);
  if (blobs.reduce((sum, [, blob]) => sum + blob.size, 0) > MOST_UNPACKED_BYTES / 8) throw tooLarge;
  const encoded = await Promise.all(blobs.map(async ([name, blob]) => [name, toBase64(await bytesOf(blob))]));
  const json = new Blob([
    JSON.stringify({ scene: portable(scene), files: Object.fromEntries(encoded), ...rest }),
  ]);
  if (json.size > MOST_UNPACKED_BYTES) throw tooLarge;
  const packed = toBase64(await bytesOf(json.stream().pipeThrough(new CompressionStream('deflate'))));
  if (packed.length > MOST_CHARACTERS) throw tooLarge;
  return `#scene=${FORMAT}.${packed}`;
}

export const isShareFragment = (fragment: string): boolean => fragment.startsWith('#scene');

async function unpack(packed: string): Promise<unknown> {
  let size = 0;
  const limit = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, stream) {
      if ((size += chunk.length) > MOST_UNPACKED_BYTES) throw new RangeError('too large');
      stream.enqueue(chunk);
    },
  });
  const stream = fromBase64(packed).stream().pipeThrough(new DecompressionStream('deflate'));
  return new Response(stream.pipeThrough(limit)).json();
}

export async function fromFragment(fragment: string): Promise<Shared> {
  const [, format, packed = ''] = /^#scene=(\d+)\.([\w-]*)/.exec(fragment) ?? [];
  if (Number(format) > FORMAT) throw new InputError('', 'This link was made by a newer Bridgewave.');
  try {
    const shared = Number(format) === FORMAT && packed.length <= MOST_CHARACTERS && (await unpack(packed));
    if (!isRecord(shared) || !isDrawable(shared.scene)) throw new TypeError('not a scene');
    const files = Object.entries(shared.files ?? {}).map(([name, text]) => [name, fromBase64(text)]);
    const [tx = 0, rx = 0] = (shared.link as unknown[]).map((index) =>
      Math.max(0, Math.floor(Number(index)) || 0),
    );
    const extras = extrasOf({ track: shared.track });
    return { scene: portable(shared.scene), files: Object.fromEntries(files), link: [tx, rx], ...extras };
  } catch {
    throw new InputError('', 'This link is damaged, perhaps cut short when it was copied.');
  }
}
