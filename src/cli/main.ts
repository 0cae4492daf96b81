#!/usr/bin/env node
import { reportFailure } from './failure.ts';
import { buildProgram } from './program.ts';
import { flush } from './terminal.ts';

async function main(): Promise<void> {
  const status = await buildProgram()
    .parseAsync()
    .then(() => 0, reportFailure);
  await flush();
  // An open GPU device, or work left over from a failed run, would keep the process alive.
  process.exit(status);
}

// Running out of things to wait for before the end is a failure.
process.exitCode = 1;
// Not awaited: a lazily loaded chunk that imports from this one would wait for it for ever.
void main();
