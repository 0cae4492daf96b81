import type { AddCommand } from '../program.ts';
import { addSceneFlags, SCENE_HELP } from '../scene-flags.ts';
import { addSettingFlags } from '../setting-flags.ts';

const MORE = `
The settings of "bridgewave simulate" are flags here too. --backend compares
that one with cpu, and --realizations runs that one size.

Examples:
  bridgewave bench
  bridgewave bench --sizes 100,10000 --out report.json`;

const add: AddCommand = (program) => {
  const command = program
    .command('bench')
    .description("Compare the speed and the results of this machine's backends.")
    .argument('[scene]', `${SCENE_HELP} Its first link is run.`, 'corridor')
    .option('--sizes <n,n,...>', 'The realizations in each run. Default: 1,10,100,1000,10000.')
    .option('--limit <s>', 'Skip a size that would take a backend longer than this. Default: 5.')
    .option('--out <file>', 'Write the report as .json.')
    .option('--json', 'Print the report as JSON, in place of the table.')
    .addHelpText('after', MORE)
    .action(async (scene, flags) => (await import('../actions/bench.ts')).bench(scene, flags));
  const listed = ['sampler', 'maxOrder', 'paths', 'threads'];
  addSettingFlags(addSceneFlags(command), (name) => listed.includes(name));
};

export default add;
