import type { AddCommand } from '../program.ts';
import { addSceneFlags, SCENE_HELP } from '../scene-flags.ts';
import { addSettingFlags } from '../setting-flags.ts';

const MORE = `
The settings of "bridgewave simulate" are flags here too. --backend compares
that one with cpu, and --realizations or --samples runs that one size. The
model is a bridge model unless --model physical or --map is given.

Examples:
  bridgewave bench
  bridgewave bench office --model physical
  bridgewave bench flat --map --sizes 10,100
  bridgewave bench --sizes 100,10000 --out report.json`;

const add: AddCommand = (program) => {
  const command = program
    .command('bench')
    .description("Compare the speed and the results of this machine's backends.")
    .argument('[scene]', `${SCENE_HELP} Its first link is run.`, 'corridor')
    .option('--map', "Compare maps of the first transmitter, at the first receiver's height.")
    .option(
      '--sizes <n,n,...>',
      "Each run's realizations, or rays with --model physical, or cells with --map.",
    )
    .option('--limit <s>', 'Skip a size that would take a backend longer than this. Default: 5.')
    .option('--out <file>', 'Write the report as .json.')
    .option('--json', 'Print the report as JSON, in place of the table.')
    .addHelpText('after', MORE)
    .action(async (scene, flags) => (await import('../actions/bench.ts')).bench(scene, flags));
  const listed = ['model', 'sampler', 'maxOrder', 'paths', 'threads'];
  addSettingFlags(addSceneFlags(command), (name) => listed.includes(name));
};

export default add;
