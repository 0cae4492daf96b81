const MOST_WARNINGS = 20;

/** Control characters but the line feed, and the marks that reorder text. */
const UNSAFE = /(?!\n)[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

const escaped = (letter: string) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** Text that cannot move the cursor or change the terminal's state. */
export const harmless = (text: string): string => text.replace(UNSAFE, escaped);

/** A user's name for something, on one line and of a length that suits a table. */
export function shortName(name: string, most = 40): string {
  const letters = Array.from(harmless(name).replaceAll('\n', escaped));
  return letters.length > most ? `${letters.slice(0, most - 1).join('')}…` : letters.join('');
}

// A failed write is reported through its callback. With no listener it would be thrown as well.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});

/** Writes to standard output as it is, and waits until the reader has taken it. */
export function writeOut(content: string | Uint8Array): Promise<void> {
  return new Promise((resolve, reject) =>
    process.stdout.write(content, (error) => (error ? reject(error) : resolve())),
  );
}

/** Prints text for people on standard output. */
export const print = (text: string): Promise<void> => writeOut(`${harmless(text.trimEnd())}\n`);

/** An object as a line of JSON. Its lists go an item at a time, since the whole may not fit in one string. */
export function* jsonPieces(value: object): Generator<string> {
  let pending = '{';
  const fields = Object.entries(value).filter(([, field]) => field !== undefined);
  for (const [i, [name, field]] of fields.entries()) {
    pending += `${i > 0 ? ',' : ''}${JSON.stringify(name)}:`;
    if (!Array.isArray(field)) {
      pending += JSON.stringify(field);
      continue;
    }
    pending += '[';
    for (const [j, item] of field.entries()) {
      pending += `${j > 0 ? ',' : ''}${JSON.stringify(item ?? null)}`;
      if (pending.length < 2 ** 16) continue;
      yield pending;
      pending = '';
    }
    pending += ']';
  }
  yield `${pending}}\n`;
}

export async function printJson(value: object): Promise<void> {
  for (const piece of jsonPieces(value)) await writeOut(piece);
}

/** Tells the user something on standard error. */
export const note = (text: string): void => void process.stderr.write(`${harmless(text)}\n`);

export const warn = (message: string): void => note(`warning: ${message}`);

/** Prints a run's warnings, of which thousands of links may each have one, less those that were `told` before it. */
export function warnAll(all: readonly string[], told: readonly string[] = []): void {
  const warnings = all.filter((message) => !told.includes(message));
  warnings.slice(0, MOST_WARNINGS).forEach(warn);
  if (warnings.length > MOST_WARNINGS) warn(`and ${warnings.length - MOST_WARNINGS} more.`);
}

/** Waits until all that was written has left the process. */
export async function flush(): Promise<void> {
  for (const stream of [process.stdout, process.stderr]) {
    if (stream.writableLength > 0) await new Promise((resolve) => stream.write('', resolve));
  }
}
