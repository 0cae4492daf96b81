import { cpus } from 'node:os';

export const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

/** How long each of `runs` calls takes, in ms, after `warmUps` that are not timed. */
export async function timesOf(work: (run: number) => unknown, runs: number, warmUps = 1): Promise<number[]> {
  const times: number[] = [];
  for (let run = -warmUps; run < runs; run++) {
    const began = performance.now();
    await work(run);
    if (run >= 0) times.push(performance.now() - began);
  }
  return times;
}

/** Three significant digits, with commas in large numbers. */
export const figure = (value: number): string => value.toLocaleString('en', { maximumSignificantDigits: 3 });

export function table(header: string[], rows: (string | number)[][]): string {
  const cells = rows.map((row) => row.map((cell) => (typeof cell === 'number' ? figure(cell) : cell)));
  return [header, header.map(() => '---'), ...cells].map((row) => `| ${row.join(' | ')} |`).join('\n');
}

export const machine = (): string => `${cpus()[0].model}, ${cpus().length} cores, Node ${process.version}`;
