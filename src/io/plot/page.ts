import { FAINT_INK, type Figure, placed, text, textWidth } from './shapes.ts';
import { svgOf } from './svg.ts';

export interface PageOptions {
  /** Figures to a row; 1 by default. */
  columns?: number;
  /** Small print under the figures. */
  caption?: string;
  /** What a screen reader says of an SVG picture. */
  title?: string;
  /** For programs, by keyword: a PNG file's text chunks, or JSON in an SVG file's metadata. */
  text?: Record<string, string>;
}

const [CAPTION_SIZE, CAPTION_ROW, MARGIN] = [12, 17, 16];

function wrapped(caption: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of caption.split(' ').filter(Boolean)) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && textWidth(longer, CAPTION_SIZE) <= width) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}

/** Figures in a grid, with a caption under them. */
export function pageOf(figures: Figure[], { columns = 1, caption = '' }: PageOptions): Figure {
  const cellWidth = Math.ceil(Math.max(...figures.map(({ width }) => width)));
  const cellHeight = Math.ceil(Math.max(...figures.map(({ height }) => height)));
  const width = cellWidth * Math.min(columns, figures.length);
  const gridHeight = cellHeight * Math.ceil(figures.length / columns);
  const lines = wrapped(caption, width - 2 * MARGIN);
  const style = { size: CAPTION_SIZE, colour: FAINT_INK };
  return {
    width,
    height: gridHeight + (lines.length > 0 ? CAPTION_ROW * lines.length + MARGIN : 0),
    shapes: [
      ...figures.map((figure, i) =>
        placed(figure, cellWidth * (i % columns), cellHeight * Math.floor(i / columns)),
      ),
      ...lines.map((line, i) => text(line, MARGIN, gridHeight + CAPTION_ROW * (i + 0.7), style)),
    ],
  };
}

/** One or more figures as SVG. It has no ids, styles or scripts, so any number can stand in one HTML page. */
export const writeSvg = (figures: Figure[], options: PageOptions = {}): string =>
  svgOf(pageOf(figures, options), options.title, options.text && JSON.stringify(options.text));
