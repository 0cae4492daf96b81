import { InputError } from '../core/errors.ts';
import { quoted } from '../core/messages.ts';
import { suggestion } from '../core/suggest.ts';

/** The number that was typed after a flag. */
export function numberOf(flag: string, text: string, least: number, most: number, whole = false): number {
  const value = text.trim() === '' ? NaN : Number(text);
  if (value >= least && value <= most && (!whole || Number.isInteger(value))) return value;
  throw new InputError(
    flag,
    `must be a ${whole ? 'whole ' : ''}number from ${least} to ${most}, not ${quoted(text)}.`,
  );
}

/** The choice that was typed after a flag, if the flag was given. */
export function choiceOf<T extends string>(flag: string, text: string | undefined, choices: readonly T[]) {
  if (text === undefined || choices.includes(text as T)) return text as T | undefined;
  throw new InputError(
    flag,
    `must be one of ${choices.join(', ')}, not ${quoted(text)}.${suggestion(text, choices)}`,
  );
}
