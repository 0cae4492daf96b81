import { appliesTo } from '../../settings/index.ts';
import type { AddCommand } from '../program.ts';
import { addSceneFlags, SCENE_HELP } from '../scene-flags.ts';
import { addSettingFlags } from '../setting-flags.ts';

const EXAMPLES = `
Examples:
  bridgewave map office --height 1.2 --step 0.5 --out office.csv
  bridgewave map flat --height 1.2 --step 0.25 --channel 5 --quantity rangeErrorM --out error.png`;

const add: AddCommand = (program) => {
  const command = program
    .command('map')
    .description('Map the physical model over the floor, for each transmitter.')
    .argument('<scene>', SCENE_HELP)
    .requiredOption('--height <m>', "The z of the cells' antennas.")
    .requiredOption('--step <m>', "A cell's width.")
    .option('--out <file>', 'Write the map as .csv, .npz, .mat, .json, .png or .svg.')
    .option(
      '--quantity <name>',
      'What a picture shows: pathGainDb (default), rmsDelaySpreadNs, lineOfSight, or with --channel rangeErrorM, ' +
        'rangeErrorP10M, rangeErrorP90M, detectedShare and, for three or more transmitters, positionErrorM.',
    )
    .option('--colour-range <low,high>', "Fix the ends of a picture's colour scale, so that maps compare.")
    .option('--json', 'Print the map as JSON, in place of the summary.')
    .addHelpText('after', EXAMPLES)
    .action(async (scene, flags) => (await import('../actions/map.ts')).map(scene, flags));
  addSceneFlags(command, { receivers: false });
  addSettingFlags(command, (name) => name !== 'model' && name !== 'backend' && appliesTo(name, 'physical'));
};

export default add;
