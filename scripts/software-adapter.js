import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** The path of the Chromium that `@sparticuz/chromium` carries, with SwiftShader beside it. Linux x64 only. */
export async function bundledBrowser() {
  if (process.platform !== 'linux' || process.arch !== 'x64') return undefined;
  const { default: bundled } = await import('@sparticuz/chromium');
  return bundled.executablePath();
}

/** On a machine with no GPU, gives the processes started from this one WebGPU on SwiftShader. */
export default async function useSoftwareAdapter() {
  if (process.env.VK_ICD_FILENAMES || existsSync('/dev/dri') || existsSync('/dev/nvidia0')) return;
  const browser = await bundledBrowser();
  if (!browser) return;
  process.env.VK_ICD_FILENAMES = join(dirname(browser), 'vk_swiftshader_icd.json');
  process.env.LD_LIBRARY_PATH = [process.env.LD_LIBRARY_PATH, dirname(browser)].filter(Boolean).join(':');
}
