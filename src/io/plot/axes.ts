import {
  FAINT_INK,
  fitted,
  type Point,
  polylines,
  type Rectangle,
  rectangle,
  type Shape,
  text,
  textWidth,
} from './shapes.ts';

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
export const BELOW_AXIS = 64;
const TITLE_SIZE = 18;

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
  Math.ceil(50 + Math.max(0, ...ticks.map((tick) => textWidth(tick.text))));

/** A figure's title, cut to the `width` that it has. */
export const titleAt = (left: number, width: number, title = ''): Shape =>
  text(fitted(title, width, TITLE_SIZE), left, TITLE_HEIGHT / 2, { size: TITLE_SIZE });

/** The middle of the pixel that a thin line falls in, where it stays sharp. */
export const sharp = (pixels: number): number => Math.floor(pixels) + 0.5;

export const level = (y: number, left: number, right: number): Point[] => [
  [left, sharp(y)],
  [right, sharp(y)],
];
const plumb = (x: number, top: number, bottom: number): Point[] => [
  [sharp(x), top],
  [sharp(x), bottom],
];

/** The plotting area of a figure, with its two scales. */
export class Frame {
  readonly area: Rectangle;
  private readonly across: Scale;
  private readonly up: Scale;

  constructor(area: Rectangle, across: Scale, up: Scale) {
    [this.area, this.across, this.up] = [area, across, up];
  }

  x(value: number): number {
    return this.area.left + this.across.share(value) * (this.area.right - this.area.left);
  }

  y(value: number): number {
    return this.area.bottom - this.up.share(value) * (this.area.bottom - this.area.top);
  }

  /** The pixel of a point in the units of the axes. */
  readonly at = (point: ArrayLike<number>): Point => [this.x(point[0]), this.y(point[1])];

  grid(): Shape {
    const { left, top, right, bottom } = this.area;
    const lines = [
      ...this.across.ticks.map(({ value }) => plumb(this.x(value), top, bottom)),
      ...this.up.ticks.map(({ value }) => level(this.y(value), left, right)),
    ];
    return polylines(lines, { stroke: GRID });
  }

  /** The border, the ticks, their numbers and the two labels. */
  axes(): Shape[] {
    const { across, up } = this;
    const { left, top, right, bottom } = this.area;
    const ticks = [
      ...across.ticks.map(({ value }) => plumb(this.x(value), bottom, bottom + 6)),
      ...up.ticks.map(({ value }) => level(this.y(value), left - 6, left)),
    ];
    const numbers = up.ticks.map((tick) => text(tick.text, left - 11, this.y(tick.value), { anchor: 'end' }));
    let free = -Infinity;
    for (const tick of across.ticks) {
      const [x, half] = [this.x(tick.value), textWidth(tick.text) / 2];
      // Long numbers, such as survey coordinates, leave room for only some of the labels.
      if (x - half < free) continue;
      numbers.push(text(tick.text, x, bottom + 19, { anchor: 'middle' }));
      free = x + half + 12;
    }
    return [
      rectangle(
        { left: left - 0.5, top: top - 0.5, right: right + 0.5, bottom: bottom + 0.5 },
        { stroke: FAINT_INK },
      ),
      polylines(ticks, { stroke: FAINT_INK }),
      ...numbers,
      text(across.label, (left + right) / 2, bottom + 45, { anchor: 'middle' }),
      text(up.label, left - widthOfAxis(up) + 20, (top + bottom) / 2, { anchor: 'middle', upright: true }),
    ];
  }
}
