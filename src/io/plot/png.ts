import { encode } from 'fast-png';
import { asciiOnly } from '../text.ts';
import { FAINT_INK, Raster, textWidth } from './raster.ts';

export interface PngOptions {
  /** Pictures to a row; 1 by default. */
  columns?: number;
  /** Small print under the pictures. */
  caption?: string;
  /** Stored in the file's text chunks, by keyword. */
  text?: Record<string, string>;
}

const [CAPTION_SIZE, CAPTION_ROW, MARGIN] = [10, 18, 16];

function wrapped(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(' ').filter(Boolean)) {
    const longer = `${lines.at(-1)}  ${word}`;
    if (lines.length > 0 && textWidth(longer, CAPTION_SIZE) <= width) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}

/** A PNG file of one or more plots in a grid. */
export function writePng(
  plots: Raster[],
  { columns = 1, caption = '', text = {} }: PngOptions = {},
): Uint8Array {
  const cellWidth = Math.max(...plots.map(({ width }) => width));
  const cellHeight = Math.max(...plots.map(({ height }) => height));
  const width = cellWidth * Math.min(columns, plots.length);
  const gridHeight = cellHeight * Math.ceil(plots.length / columns);
  const lines = wrapped(caption, width - 2 * MARGIN);
  const page = new Raster(width, gridHeight + (lines.length > 0 ? CAPTION_ROW * lines.length + MARGIN : 0));
  plots.forEach((plot, i) =>
    page.paste(plot, cellWidth * (i % columns), cellHeight * Math.floor(i / columns)),
  );
  lines.forEach((line, i) =>
    page.text(line, MARGIN, gridHeight + CAPTION_ROW * (i + 0.7), { size: CAPTION_SIZE, colour: FAINT_INK }),
  );
  const chunks = Object.fromEntries(
    Object.entries(text).map(([keyword, value]) => [keyword, asciiOnly(value)]),
  );
  return encode({ width, height: page.height, data: page.pixels, channels: 3, text: chunks });
}
