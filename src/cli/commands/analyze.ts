import type { AddCommand } from '../program.ts';

const EXAMPLES = `
Examples:
  bridgewave analyze link.log
  bridgewave analyze sweep.s2p --channel 5 --out profile.png
  bridgewave analyze taps.csv --values complex --step-ns 1.0016 --json`;

const add: AddCommand = (program) =>
  program
    .command('analyze')
    .description('Give the profile and delay statistics of a measurement.')
    .argument('<file>', 'A DecaRanging log, a CSV file of taps or profiles, or a Touchstone sweep.')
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
    .option('--ports <to,from>', 'Touchstone: the S-parameter to use. Default: 2,1.')
    .option(
      '--values <kind>',
      'CSV: what the columns hold: power, db, amplitude or complex. Default: by their titles.',
    )
    .option('--step-ns <ns>', 'CSV: the spacing of taps that have no delays. Default: 1/998.4 MHz.')
    .addHelpText('after', EXAMPLES)
    .action(async (file, flags) => (await import('../actions/analyze.ts')).analyzeFile(file, flags));

export default add;
