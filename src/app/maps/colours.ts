import { colourAt } from '../../io/plot/viridis.ts';
import type { MapResult } from '../../result/map.ts';
import type { Range } from '../plots/spec.ts';
import { roundStep } from '../plan/viewport.ts';
import type { Quantity } from './quantities.ts';

/** The share of the cells at each end that may lie off the scale, so that a few do not flatten the rest. */
const OUTLYING = 0.02;
export const TICKS = 4;

/** Limits that divide into round steps. */
export function scaleOf(values: (number | null)[], quantity: Quantity): Range {
  const sorted = Float64Array.from(values.filter((value) => value !== null)).sort();
  if (quantity === 'lineOfSight' || sorted.length === 0) return [0, 1];
  const skipped = Math.floor(OUTLYING * sorted.length);
  const [low, high] = [sorted[skipped], sorted[sorted.length - 1 - skipped]];
  const step = roundStep(Math.max(high - low, 0.01) / (5 * TICKS));
  const first = Math.floor(low / step);
  return [first * step, (first + TICKS * Math.max(1, Math.ceil((high / step - first) / TICKS))) * step];
}

/** The map as a picture with a pixel for each cell. Cells with no value are left clear. */
export function pictureOf({ x, y }: MapResult, values: (number | null)[], [low, high]: Range): string {
  const pixels = new ImageData(x.length, y.length);
  values.forEach((value, cell) => {
    if (value === null) return;
    const rgb = colourAt((value - low) / (high - low));
    const row = y.length - 1 - Math.floor(cell / x.length);
    pixels.data.set([rgb >> 16, (rgb >> 8) & 255, rgb & 255, 255], 4 * (row * x.length + (cell % x.length)));
  });
  const canvas = Object.assign(document.createElement('canvas'), { width: x.length, height: y.length });
  canvas.getContext('2d', { willReadFrequently: true })!.putImageData(pixels, 0, 0);
  return canvas.toDataURL();
}

export const cssColour = (share: number): string => `#${colourAt(share).toString(16).padStart(6, '0')}`;
