import { chromium } from 'playwright-core';
import { bundledBrowser } from '../../scripts/software-adapter.js';

/** Starts a headless browser: the one that CHROME_PATH names, the bundled one, or the installed Chrome. */
export async function launchBrowser({ webgpu = true } = {}) {
  const executablePath = process.env.CHROME_PATH ?? (await bundledBrowser());
  return chromium.launch({
    ...(executablePath ? { executablePath } : { channel: 'chrome' }),
    args: [
      '--use-angle=swiftshader',
      '--enable-unsafe-swiftshader',
      // The page itself is painted on the CPU, as in a browser with no GPU. SwiftShader is ten times slower at it.
      '--disable-gpu-compositing',
      '--disable-gpu-rasterization',
      '--disable-accelerated-2d-canvas',
      '--disable-quic',
      ...(webgpu ? ['--enable-unsafe-webgpu'] : ['--disable-features=WebGPU,WebGPUService']),
    ],
  });
}
