import { encode } from 'fast-png';
import { writeCsv } from '../../io/csv.ts';
import { exportResult, type ResultTable } from '../../io/export.ts';
import { asciiOnly } from '../../io/text.ts';
import { simulateLoaded } from '../../run/simulate.ts';
import { VERSION } from '../../core/version.ts';
import type { Table } from '../files/shown-tables.ts';
import type { Call } from './rpc.ts';
import { fractionsTo, resultOf, type LinkJob } from './runs.ts';
import { sceneOf } from './scenes.ts';

export interface ExportChoice {
  extension: string;
  table?: ResultTable;
}

/** The full result as a file: of the link on show, or of every link. */
export async function exportChannel(
  { job, choice, allLinks }: { job: LinkJob; choice: ExportChoice; allLinks: boolean },
  call: Call<number>,
): Promise<Uint8Array> {
  const result = await (allLinks
    ? simulateLoaded(await sceneOf(job.source), {}, fractionsTo(call))
    : resultOf(job, call));
  return exportResult(result, choice.extension, { table: choice.table });
}

/** A picture of a plot, with what repeats it in the file's text chunks. */
export async function encodePlot(plot: {
  pixels: ImageData;
  title: string;
  provenance: object;
}): Promise<Uint8Array> {
  const { width, height, data } = plot.pixels;
  const text = {
    Title: asciiOnly(plot.title),
    Software: `Bridgewave ${VERSION}`,
    Comment: asciiOnly(JSON.stringify(plot.provenance)),
  };
  return encode({ width, height, data, channels: 4, text });
}

export const encodeTable = async ({ header, rows }: Table): Promise<string> => writeCsv(header, rows);
