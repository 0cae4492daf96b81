import { execFileSync } from 'node:child_process';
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

export const peakMb = (): number => (process.resourceUsage().maxRSS * 1024) / 1e6;

/** Runs this program again with a word and a JSON argument, and gives the JSON that it prints. */
export const inNewProcess = (word: string, argument: unknown): unknown =>
  JSON.parse(
    execFileSync(process.execPath, [process.argv[1], word, JSON.stringify(argument)], {
      encoding: 'utf8',
      maxBuffer: 2 ** 28,
    }),
  );

/** The processor's time for some work, over all threads. */
export async function processorMs(work: () => Promise<unknown>): Promise<number> {
  const before = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

/** How wide each kernel's dispatches were. */
export function kernelTable(dispatches: { label: string; workgroups: number }[]): string {
  const rows = [...new Set(dispatches.map(({ label }) => label))].map((kernel) => {
    const sizes = dispatches.filter(({ label }) => label === kernel).map(({ workgroups }) => workgroups);
    const sum = (some: number[]) => some.reduce((total, size) => total + size, 0);
    const inLarge = sum(sizes.filter((size) => size >= 2048)) / sum(sizes);
    return [kernel, sizes.length, Math.max(...sizes), `${figure(100 * inLarge)}%`];
  });
  return table(
    ['Kernel', 'Dispatches', 'Most workgroups', 'Workgroups in dispatches of 2,048 or more'],
    rows,
  );
}
