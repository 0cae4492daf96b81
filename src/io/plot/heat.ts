import type { Frame } from './axes.ts';
import { type ColourBar, colourScale } from './colour-bar.ts';
import { floorPlot, type FloorPlot } from './floor.ts';
import type { Colour, Figure, Shape } from './shapes.ts';

/** The ends of `x` and `y` are the outer edges of the cells. */
export interface HeatMap extends FloorPlot {
  columns: number;
  /** Row by row from the bottom. Null cells are grey. */
  values: ArrayLike<number | null>;
  /** A scale of colours; or a name and a colour for each of the values 0, 1 and so on. */
  colours: ColourBar | { label: string; colour: Colour }[];
  /** What the legend calls the grey cells, if there are any. */
  noValue?: string;
}

export const NO_VALUE: Colour = 0xd9dce1;

/** A path for each colour, with the like cells of a row joined. Edges lie on whole pixels, so that no seams show. */
function cellShapes({ area }: Frame, columns: number, colours: Colour[]): Shape[] {
  const rows = colours.length / columns;
  const xOf = (column: number) => Math.round(area.left + (column / columns) * (area.right - area.left));
  const yOf = (row: number) => Math.round(area.bottom - (row / rows) * (area.bottom - area.top));
  const paths = new Map<Colour, string>();
  for (let row = 0; row < rows; row++) {
    const [top, height] = [yOf(row + 1), yOf(row) - yOf(row + 1)];
    for (let from = 0, to = 1; height > 0 && from < columns; from = to++) {
      const colour = colours[row * columns + from];
      while (to < columns && colours[row * columns + to] === colour) to++;
      const width = xOf(to) - xOf(from);
      if (width > 0)
        paths.set(colour, `${paths.get(colour) ?? ''}M${xOf(from)} ${top}h${width}v${height}h-${width}z`);
    }
  }
  return [...paths].map(([fill, data]) => ({ type: 'path', data, fill, crisp: true }));
}

/** A grid of values over a floor, with a colour bar or a legend of its classes. */
export function heatMap(map: HeatMap): Figure {
  const { values, colours, noValue = 'No value' } = map;
  const classes = Array.isArray(colours) ? colours : [];
  const scale = Array.isArray(colours) ? undefined : colourScale(colours, values);
  const cells = Array.from(values, (value) =>
    value === null || Number.isNaN(value)
      ? NO_VALUE
      : (scale?.colourOf(value) ?? classes[value]?.colour ?? NO_VALUE),
  );
  const legend = [
    ...classes,
    ...(map.legend ?? []),
    ...(noValue && cells.includes(NO_VALUE) ? [{ label: noValue, colour: NO_VALUE }] : []),
  ];
  return floorPlot(
    { ...map, legend },
    { under: (frame) => cellShapes(frame, map.columns, cells), bar: scale?.bar },
  );
}
