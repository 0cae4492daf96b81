import type { AddCommand } from '../program.ts';
import { addSceneFlags, SCENE_HELP } from '../scene-flags.ts';
import { addSettingFlags } from '../setting-flags.ts';

const EXAMPLES = `
Examples:
  bridgewave simulate corridor
  bridgewave simulate office --channel 5 --out office.npz
  bridgewave simulate room.obj --tx 1,1,1.2 --rx 4,3,1.2 --model physical
  bridgewave simulate flat --chip dw1000 --track "1,1,1.2;4,1,1.2" --plot track --out walk.png
  bridgewave simulate --model 3a-cm1 --realizations 1000 --json`;

const add: AddCommand = (program) => {
  const command = program
    .command('simulate')
    .description('Simulate every link of a scene.')
    .argument('[scene]', `${SCENE_HELP} The statistical models need none.`)
    .option('--json', 'Print the result as JSON, in place of the summary.')
    .option('--out <file>', 'Write the result as .json, .csv, .npz, .mat, .s2p, .png or .svg.')
    .option('--link <n>', 'With --out: write only this link, counting from 0.')
    .option(
      '--element <n>',
      "With an array and a .s2p file: which of the link's pairs of elements, counting from 0.",
    )
    .option('--table <name>', 'What a .csv lists: profile (default), paths, links or response.')
    .option('--plot <name>', 'What a picture shows: profile (default), response, waveform, paths or track.')
    .option(
      '--track <points>',
      'Move an antenna along "x,y,z;x,y,z;...", or along the rows of a CSV file, in the physical model.',
    )
    .option('--track-step <m>', 'The distance between the places that are simulated. Default: 0.1.')
    .option('--track-speed <m/s>', 'Default: 1.')
    .option('--track-antenna <name>', 'The antenna that moves. Default: the first receiver.')
    .addHelpText('after', EXAMPLES)
    .action(async (scene, flags) => (await import('../actions/simulate.ts')).simulate(scene, flags));
  addSettingFlags(addSceneFlags(command));
};

export default add;
