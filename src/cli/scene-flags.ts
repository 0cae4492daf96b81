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
  floor?: string | true;
  ceiling?: string | true;
  exclude?: string[];
  walls?: string;
  solids?: string[];
  sheets?: string[];
  storey?: string;
  role?: string[];
  doors?: string;
  page?: string;
  crop?: string;
  origin?: string;
  wallStyle?: string;
}

export const SCENE_HELP =
  'A scene file, a mesh (OBJ, PLY, STL, glTF, GLB, Mitsuba XML, IFC), a plan (DXF, PDF, PNG, JPEG, ROS YAML), or the name of an example.';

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
    new Option('--unit <name>', "The file's unit: m, cm, mm, in or ft. Default: m, or what the file states."),
    new Option('--scale <m>', "Metres in one of the file's units, pixels or points.").conflicts('unit'),
    new Option('--up <axis>', "The file's upward axis, z or y. Default: z, but y for glTF."),
    repeatable(
      '--material <[name=]preset>',
      'The material of what the file calls name, or with no name of all that is not recognized. Repeatable.',
    ),
    repeatable(
      '--layer <name>',
      'A layer, group or material to read, and no other. * is any text. Repeatable.',
    ),
    repeatable('--exclude <name>', 'One to leave out. Repeatable.'),
    new Option(
      '--walls <solid|sheets>',
      'Whether two faces close together are one slab. Default: solid, but sheets for Mitsuba XML.',
    ),
    repeatable('--solids <name>', 'A part that is solid, whatever its shape. Repeatable.'),
    repeatable('--sheets <name>', 'A part whose faces stay sheets. Repeatable.'),
    new Option('--floor [preset|none]', "A plan's floor, or one to add to a mesh."),
    new Option('--ceiling [preset|none]', 'The same for the ceiling.'),
    new Option(
      '--doors <open|closed>',
      'Plans and IFC: whether leaves fill the doorways. Default: open, but closed for IFC.',
    ),
    new Option('--storey <name|number>', 'IFC: the only storey to read. The lowest is 0.'),
  ];
  const plan = [
    new Option('--wall-height <m>', 'The height that walls are raised to. Default: 3.'),
    repeatable(
      '--role <name=role>',
      'DXF: a layer or block is a wall, door, window, column, furniture or annotation. Repeatable.',
    ),
    new Option('--page <number>', 'PDF: the page to read. Default: 1.'),
    new Option(
      '--crop <left,top,right,bottom>',
      'Pictures and PDF: the plan, in pixels or points from the top left.',
    ),
    new Option('--origin <x,y>', 'The pixel or point that becomes 0,0. Default: the bottom left corner.'),
    new Option('--wall-style <filled|double|single>', 'How a picture draws its walls. Default: guessed.'),
  ];
  for (const option of antennas) command.addOption(option.helpGroup('Antennas:'));
  for (const option of mesh) command.addOption(option.helpGroup('When the scene is a mesh:'));
  for (const option of plan) command.addOption(option.helpGroup('When it is a plan, also:'));
  return command;
}
