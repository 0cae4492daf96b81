import type { AddCommand } from '../program.ts';

const EXAMPLES = `
Examples:
  bridgewave analyze link.log
  bridgewave analyze sweep.s2p --channel 5 --out profile.png
  bridgewave analyze taps.csv --values complex --step-ns 1.0016 --json`;

const add: AddCommand = (program) =>
  program
    .command('analyze')
    .description('Give the profile and delay statistics of a measurement, or the ranges in a log.')
    .argument('<file>', 'Taps, profiles or ranges: a log, a table, .npy, .npz, .mat or JSON; or a sweep.')
    .option('--json', 'Print the result as JSON, in place of the summary.')
    .option('--out <file>', 'Write the result as .json, .csv, .npz, .mat, .png or .svg.')
    .option('--threshold-db <dB>', 'Statistics leave out bins this far below the peak. Default: 25.')
    .option(
      '--max-delay-ns <ns>',
      'Where the profile ends. Default: 200 for frames, else where the data end.',
    )
    .option(
      '--channel <n>',
      "Sweeps: see the channel through this HRP channel's pulse. Default: a Hann window.",
    )
    .option('--ports <to,from>', 'Sweeps: the S-parameter to use. Default: 2,1.')
    .option(
      '--values <kind>',
      'What the numbers are: power, db, amplitude, complex (parts by turns) or halves (all real parts first). Default: by titles and data.',
    )
    .option(
      '--layout <name>',
      'rows or columns for a frame in each, or links for a link in each column. Default: by titles and data.',
    )
    .option('--columns <which>', "What holds the taps: columns such as 3-42, a title, or an array's name.")
    .option('--taps <n>', 'The rows in a frame, when nothing parts the frames.')
    .option('--range-unit <unit>', 'The unit of ranges whose titles name none: m, cm, mm or ft.')
    .option('--step-ns <ns>', 'The spacing of taps that have no delays. Default: 1/998.4 MHz.')
    .addHelpText('after', EXAMPLES)
    .action(async (file, flags) => (await import('../actions/analyze.ts')).analyzeFile(file, flags));

export default add;
