import { InputError } from '../core/errors.ts';
import type { MapResult } from '../result/map.ts';
import type { Result } from '../result/link.ts';
import { MAP_QUANTITIES, mapPicture, type PictureQuantity, type MapStyle } from './map-plots.ts';
import { mapArrays, mapCsv } from './map-tables.ts';
import { writeMat } from './mat.ts';
import { writeNpz } from './npz.ts';
import { pictureWriters } from './plot/picture.ts';
import { softwareOf } from './provenance.ts';
import { resultArrays } from './result-arrays.ts';
import { RESULT_PLOTS, resultPicture, type ResultPlot } from './result-plots.ts';
import { RESULT_TABLES, resultCsv, type ResultTable } from './result-tables.ts';
import { elementsOf } from './result-values.ts';
import { quoted } from '../core/messages.ts';
import { encodeText, extensionOf } from './text.ts';
import { writeTouchstone } from './touchstone.ts';

export {
  MAP_QUANTITIES,
  type PictureQuantity,
  RESULT_PLOTS,
  RESULT_TABLES,
  type ResultPlot,
  type ResultTable,
};

export type { MapQuantity } from './map-plots.ts';

export interface ResultExportOptions {
  /** Writes only this link, counted from 0. A .s2p file holds one. */
  link?: number;
  /** With an array: which of the link's `elements` a .s2p file holds; the first by default. */
  element?: number;
  /** What a CSV file lists; the profile by default. */
  table?: ResultTable;
  /** What a picture shows; the profile by default. */
  plot?: ResultPlot;
}

export interface MapExportOptions extends MapStyle {
  /** Writes only this transmitter, counted from 0. */
  layer?: number;
  /** What a picture shows; path gain by default. */
  quantity?: PictureQuantity;
}

type Writers<Data, Options> = Record<string, (data: Data, options: Options) => Uint8Array | string>;

const json = (data: Result | MapResult) => `${JSON.stringify(data)}\n`;

function oneOf<T>(value: T | undefined, choices: readonly T[], place: string): T {
  if (value === undefined || choices.includes(value)) return value ?? choices[0];
  throw new InputError(place, `must be one of ${choices.join(', ')}, not ${quoted(value)}.`);
}

function only<T>(items: T[], index: number | undefined, place: string): T[] {
  if (index === undefined) return items;
  if (Number.isInteger(index) && index >= 0 && index < items.length) return [items[index]];
  throw new InputError(place, `must be a whole number from 0 to ${items.length - 1}, not ${quoted(index)}.`);
}

const RESULT_WRITERS: Writers<Result, ResultExportOptions> = {
  '.json': json,
  '.csv': (result, { table }) => resultCsv(result, oneOf(table, RESULT_TABLES, 'table')),
  '.npz': (result) => writeNpz(resultArrays(result), { compress: true }),
  '.mat': (result) => writeMat(resultArrays(result), softwareOf(result)),
  '.s2p': (result, { element }) => {
    const [link, ...more] = result.links;
    if (link && more.length === 0)
      return writeTouchstone(result, link, only(elementsOf(link), element, 'element')[0]);
    throw new InputError(
      'link',
      `a .s2p file holds one link, and this result has ${result.links.length}. Choose one.`,
    );
  },
  ...pictureWriters((result: Result, { plot }: ResultExportOptions) =>
    resultPicture(result, oneOf(plot, RESULT_PLOTS, 'plot')),
  ),
};

const MAP_WRITERS: Writers<MapResult, MapExportOptions> = {
  '.json': json,
  '.csv': mapCsv,
  '.npz': (map) => writeNpz(mapArrays(map), { compress: true }),
  '.mat': (map) => writeMat(mapArrays(map), softwareOf(map)),
  ...pictureWriters((map: MapResult, options: MapExportOptions) =>
    mapPicture(map, oneOf(options.quantity, MAP_QUANTITIES, 'quantity'), options),
  ),
};

export const RESULT_EXTENSIONS: readonly string[] = Object.keys(RESULT_WRITERS);
export const MAP_EXTENSIONS: readonly string[] = Object.keys(MAP_WRITERS);

/** The extension of `out.csv`, `.csv` or `csv`, with its dot. It must be one of `allowed`. */
export function checkExtension(name: string, allowed: readonly string[]): string {
  const extension = extensionOf(`.${name}`);
  if (allowed.includes(extension)) return extension;
  throw new InputError(name, `the extension chooses the format, and must be one of ${allowed.join(', ')}.`);
}

const bytesOf = (content: Uint8Array | string) =>
  typeof content === 'string' ? encodeText(content) : content;

/** A result as a file in the format of `extension`, with its units, settings and version. */
export function exportResult(
  result: Result,
  extension: string,
  options: ResultExportOptions = {},
): Uint8Array {
  const write = RESULT_WRITERS[checkExtension(extension, RESULT_EXTENSIONS)];
  return bytesOf(write({ ...result, links: only(result.links, options.link, 'link') }, options));
}

/** A map as a file in the format of `extension`, with its units, settings and version. */
export function exportMap(map: MapResult, extension: string, options: MapExportOptions = {}): Uint8Array {
  const write = MAP_WRITERS[checkExtension(extension, MAP_EXTENSIONS)];
  return bytesOf(write({ ...map, layers: only(map.layers, options.layer, 'layer') }, options));
}
