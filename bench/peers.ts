// Bridgewave's CPU backend beside its peers, one at a time on the same cores:
//   npm run bench:peers -- [sionna] [map] [rays] [scaling]
// It writes its tables and its plot to bench/out. docs/performance.md gives the method.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { machine } from './report.ts';
import { runTrial } from './peers/trial.ts';

const OUT = 'bench/out';

/** Loaded when asked for, so that a trial's cold start and memory do not include the peers. */
const PARTS: Record<string, () => Promise<string>> = {
  sionna: async () => (await import('./peers/whole-job.ts')).wholeJob(OUT),
  map: async () => (await import('./peers/whole-job.ts')).wholeMap(OUT),
  rays: async () => (await import('./peers/rays.ts')).rayRates(OUT),
  scaling: async () => (await import('./peers/scaling.ts')).scaling(),
};

async function main(args: string[]): Promise<void> {
  if (args[0] === 'trial') return console.log(JSON.stringify(await runTrial(JSON.parse(args[1]))));
  if (!args.every((name) => name in PARTS)) {
    console.error(`The parts are ${Object.keys(PARTS).join(', ')}.`);
    process.exit(2);
  }
  mkdirSync(OUT, { recursive: true });
  const sections = [machine()];
  console.log(sections[0]);
  for (const name of args.length > 0 ? args : Object.keys(PARTS)) {
    console.error(`Measuring ${name}...`);
    sections.push(await PARTS[name]());
    console.log(`\n${sections.at(-1)}\n`);
  }
  writeFileSync(join(OUT, 'peers.md'), `${sections.join('\n\n')}\n`);
}

void main(process.argv.slice(2));
