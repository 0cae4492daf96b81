import type { AddCommand } from '../program.ts';
import { addSceneFlags, SCENE_HELP, type SceneFlags } from '../scene-flags.ts';
import { print, printJson, warnAll } from '../terminal.ts';

interface InspectFlags extends SceneFlags {
  json?: boolean;
  out?: string;
  cutHeight?: string;
}

async function inspect(name: string, flags: InspectFlags): Promise<void> {
  const { readScene, withInput } = await import('../scene-input.ts');
  const { describeInspection, inspectAndDraw } = await import('../../load/inspect.ts');
  const { checkOutput, writeByRename } = await import('../files.ts');
  const { numberOf } = await import('../flag-values.ts');
  const { out } = flags;
  const cutHeight =
    flags.cutHeight === undefined ? undefined : numberOf('--cut-height', flags.cutHeight, -1e8, 1e8);
  const input = await readScene(name, flags);
  const check = (path: string) => checkOutput(path, ['.png', '.svg'], input.inputs);
  if (out !== undefined) await check(out);
  const { inspection, draw } = await withInput(input, (file, options) =>
    inspectAndDraw(file, { ...options, cutHeight }),
  );
  // Checked again, now that the pictures which the scene names are known.
  if (out !== undefined) await writeByRename(out, await draw(await check(out)));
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
      .option('-o, --out <file>', 'Draw the plan as it was understood, to a .png or .svg file.')
      .option('--cut-height <m>', 'The z at which the plan is cut. Default: 1.2 above the lowest floor.')
      .action(inspect),
  );

export default add;
