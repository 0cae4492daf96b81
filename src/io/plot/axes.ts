import { FAINT_INK, fitted, type Raster, type Rectangle, textWidth } from './raster.ts';

export interface Axis {
  /** With its unit, as in `Delay (ns)`. */
  label: string;
  log?: boolean;
  /** The ends; by default, just beyond the data. */
  min?: number;
  max?: number;
}

export interface Scale {
  label: string;
  min: number;
  max: number;
  ticks: { value: number; text: string }[];
  /** How far along the axis a value lies, from 0 to 1. */
  share(value: number): number;
}

const GRID = 0xe4e7ec;
export const TITLE_HEIGHT = 52;
export const BELOW_AXIS = 68;

function tickText(value: number): string {
  const size = Math.abs(value);
  const rounded = Number(value.toPrecision(12));
  return size === 0 || (size >= 1e-3 && size < 1e8)
    ? String(rounded)
    : rounded.toExponential().replace('e+', 'e');
}

/** Round values between the ends, at most about `most` of them. */
function linearTicks(min: number, max: number, most: number): number[] {
  const power = 10 ** Math.floor(Math.log10((max - min) / most));
  const step = ([1, 2, 5].find((factor) => (max - min) / (factor * power) <= most) ?? 10) * power;
  const first = Math.ceil(min / step - 1e-9);
  return Array.from({ length: Math.floor(max / step + 1e-9) - first + 1 }, (_, i) => (first + i) * step);
}

function logTicks(min: number, max: number, most: number): number[] {
  const [low, high] = [Math.log10(min), Math.log10(max)];
  if (high - low < 1) return linearTicks(min, max, most);
  if (high - low > 3) return linearTicks(low, high, Math.min(most, high - low)).map((power) => 10 ** power);
  const decades = [0, 1, 2, 3].map((i) => 10 ** (Math.floor(low) + i));
  return decades
    .flatMap((decade) => [decade, 2 * decade, 5 * decade])
    .filter((value) => value >= min && value <= max);
}

/** The scale of an axis over some lists of values. `margin` is the share of the range added at each free end. */
export function scaleOf(axis: Axis, lists: ArrayLike<number | null>[], most: number, margin = 0): Scale {
  const [forward, back] = axis.log ? [Math.log10, (power: number) => 10 ** power] : [Number, Number];
  let [least, greatest] = [Infinity, -Infinity];
  for (const list of lists) {
    for (let i = 0; i < list.length; i++) {
      const value = forward(list[i] ?? NaN);
      if (Number.isFinite(value)) [least, greatest] = [Math.min(least, value), Math.max(greatest, value)];
    }
  }
  if (least > greatest) [least, greatest] = [0, 1];
  let low = axis.min === undefined ? least - margin * (greatest - least) : forward(axis.min);
  let high = axis.max === undefined ? greatest + margin * (greatest - least) : forward(axis.max);
  if (!(high - low > 1e-9 * Math.abs(low))) [low, high] = [low - 0.5, low + 0.5];
  const [min, max] = [back(low), back(high)];
  const ticks = (axis.log ? logTicks : linearTicks)(min, max, most).map((value) => ({
    value,
    text: tickText(value),
  }));
  return { label: axis.label, min, max, ticks, share: (value) => (forward(value) - low) / (high - low) };
}

/** The room that a vertical axis needs for its numbers and its label. */
export const widthOfAxis = ({ ticks }: Scale): number =>
  Math.ceil(50 + Math.max(0, ...ticks.map(({ text }) => textWidth(text))));

/** The plotting area of a raster, with its two scales. */
export class Frame {
  readonly raster: Raster;
  readonly area: Rectangle;
  private readonly across: Scale;
  private readonly up: Scale;

  constructor(raster: Raster, area: Rectangle, across: Scale, up: Scale) {
    [this.raster, this.area, this.across, this.up] = [raster, area, across, up];
  }

  x(value: number): number {
    return this.area.left + this.across.share(value) * (this.area.right - this.area.left);
  }

  y(value: number): number {
    return this.area.bottom - this.up.share(value) * (this.area.bottom - this.area.top);
  }

  drawGrid(): void {
    const { raster, area } = this;
    for (const { value } of this.across.ticks)
      raster.fill({ ...area, left: this.x(value), right: this.x(value) + 1 }, GRID);
    for (const { value } of this.up.ticks)
      raster.fill({ ...area, top: this.y(value), bottom: this.y(value) + 1 }, GRID);
  }

  drawAxes(title = ''): void {
    const { raster, area, across, up } = this;
    raster.outline(area, FAINT_INK);
    let free = -Infinity;
    for (const { value, text } of across.ticks) {
      const x = this.x(value);
      raster.fill({ left: x, right: x + 1, top: area.bottom, bottom: area.bottom + 6 }, FAINT_INK);
      // Long numbers, such as survey coordinates, leave room for only some of the labels.
      if (x - textWidth(text) / 2 < free) continue;
      raster.text(text, x, area.bottom + 19, { align: 0.5 });
      free = x + textWidth(text) / 2 + 12;
    }
    for (const { value, text } of up.ticks) {
      const y = this.y(value);
      raster.fill({ left: area.left - 6, right: area.left, top: y, bottom: y + 1 }, FAINT_INK);
      raster.text(text, area.left - 11, y, { align: 1 });
    }
    raster.text(across.label, (area.left + area.right) / 2, area.bottom + 47, { align: 0.5 });
    raster.text(up.label, area.left - widthOfAxis(up) + 20, (area.top + area.bottom) / 2, {
      align: 0.5,
      upright: true,
    });
    raster.text(fitted(title, raster.width - area.left - 10, 16), area.left, TITLE_HEIGHT / 2, { size: 16 });
  }
}
