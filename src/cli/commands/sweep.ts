import { Option } from 'commander';
import type { AddCommand } from '../program.ts';
import { repeatable } from '../scene-flags.ts';
import { addSettingFlags } from '../setting-flags.ts';
import { SBATCH_FLAGS } from '../sweep/flags.ts';

const MORE = `
Every setting of "bridgewave simulate" is a flag here too, and wins over the
plan's. In a dataset the backend auto means cpu, so that every machine makes the
same bytes. Run the same command again to resume. The least plan:

  { "scene": "flat", "receivers": { "random": 1000 }, "settings": { "channel": 5 } }

Examples:
  bridgewave sweep plan.json --out data
  bridgewave sweep plan.json --out data --shard 0/4
  bridgewave sweep plan.json --out data --slurm --parts 50 --time 2:00:00
  bridgewave sweep --status --out data`;

const add: AddCommand = (program) => {
  const command = program
    .command('sweep')
    .description('Make a dataset of labelled channels, here or on a Slurm cluster.')
    .argument('[plan]', 'A JSON file that names a scene, and the positions and settings to vary.')
    .option('--out <folder>', 'Where manifest.json and the .npz shards go.')
    .addOption(
      new Option('--shard <i/n>', 'Run part i of n, counting from 0.').conflicts(['slurm', 'status']),
    )
    .addOption(new Option('--status', 'Say what is done, running or failed.').conflicts('slurm'))
    .option('--json', 'Print the outcome, or the status, as JSON.')
    .addHelpText('after', MORE)
    .action(async (plan, flags) => (await import('../actions/sweep.ts')).sweep(plan, flags));
  const slurm = [
    new Option('--slurm', 'Submit the parts that are neither done nor queued, as a job array.'),
    new Option('--parts <n>', "The array's tasks. Default: as last time, or one a shard up to 100."),
    ...Object.entries(SBATCH_FLAGS).map(([flags, help]) => new Option(flags, help)),
    repeatable('--sbatch <option>', 'Any other option of sbatch, as in --sbatch=--qos=low. Repeatable.'),
  ];
  for (const option of slurm) command.addOption(option.helpGroup('Slurm:'));
  addSettingFlags(command, (name) => name === 'threads' || name === 'backend');
};

export default add;
