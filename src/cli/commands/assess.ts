import { addPlannerFlags } from '../planner-flags.ts';
import type { AddCommand } from '../program.ts';
import { SCENE_HELP } from '../scene-flags.ts';

const EXAMPLES = `
Examples:
  bridgewave assess warehouse --within 0.3 --height 1.2 --step 0.5
  bridgewave assess warehouse --zone dock=0,0,6,18 --report warehouse.html --check`;

const add: AddCommand = (program) => {
  const command = program
    .command('assess')
    .description(
      "Say how much of the floor gets positions within an error, with the scene's transmitters as anchors.",
    )
    .argument('<scene>', SCENE_HELP)
    .addHelpText('after', EXAMPLES)
    .action(async (scene, flags) => (await import('../actions/assess.ts')).assessScene(scene, flags));
  addPlannerFlags(command);
};

export default add;
