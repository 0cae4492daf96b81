import { addPlannerFlags } from '../planner-flags.ts';
import type { AddCommand } from '../program.ts';
import { repeatable, SCENE_HELP } from '../scene-flags.ts';

const EXAMPLES = `
Ctrl-C stops the search, and writes the best layout so far.

Examples:
  bridgewave place office --anchors 6 --within 0.3 --out placed.json
  bridgewave place warehouse --lock A1 --keep-out 0,0,6,18 --out placed.json --report placed.html`;

const add: AddCommand = (program) => {
  const command = program
    .command('place')
    .description('Choose places for anchors, on the walls and ceilings.')
    .argument('<scene>', SCENE_HELP)
    .option('--anchors <n>', 'How many, with the locked ones. Default: the fewest that meet the requirement.')
    .option('--out <file>', 'Write the scene with its new anchors, as .json.')
    .option('--mount-height <m>', "The anchors' z. Default: 0.3 m under the ceiling.")
    .option('--mounts <name>', 'What they may be fixed to: walls, ceiling or both (default).')
    .addOption(repeatable('--keep-out <x,y,x,y...>', 'Where none may go, given as a --zone is. Repeatable.'))
    .addOption(
      repeatable('--lock <name>', 'A transmitter that is installed and stays, or "all". Repeatable.'),
    )
    .addHelpText('after', EXAMPLES)
    .action(async (scene, flags) => (await import('../actions/place.ts')).placeInScene(scene, flags));
  addPlannerFlags(command);
};

export default add;
