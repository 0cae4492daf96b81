import type { simulate } from '../../../src/run/simulate.ts';

export function openPage(): Promise<{ simulate: typeof simulate; close(): Promise<void> }>;
