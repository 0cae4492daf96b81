import type { Point } from '../state/work.ts';
import { clamp, middleOf, minus, type Segment } from './geometry.ts';

const MARGIN_PIXELS = 36;
const PIXELS_PER_METRE = { least: 0.001, most: 2000 };

/** The part of the floor on show. Points are turned to pixels here, since SVG is too coarse for survey coordinates. */
export class Viewport {
  constructor(
    readonly width: number,
    readonly height: number,
    readonly centre: Point,
    /** Pixels a metre. */
    readonly scale: number,
  ) {}

  static around(corners: Segment, width: number, height: number): Viewport {
    const [across, up] = minus(corners[1], corners[0]).map((size) => Math.max(size, 1));
    const scale = Math.min((width - 2 * MARGIN_PIXELS) / across, (height - 2 * MARGIN_PIXELS) / up);
    return new Viewport(width, height, middleOf(corners), Math.max(scale, PIXELS_PER_METRE.least));
  }

  toScreen([x, y]: readonly number[]): Point {
    const { width, height, centre, scale } = this;
    return [width / 2 + (x - centre[0]) * scale, height / 2 - (y - centre[1]) * scale];
  }

  toFloor([left, top]: Point): Point {
    const { width, height, centre, scale } = this;
    return [centre[0] + (left - width / 2) / scale, centre[1] - (top - height / 2) / scale];
  }

  /** Scales by `factor`, and brings the point of the floor that is at pixel `from` to pixel `to`. */
  moved(from: Point, to: Point, factor = 1): Viewport {
    const scale = clamp(this.scale * factor, PIXELS_PER_METRE.least, PIXELS_PER_METRE.most);
    const [x, y] = this.toFloor(from);
    const centre: Point = [x - (to[0] - this.width / 2) / scale, y + (to[1] - this.height / 2) / scale];
    return new Viewport(this.width, this.height, centre, scale);
  }

  /** SVG path data for a line through some points. */
  path(points: readonly (readonly number[])[], closed = false): string {
    const pixels = points.map((point) => this.toScreen(point).map((value) => value.toFixed(1)));
    return points.length > 0 ? `M${pixels.join('L')}${closed ? 'Z' : ''}` : '';
  }
}

/** The least of 1, 2 or 5 times a power of ten that is no smaller than `value`. */
export function roundStep(value: number): number {
  const decade = 10 ** Math.floor(Math.log10(value));
  return Number((decade * ([1, 2, 5].find((each) => each * decade >= value) ?? 10)).toPrecision(1));
}
