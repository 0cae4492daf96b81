import { type Command, Option } from 'commander';

/** What commander gives an action for the flags of `addSceneFlags`. */
export interface SceneFlags {
  tx?: string[];
  rx?: string[];
  unit?: string;
  scale?: string;
  up?: string;
  material?: string[];
  wallHeight?: string;
  layer?: string[];
  floor?: string;
  ceiling?: string;
}

export const SCENE_HELP =
  'A scene file, a mesh (OBJ, PLY, STL, glTF, GLB, Mitsuba XML, DXF), or the name of an example.';

/** An option that may be given many times, and gives a list. */
export const repeatable = (flags: string, help: string): Option =>
  new Option(flags, help).argParser((value, earlier: string[] = []) => [...earlier, value]);

/** Gives a command the flags that place antennas and say how to read a mesh. */
export function addSceneFlags(command: Command, { receivers = true } = {}): Command {
  const antennas = [
    repeatable(
      '--tx <x,y,z|file>',
      "A position in metres, or a CSV of them, in place of the scene's. Repeatable.",
    ),
    ...(receivers ? [repeatable('--rx <x,y,z|file>', 'The same for receivers.')] : []),
  ];
  const mesh = [
    new Option('--unit <name>', "The file's unit: m, cm, mm, in or ft. Default: m, or what a DXF states."),
    new Option('--scale <m>', "Metres in one of the file's units.").conflicts('unit'),
    new Option('--up <axis>', "The file's upward axis, z or y. Default: z, but y for glTF."),
    repeatable(
      '--material <[name=]preset>',
      'The material of what the file calls name, or with no name of all that is not recognized. Repeatable.',
    ),
    new Option('--wall-height <m>', 'DXF: the height that lines are raised to. Default: 3.'),
    repeatable('--layer <name>', 'DXF: a layer to read. Repeatable.'),
    new Option('--floor <preset|none>', "DXF: the floor's material."),
    new Option('--ceiling <preset|none>', "DXF: the ceiling's material."),
  ];
  for (const option of antennas) command.addOption(option.helpGroup('Antennas:'));
  for (const option of mesh) command.addOption(option.helpGroup('When the scene is a mesh:'));
  return command;
}
