import { type Axis, level, scaleOf, widthOfAxis } from './axes.ts';
import {
  type Colour,
  FAINT_INK,
  polygons,
  polylines,
  rectangle,
  type Shape,
  text,
  textWidth,
} from './shapes.ts';
import { colourAt } from './viridis.ts';

/** With `min` and `max` the scale is fixed, and values beyond it have colours of their own. */
export interface ColourBar extends Axis {
  /** Makes the low end the bright one, so that bright can always mean good. */
  reversed?: boolean;
}

export const BEYOND_BRIGHT: Colour = 0xfffbd9;
export const BEYOND_DARK: Colour = 0xe0245e;

const SHADES = 128;
const [BAR_WIDTH, TIP, NOTE_ROW, NOTE_SIZE] = [22, 18, 18, 12];

/** The colours of a scale over some values, and the bar that explains them. */
export function colourScale(bar: ColourBar, values: ArrayLike<number | null>) {
  const scale = scaleOf(bar, [values], 7);
  const shade = (share: number) => colourAt(bar.reversed ? 1 - share : share);
  const [below, above] = bar.reversed ? [BEYOND_BRIGHT, BEYOND_DARK] : [BEYOND_DARK, BEYOND_BRIGHT];

  function colourOf(value: number): Colour {
    const share = scale.share(value);
    // On a logarithmic scale, what is not positive has no share, and lies below.
    if (!(share >= -1e-9)) return below;
    return share > 1 + 1e-9 ? above : shade(Math.round(share * SHADES) / SHADES);
  }

  let [least, greatest] = [Infinity, -Infinity];
  for (let i = 0; i < values.length; i++) {
    const value = values[i] ?? NaN;
    if (value < least) least = value;
    if (value > greatest) greatest = value;
  }
  const noteOf = (value: number, beyond: Colour) =>
    colourOf(value) !== beyond
      ? undefined
      : Math.abs(value) < 1e300
        ? `to ${+value.toPrecision(3)}`
        : 'beyond';
  const [lowNote, highNote] = least > greatest ? [] : [noteOf(least, below), noteOf(greatest, above)];

  /** A pointed end shows that values lie beyond the scale, and a note says how far they go. */
  function tip(left: number, base: number, outwards: number, fill: Colour, note?: string): Shape[] {
    if (!note) return [];
    const [middle, point] = [left + BAR_WIDTH / 2, base + outwards * TIP];
    return [
      polygons(
        [
          [
            [left, base],
            [middle, point],
            [left + BAR_WIDTH, base],
          ],
        ],
        { fill, stroke: FAINT_INK },
      ),
      text(note, left, point + (outwards * NOTE_ROW) / 2, { size: NOTE_SIZE }),
    ];
  }

  function at(left: number, from: number, to: number): Shape[] {
    const [top, bottom] = [from + (highNote ? TIP + NOTE_ROW : 0), to - (lowNote ? TIP + NOTE_ROW : 0)];
    const right = left + BAR_WIDTH;
    const heightOf = (share: number) => Math.round(bottom - share * (bottom - top));
    const bands = Array.from({ length: SHADES }, (_, i) => ({
      ...rectangle(
        { left, right, top: heightOf((i + 1) / SHADES), bottom: heightOf(i / SHADES) },
        { fill: shade((i + 0.5) / SHADES) },
      ),
      crisp: true,
    }));
    const ticks = scale.ticks.map((tick) => ({ ...tick, y: heightOf(scale.share(tick.value)) }));
    return [
      ...bands,
      rectangle({ left, top, right, bottom }, { stroke: FAINT_INK }),
      ...tip(left, top, -1, above, highNote),
      ...tip(left, bottom, 1, below, lowNote),
      polylines(
        ticks.map(({ y }) => level(y, right, right + 6)),
        { stroke: FAINT_INK },
      ),
      ...ticks.map((tick) => text(tick.text, right + 11, tick.y)),
      text(scale.label, right + widthOfAxis(scale) - 20, (top + bottom) / 2, {
        anchor: 'middle',
        upright: true,
      }),
    ];
  }

  const notes = [lowNote, highNote].map((note = '') => textWidth(note, NOTE_SIZE) + 4);
  return { colourOf, bar: { width: Math.ceil(Math.max(BAR_WIDTH + widthOfAxis(scale), ...notes)), at } };
}
