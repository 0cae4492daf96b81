import { expect, test } from 'vitest';
import { isInQueue, phaseOf } from '../../src/cli/sweep/slurm.ts';

// The states are those of squeue's manual. test/sweep/array.slurm.js has those that one node can show.
test.each([
  ['RUNNING', 'None', 'running'],
  ['PENDING', 'Resources', 'queued'],
  ['REQUEUED', 'None', 'queued'],
  ['PENDING', 'JobHeldAdmin', 'held'],
  ['PENDING', 'launch failed requeued held', 'held'],
  ['REQUEUE_HOLD', 'None', 'held'],
  ['RESV_DEL_HOLD', 'None', 'held'],
  ['SPECIAL_EXIT', 'None', 'held'],
  ['SUSPENDED', 'None', 'suspended'],
  ['STOPPED', 'None', 'suspended'],
  ['REVOKED', 'None', 'failed'],
  [undefined, undefined, 'failed'],
  ['NOT_YET_INVENTED', 'None', 'unknown'],
])('%s (%s) is %s, and only what has failed is submitted again', (state, reason, phase) =>
  expect([phaseOf({ state, reason }), isInQueue({ state, reason })]).toEqual([phase, phase !== 'failed']),
);
