import { unzipSync, zipSync } from 'fflate';
import { InputError } from '../../core/errors.ts';
import { checkLimit, LIMITS } from '../../scene/limits.ts';
import type { Files } from '../state/work.ts';

const bytesOf = async (blob: Blob) => new Uint8Array(await blob.arrayBuffer());

export async function packArchive(files: Files): Promise<Uint8Array> {
  const entries = Object.entries(files).map(async ([name, blob]) => [name, await bytesOf(blob)]);
  return zipSync(Object.fromEntries(await Promise.all(entries)), { level: 1 });
}

/** The files in a zip archive, by their paths in it. */
export async function unpackArchive(archive: File): Promise<Files> {
  checkLimit(archive.size, LIMITS.meshBytes, 'bytes', archive.name);
  let total = 0;
  const filter = ({ name, originalSize }: { name: string; originalSize: number }) => {
    checkLimit((total += originalSize), LIMITS.meshBytes, 'unpacked bytes', archive.name);
    return !/\/$|^__MACOSX\/|(^|\/)\./.test(name);
  };
  try {
    const entries = Object.entries(unzipSync(await bytesOf(archive), { filter }));
    return Object.fromEntries(entries.map(([name, bytes]) => [name, new Blob([bytes as BlobPart])]));
  } catch (error) {
    throw error instanceof InputError
      ? error
      : new InputError(archive.name, 'is damaged, or is not a zip archive.');
  }
}
