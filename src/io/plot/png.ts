import { encode } from 'fast-png';
import { asciiOnly } from '../text.ts';
import { canvasPixels } from './canvas.ts';
import { pageOf, type PageOptions } from './page.ts';
import { resvgPixels } from './resvg.ts';
import type { Figure } from './shapes.ts';
import { svgOf } from './svg.ts';

/** One or more figures as a PNG file, painted by resvg in Node and by the browser's own canvas elsewhere. */
export function writePng(figures: Figure[], options: PageOptions = {}): Uint8Array {
  const page = pageOf(figures, options);
  const { width, height } = page;
  const rgba = typeof OffscreenCanvas === 'undefined' ? resvgPixels(svgOf(page)) : canvasPixels(page);
  const data = new Uint8Array(3 * width * height);
  for (let from = 0, to = 0; to < data.length; from += 4)
    for (let k = 0; k < 3; k++) data[to++] = rgba[from + k];
  const text = Object.fromEntries(
    Object.entries(options.text ?? {}).map(([keyword, value]) => [keyword, asciiOnly(value)]),
  );
  return encode({ width, height, data, channels: 3, text });
}
