/** Red, green, blue and alpha for each pixel, in rows from the top. */
export interface Pixels {
  width: number;
  height: number;
  data: Uint8ClampedArray;
}

export type Crop = [left: number, top: number, right: number, bottom: number];

/** How dark a picture is at each pixel, from 0 for white to 1 for black. */
export class Ink {
  readonly width: number;
  readonly height: number;
  readonly values: Float32Array;

  constructor(width: number, height: number, values = new Float32Array(width * height)) {
    [this.width, this.height, this.values] = [width, height, values];
  }

  /** Part of a picture on white paper, with each square of `step` pixels a side made one. Light on dark is reversed. */
  static of({ width, data }: Pixels, [left, top, right, bottom]: Crop, step = 1): Ink {
    const ink = new Ink(Math.floor((right - left) / step), Math.floor((bottom - top) / step));
    const { values } = ink;
    const unit = 1 / (255 * 255 * step * step);
    for (let y = 0; y < ink.height * step; y++) {
      const row = Math.floor(y / step) * ink.width;
      for (let x = 0, at = 4 * ((top + y) * width + left); x < ink.width * step; x++, at += 4) {
        const light = 0.3 * data[at] + 0.59 * data[at + 1] + 0.11 * data[at + 2];
        values[row + Math.floor(x / step)] += (255 - light) * data[at + 3] * unit;
      }
    }
    let dark = 0;
    for (let i = 0; i < values.length; i++) if (values[i] > 0.55) dark++;
    if (dark > 0.7 * values.length) for (let i = 0; i < values.length; i++) values[i] = 1 - values[i];
    return ink;
  }

  /** Between pixels, whose centres are at halves. Past the edge there is none. */
  at(x: number, y: number): number {
    const { width, height, values } = this;
    const [column, row] = [Math.floor(x - 0.5), Math.floor(y - 0.5)];
    if (column < 0 || row < 0 || column >= width - 1 || row >= height - 1) return 0;
    const i = row * width + column;
    const u = x - 0.5 - column;
    const upper = values[i] + u * (values[i + 1] - values[i]);
    const lower = values[i + width] + u * (values[i + width + 1] - values[i + width]);
    return upper + (y - 0.5 - row) * (lower - upper);
  }

  /** With a margin, so that a wall on the edge of the picture has two sides. */
  padded(margin: number, darkness = 0): Ink {
    const wider = new Ink(this.width + 2 * margin, this.height + 2 * margin);
    wider.values.fill(darkness);
    for (let y = 0; y < this.height; y++)
      wider.values.set(
        this.values.subarray(y * this.width, (y + 1) * this.width),
        (y + margin) * wider.width + margin,
      );
    return wider;
  }

  /** Smoothed over a pixel each way, so that a slanting edge with no grey in it is not a flight of steps. */
  blurred(): Ink {
    const { width, values: v } = this;
    const soft = new Ink(width, this.height, v.slice());
    const rowAt = (i: number) => v[i - 1] + 2 * v[i] + v[i + 1];
    for (let i = width + 1; i < v.length - width - 1; i++)
      soft.values[i] = (rowAt(i - width) + 2 * rowAt(i) + rowAt(i + width)) / 16;
    return soft;
  }

  doubled(): Ink {
    const twice = new Ink(2 * this.width, 2 * this.height);
    for (let y = 0, i = 0; y < twice.height; y++)
      for (let x = 0; x < twice.width; x++) twice.values[i++] = this.at((x + 0.5) / 2, (y + 0.5) / 2);
    return twice;
  }
}
