import { InputError } from '../core/errors.ts';
import { exportResult, RESULT_EXTENSIONS, RESULT_PLOTS, RESULT_TABLES } from '../io/export.ts';
import { PICTURE_EXTENSIONS } from '../io/plot/picture.ts';
import type { Result } from '../result/link.ts';
import { grouped } from '../scene/limits.ts';
import { checkOutput, writeByRename } from './files.ts';
import { choiceOf, numberOf } from './flag-values.ts';
import { jsonPieces } from './terminal.ts';

export interface OutputFlags {
  out?: string;
  link?: string;
  element?: string;
  table?: string;
  plot?: string;
}

/** A first bound on `--element`. The link's own is known after the run. */
const MOST_PAIRS = 1_000_000;

/** Checks all that can be known about the output before a run of so many `links`. Gives what writes it. */
export async function prepareOutput(
  path: string,
  flags: OutputFlags,
  links: number,
  inputs: Iterable<string>,
): Promise<(result: Result) => Promise<void>> {
  const extension = await checkOutput(path, RESULT_EXTENSIONS, inputs);
  const options = {
    link: flags.link === undefined ? undefined : numberOf('--link', flags.link, 0, links - 1, true),
    element:
      flags.element === undefined ? undefined : numberOf('--element', flags.element, 0, MOST_PAIRS, true),
    table: choiceOf('--table', flags.table, RESULT_TABLES),
    plot: choiceOf('--plot', flags.plot, RESULT_PLOTS),
  };
  if (options.element !== undefined && extension !== '.s2p')
    throw new InputError('--element', 'is for a .s2p file. The others hold every element.');
  if (options.table && extension !== '.csv') throw new InputError('--table', 'is for a .csv file.');
  if (options.plot && !PICTURE_EXTENSIONS.includes(extension))
    throw new InputError('--plot', 'is for a .png or .svg file.');
  if (extension === '.s2p' && links > 1 && options.link === undefined) {
    const reason = `a .s2p file holds one link, and this run has ${grouped(links)}. Choose one with --link.`;
    throw new InputError(`--out ${path}`, reason);
  }
  const inPieces = extension === '.json' && options.link === undefined;
  return (result) =>
    writeByRename(path, inPieces ? () => jsonPieces(result) : exportResult(result, extension, options));
}
