import { InputError, messageOf } from '../core/errors.ts';
import { quoted } from '../core/messages.ts';
import { checkLimit, LIMITS } from '../scene/limits.ts';
import type { ReadFile } from '../scene/types.ts';

/** A scheme of two letters or more, since `C:` is a drive; or the two slashes that start a network path. */
const REMOTE = /^\s*([a-z][a-z\d+.-]+:[/\\]|(data|blob|file|https?):|[/\\]{2})/i;
const ABSOLUTE = /^(\/|[a-z]:\/)/i;

/** Reads a file that a scene or a mesh names at `place`. A path is relative to `beside`, the file that names it. */
export async function readNamedFile(
  written: string,
  place: () => string,
  readFile: ReadFile | undefined,
  beside = '',
): Promise<{ fileName: string; bytes: Uint8Array }> {
  if (REMOTE.test(written)) {
    throw new InputError(
      place(),
      `${quoted(written)} is a URL or a network path, which is never fetched. Name a local copy.`,
    );
  }
  const path = written.replaceAll('\\', '/').replace(/^(\.\/+)+/, '');
  const fileName = ABSOLUTE.test(path) ? path : beside.slice(0, beside.lastIndexOf('/') + 1) + path;
  if (!readFile) throw new InputError(place(), `reading ${quoted(fileName)} needs the "readFile" option.`);
  let bytes: Uint8Array;
  try {
    bytes = await readFile(fileName);
  } catch (error) {
    if (error instanceof Error && error.name === 'AbortError') throw error;
    const isMissing = (error as { code?: string } | undefined)?.code === 'ENOENT';
    const cause = isMissing ? 'there is no such file.' : messageOf(error);
    throw new InputError(place(), error instanceof InputError ? cause : `cannot read ${fileName}: ${cause}`);
  }
  if (bytes.length === 0) throw new InputError(fileName, 'is empty.');
  checkLimit(bytes.length, LIMITS.meshBytes, 'bytes', fileName);
  return { fileName, bytes };
}
