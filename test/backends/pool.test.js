import { expect, test } from 'vitest';
import { Pool } from '../../src/backends/cpu/pool.ts';
import script from './tasks.js?script';

test('a task may be async, and its failure leaves the worker fit for the next', async () => {
  const pool = await Pool.open(1, script);
  const outcomes = await Promise.allSettled([1, -1, 3].map((value) => pool.run('late', {}, { value })));
  expect(outcomes.map(({ value, reason }) => value ?? reason.message)).toEqual([2, 'below zero', 6]);
});

test('an array that is handed over is moved, and any other stays in the worker', async () => {
  const pool = await Pool.open(1, script);
  const { cached, parts } = await pool.run('arrays', {}, {});
  expect([cached, ...parts].map((array) => array.join())).toEqual(['1,2,3', '4,5', '2,3']);
  expect(await pool.run('lengths', {}, {})).toEqual([3, 0]);
});
