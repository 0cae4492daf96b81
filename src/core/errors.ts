/** Bad input: something that the user can mend. The command line exits with status 2 on it. */
export class InputError extends Error {
  override readonly name = 'InputError';
  /** Where the fault is, such as `room.json:12:5 objects[2].max` or `--max-order`. */
  readonly place: string;
  /** What is wrong there, and how to mend it. */
  readonly reason: string;

  constructor(place: string, reason: string) {
    super(place ? `${place}: ${reason}` : reason);
    this.place = place;
    this.reason = reason;
  }
}

/** A backend that is missing here, or whose device failed. With `auto`, the CPU takes over. */
export class BackendError extends Error {
  override readonly name = 'BackendError';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
