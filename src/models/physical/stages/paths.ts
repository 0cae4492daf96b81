// The buffer of paths, which holds candidates and what solving them found.
import { Records } from '../../../backends/records.ts';
import { Path, Paths, Ports } from '../layouts.ts';
import { WORD_BYTES, type Session } from './setup.ts';

export const PATHS_START = Paths.fields.items.word * WORD_BYTES;

/** Makes room for `capacity` candidates, with those of `given` first. */
export function clearPaths(
  session: Session,
  capacity: number,
  blocks: number,
  given = new Uint8Array(),
): void {
  const header = new Records(Paths, 1).set(0, { count: given.length / Path.bytes });
  session.tell({ pathCapacity: capacity });
  session.device.put(
    'paths',
    [new Uint8Array(header.buffer, 0, PATHS_START), given],
    PATHS_START + capacity * Path.bytes,
  );
  session.device.put('amplitudes', [], capacity * blocks * Ports.bytes);
}

/** How many candidates were found, from the start of the buffer. They all had room if that is within its capacity. */
export const countIn = (header: ArrayBuffer): number => new Uint32Array(header)[Paths.fields.count.word];

/** The records that `keeps` picks, end to end. */
export function pickPaths(
  buffer: ArrayBuffer,
  start: number,
  keeps: (index: number) => boolean,
): Uint8Array<ArrayBuffer> {
  const all = new Uint8Array(buffer, start);
  const picked = new Uint8Array(all.length);
  let bytes = 0;
  for (let at = 0; at < all.length; at += Path.bytes) {
    if (!keeps(at / Path.bytes)) continue;
    picked.set(all.subarray(at, at + Path.bytes), bytes);
    bytes += Path.bytes;
  }
  return picked.slice(0, bytes);
}
