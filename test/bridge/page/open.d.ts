import type { simulate } from '../../../src/simulate.ts';

export function openPage(): Promise<{ simulate: typeof simulate; close(): Promise<void> }>;
