import { BEYOND_BRIGHT, BEYOND_DARK } from '../../io/plot/colour-bar.ts';
import { colourAt } from '../../io/plot/viridis.ts';
import type { Range } from '../plots/spec.ts';

/** How values become colours. It never depends on the values, so that two maps compare. Bright is always good. */
export interface Scale {
  label: string;
  unit: string;
  range: Range;
  good: 'low' | 'high';
  /** Names for the whole values from `range[0]` up, which then get a swatch each in place of a bar. */
  classes?: string[];
  /** The classes' own colours, in place of the ramp's. */
  colours?: number[];
}

export type Values = ArrayLike<number | null>;

/** Neither is on the ramp. */
export const BEYOND = { worse: BEYOND_DARK, better: BEYOND_BRIGHT };

export function colourOf(value: number, { range: [low, high], good, colours }: Scale): number {
  if (colours) return colours[value - low];
  const share = good === 'high' ? (value - low) / (high - low) : (high - value) / (high - low);
  return share < 0 ? BEYOND.worse : share > 1 ? BEYOND.better : colourAt(share);
}

/** How many cells lie off each end of the scale or have no value, and the worst value. */
export function tally(values: Values, scale: Scale) {
  const found = { worse: 0, better: 0, missing: 0, worst: undefined as number | undefined };
  const pickWorse = scale.good === 'high' ? Math.min : Math.max;
  for (const value of Array.from(values)) {
    if (value === null || Number.isNaN(value)) found.missing++;
    else {
      const colour = colourOf(value, scale);
      if (colour === BEYOND.worse) found.worse++;
      if (colour === BEYOND.better) found.better++;
      found.worst = pickWorse(found.worst ?? value, value);
    }
  }
  return found;
}

/** The map as a picture with a pixel for each cell. Cells with no value are left clear. */
export function pictureOf({ x, y }: { x: number[]; y: number[] }, values: Values, scale: Scale): string {
  const pixels = new ImageData(x.length, y.length);
  Array.from(values).forEach((value, cell) => {
    if (value === null || Number.isNaN(value)) return;
    const rgb = colourOf(value, scale);
    const row = y.length - 1 - Math.floor(cell / x.length);
    pixels.data.set([rgb >> 16, (rgb >> 8) & 255, rgb & 255, 255], 4 * (row * x.length + (cell % x.length)));
  });
  const canvas = Object.assign(document.createElement('canvas'), { width: x.length, height: y.length });
  canvas.getContext('2d', { willReadFrequently: true })!.putImageData(pixels, 0, 0);
  return canvas.toDataURL();
}

export const cssColour = (rgb: number): string => `#${rgb.toString(16).padStart(6, '0')}`;
