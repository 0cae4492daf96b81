import { CAPITAL_HEIGHT, layOut, type Point } from './font.ts';

/** 0xRRGGBB. */
export type Colour = number;

export const INK: Colour = 0x1f2430;
export const FAINT_INK: Colour = 0x646b78;
export const PAPER: Colour = 0xffffff;

export interface Rectangle {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

export interface TextStyle {
  /** The height of a capital, in pixels. */
  size?: number;
  colour?: Colour;
  /** The part of the text's width that lies before the point: 0 for its start, 0.5 for its middle, 1 for its end. */
  align?: number;
  /** Runs up the page. */
  upright?: boolean;
}

const TEXT_SIZE = 13;

export const textWidth = (text: string, size = TEXT_SIZE): number =>
  (layOut(text).width * size) / CAPITAL_HEIGHT;

/** `text`, cut short with dots if it is wider than `width`. */
export function fitted(text: string, width: number, size = TEXT_SIZE): string {
  if (textWidth(text, size) <= width) return text;
  let kept = text.slice(0, Math.ceil((3 * width) / size));
  while (kept && textWidth(`${kept}...`, size) > width) kept = kept.slice(0, -1);
  return `${kept}...`;
}

/** An RGB picture with smooth lines and text. y runs down. */
export class Raster {
  readonly width: number;
  readonly height: number;
  readonly pixels: Uint8Array;
  private clip: Rectangle;

  constructor(width: number, height: number) {
    [this.width, this.height] = [Math.ceil(width), Math.ceil(height)];
    this.pixels = new Uint8Array(3 * this.width * this.height).fill(255);
    this.clip = { left: 0, top: 0, right: this.width, bottom: this.height };
  }

  /** Runs `draw` with nothing outside `area` changed. */
  within(area: Rectangle, draw: () => void): void {
    const outer = this.clip;
    this.clip = this.clipped(area);
    draw();
    this.clip = outer;
  }

  private clipped({ left, top, right, bottom }: Rectangle): Rectangle {
    const { clip } = this;
    return {
      left: Math.max(clip.left, Math.round(left)),
      top: Math.max(clip.top, Math.round(top)),
      right: Math.min(clip.right, Math.round(right)),
      bottom: Math.min(clip.bottom, Math.round(bottom)),
    };
  }

  private blend(pixel: number, colour: Colour, opacity: number): void {
    for (let k = 0; k < 3; k++) {
      const old = this.pixels[3 * pixel + k];
      this.pixels[3 * pixel + k] = Math.round(old + (((colour >> (16 - 8 * k)) & 255) - old) * opacity);
    }
  }

  fill(area: Rectangle, colour: Colour, opacity = 1): void {
    const { left, top, right, bottom } = this.clipped(area);
    for (let y = top; y < bottom; y++)
      for (let x = left; x < right; x++) this.blend(y * this.width + x, colour, opacity);
  }

  /** Draws polylines with round ends. One of a single point is a dot. */
  stroke(lines: readonly (readonly Point[])[], colour: Colour, thickness: number): void {
    // Each pixel is painted once, with its greatest cover, so that joints are no darker than the rest.
    const cover = new Map<number, number>();
    for (const line of lines) {
      for (let i = line.length > 1 ? 1 : 0; i < line.length; i++)
        this.coverSegment(line[i - 1] ?? line[i], line[i], thickness / 2 + 0.5, cover);
    }
    for (const [pixel, opacity] of cover) this.blend(pixel, colour, opacity);
  }

  private coverSegment([x0, y0]: Point, [x1, y1]: Point, reach: number, cover: Map<number, number>): void {
    const [dx, dy] = [x1 - x0, y1 - y0];
    const { left, top, right, bottom } = this.clipped({
      left: Math.min(x0, x1) - reach,
      top: Math.min(y0, y1) - reach,
      right: Math.max(x0, x1) + reach,
      bottom: Math.max(y0, y1) + reach,
    });
    for (let y = top; y < bottom; y++) {
      for (let x = left; x < right; x++) {
        const [px, py] = [x + 0.5 - x0, y + 0.5 - y0];
        const along = Math.max(0, Math.min(1, (px * dx + py * dy) / (dx * dx + dy * dy || 1)));
        const opacity = Math.min(1, reach - Math.sqrt((px - along * dx) ** 2 + (py - along * dy) ** 2));
        if (opacity > 0 && opacity > (cover.get(y * this.width + x) ?? 0))
          cover.set(y * this.width + x, opacity);
      }
    }
  }

  outline({ left, top, right, bottom }: Rectangle, colour: Colour): void {
    const [x0, y0, x1, y1] = [left - 0.5, top - 0.5, right + 0.5, bottom + 0.5];
    this.stroke(
      [
        [
          [x0, y0],
          [x1, y0],
          [x1, y1],
          [x0, y1],
          [x0, y0],
        ],
      ],
      colour,
      1,
    );
  }

  /** Writes one line, with the point halfway up its capitals. */
  text(
    text: string,
    x: number,
    y: number,
    { size = TEXT_SIZE, colour = INK, align = 0, upright }: TextStyle = {},
  ): void {
    const { strokes, width } = layOut(text);
    const scale = size / CAPITAL_HEIGHT;
    const place = ([u, v]: Point): Point => {
      const [along, above] = [(u - align * width) * scale, (v - CAPITAL_HEIGHT / 2) * scale];
      return upright ? [x - above, y - along] : [x + along, y - above];
    };
    this.stroke(
      strokes.map((stroke) => stroke.map(place)),
      colour,
      size / 8.5,
    );
  }

  paste(other: Raster, left: number, top: number): void {
    for (let y = 0; y < other.height; y++) {
      this.pixels.set(
        other.pixels.subarray(3 * y * other.width, 3 * (y + 1) * other.width),
        3 * ((top + y) * this.width + left),
      );
    }
  }
}
