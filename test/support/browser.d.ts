import type { Browser } from 'playwright-core';

export function launchBrowser(options?: { webgpu?: boolean }): Promise<Browser>;
