import { CommanderError } from 'commander';
import { BackendError, InputError, messageOf } from '../core/errors.ts';
import { note } from './terminal.ts';

/** A failure that is neither bad input nor a bug, such as a full disk. It exits with status 1. */
export class Failure extends Error {
  override readonly name = 'Failure';
}

const CAUSES: Record<string, string> = {
  EACCES: 'permission is denied',
  EDQUOT: 'the disk quota is used up',
  EEXIST: 'a file of that name is in the way',
  EFBIG: 'the file is larger than the system allows',
  EISDIR: 'it is a folder',
  ENAMETOOLONG: 'the name is too long',
  ENOENT: 'there is no such file or folder',
  ENOSPC: 'the disk is full',
  ENOTDIR: 'a part of the path is not a folder',
  EPERM: 'permission is denied',
  EROFS: 'the file system is read-only',
};

/** The code of an error from the operating system, such as `ENOENT`. */
export const codeOf = (error: unknown): string => String((error as NodeJS.ErrnoException)?.code ?? '');

/** Why a call to the operating system failed, in words. */
export const causeOf = (error: unknown): string => CAUSES[codeOf(error)] ?? messageOf(error);

/** Tells the user what went wrong, and gives the exit status. */
export function reportFailure(error: unknown): number {
  // Commander has printed its own message, or the help that was asked for.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  // The reader, such as `head`, has all that it wants.
  if (codeOf(error) === 'EPIPE') return 0;
  const isBug =
    error instanceof Error &&
    !('syscall' in error) &&
    ![InputError, BackendError, Failure].some((kind) => error instanceof kind);
  note(`error: ${isBug ? error.stack : messageOf(error)}`);
  return error instanceof InputError ? 2 : 1;
}
