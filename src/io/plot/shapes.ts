// Every picture is a list of these three shapes, in pixels, with y running down.

export type Point = readonly [x: number, y: number];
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

export interface Paint {
  /** By the even-odd rule, so a ring inside another is a hole. */
  fill?: Colour;
  /** With round ends and joints. */
  stroke?: Colour;
  width?: number;
  /** The lengths of dashes and of the gaps between them. */
  dash?: number[];
  opacity?: number;
  /** What a browser shows while the pointer rests on the shape. */
  tip?: string;
}

export interface TextStyle {
  size?: number;
  colour?: Colour;
  bold?: boolean;
  /** The part of the text that is at the point; its start by default. */
  anchor?: 'start' | 'middle' | 'end';
  /** Runs up the page. */
  upright?: boolean;
}

export type Shape =
  /** `data` is SVG path data. A `crisp` path has no smoothed edges, which would show as seams between cells. */
  | ({ type: 'path'; data: string; crisp?: boolean } & Paint)
  /** `y` is the baseline. */
  | ({ type: 'text'; text: string; x: number; y: number; size: number; colour: Colour } & TextStyle)
  /** Shows only what lies in `area`, moved by `shift`. */
  | { type: 'window'; area: Rectangle; shift: Point; shapes: Shape[] };

export interface Figure {
  width: number;
  height: number;
  shapes: Shape[];
}

export const TEXT_SIZE = 15;
export const FONT_FAMILY = "'DejaVu Sans', Verdana, sans-serif";
/** Half the height of a capital, in font sizes. */
const HALF_CAPITAL = 0.36;
/** Renderers work in single precision, and give up on a shape that reaches too far. */
const FARTHEST = 1e6;

export const cssColour = (colour: Colour): string => `#${colour.toString(16).padStart(6, '0')}`;

export const rounded = (pixels: number): number =>
  Math.round(100 * Math.max(-FARTHEST, Math.min(FARTHEST, pixels))) / 100;

const pathThrough = (points: readonly Point[]) =>
  points.map(([x, y], i) => `${i ? 'L' : 'M'}${rounded(x)} ${rounded(y)}`).join('');

export const polylines = (lines: readonly (readonly Point[])[], paint: Paint): Shape => ({
  type: 'path',
  data: lines.map(pathThrough).join(''),
  ...paint,
});

export const polygons = (rings: readonly (readonly Point[])[], paint: Paint): Shape => ({
  type: 'path',
  data: rings.map((ring) => (ring.length > 0 ? `${pathThrough(ring)}Z` : '')).join(''),
  ...paint,
});

export function rectangle({ left, top, right, bottom }: Rectangle, paint: Paint): Shape {
  const corners: Point[] = [
    [left, top],
    [right, top],
    [right, bottom],
    [left, bottom],
  ];
  return polygons([corners], paint);
}

/** Discs, as strokes of next to no length: filled ones would cancel where they overlap. */
export const dots = (points: readonly Point[], colour: Colour, diameter: number, tip?: string): Shape => ({
  type: 'path',
  data: points.map((point) => `${pathThrough([point])}h0.01`).join(''),
  stroke: colour,
  width: diameter,
  tip,
});

/** One line of text, with the point halfway up its capitals. */
export function text(words: string, x: number, y: number, style: TextStyle = {}): Shape {
  const { size = TEXT_SIZE, colour = INK, upright } = style;
  const drop = HALF_CAPITAL * size;
  const [across, down] = upright ? [x + drop, y] : [x, y + drop];
  return { ...style, type: 'text', text: words, x: rounded(across), y: rounded(down), size, colour };
}

export const clipped = (area: Rectangle, shapes: Shape[]): Shape => ({
  type: 'window',
  area,
  shift: [0, 0],
  shapes,
});

/** A figure as a part of a larger one. */
export const placed = ({ width, height, shapes }: Figure, left: number, top: number): Shape => ({
  type: 'window',
  area: { left: 0, top: 0, right: width, bottom: height },
  shift: [left, top],
  shapes,
});

/** Letters by their widths in DejaVu Sans, in font sizes. Most fonts that stand in for it are narrower. */
const LETTER_WIDTHS: [RegExp, number][] = [
  [/[ijlIJ.,:;' |/]/, 0.32],
  [/[frt()[\]!-]/, 0.4],
  [/[mwMW%@…]|[^\0-\u2000]/u, 1],
  [/[A-Z+=<>±]/, 0.74],
];

/** About how wide a text is, for laying it out. */
export function textWidth(words: string, size = TEXT_SIZE): number {
  let width = 0;
  for (const letter of words) width += LETTER_WIDTHS.find(([letters]) => letters.test(letter))?.[1] ?? 0.63;
  return width * size;
}

/** A text, cut short if it is wider than `width`. */
export function fitted(words: string, width: number, size = TEXT_SIZE): string {
  const letters = [...words.slice(0, Math.ceil((4 * width) / size))];
  if (letters.join('') === words && textWidth(words, size) <= width) return words;
  while (letters.length > 0 && textWidth(`${letters.join('')}…`, size) > width) letters.pop();
  return `${letters.join('')}…`;
}
