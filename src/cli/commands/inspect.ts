import type { AddCommand } from '../program.ts';
import { addSceneFlags, SCENE_HELP, type SceneFlags } from '../scene-flags.ts';
import { print, printJson, warnAll } from '../terminal.ts';

async function inspect(name: string, flags: SceneFlags & { json?: boolean }): Promise<void> {
  const { readScene, withInput } = await import('../scene-input.ts');
  const { describeInspection, inspectScene } = await import('../../load/inspect.ts');
  const inspection = await withInput(await readScene(name, flags), inspectScene);
  await (flags.json ? printJson(inspection) : print(describeInspection(inspection)));
  warnAll(inspection.warnings);
}

const add: AddCommand = (program) =>
  addSceneFlags(
    program
      .command('inspect')
      .description("Show a scene's size, triangles and materials, and what looks wrong.")
      .argument('<scene>', SCENE_HELP)
      .option('--json', 'Print the same as JSON.')
      .action(inspect),
  );

export default add;
