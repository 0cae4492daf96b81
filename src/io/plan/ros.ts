// An occupancy map as ROS's map_server reads it: a YAML file that names a picture.
import { parseDocument } from 'yaml';
import { InputError } from '../../core/errors.ts';
import { quoted } from '../../core/messages.ts';
import { checkLimit } from '../../scene/limits.ts';
import { buildingOfMap, FREE, OCCUPIED, type OccupancyMap, UNKNOWN } from '../../walls/occupancy.ts';
import { Mesh, type MeshSource, statedScale } from '../mesh/mesh.ts';
import { decodeText, lineAndColumn } from '../text.ts';
import { decodePicture } from './image.ts';
import { inFile, raiseInto } from './raise.ts';

const MOST_YAML_BYTES = 100_000;
/** 250 m square, at the usual 5 cm. */
const MOST_CELLS = 25_000_000;
/** What map_saver writes for a cell that was never seen, and that some files' thresholds would make free. */
const UNSEEN_GREY = 205;

function readFields({ bytes, fileName, warn }: MeshSource) {
  checkLimit(bytes.length, MOST_YAML_BYTES, 'bytes', fileName);
  const text = decodeText(bytes, fileName, warn);
  const document = parseDocument(text, { prettyErrors: false });
  const [error] = document.errors;
  if (error)
    throw new InputError(
      `${fileName}:${lineAndColumn(text, error.pos[0]).line}`,
      `is not valid YAML: ${error.message}.`,
    );
  const fieldAt = (...path: (string | number)[]): unknown => document.getIn(path);
  const image = fieldAt('image');
  if (typeof image !== 'string' || !image)
    throw new InputError(fileName, 'is not a ROS occupancy map: it names no "image". A scene file is JSON.');
  const number = (path: (string | number)[], least: number, most: number, otherwise?: number) => {
    const value = fieldAt(...path) ?? otherwise;
    if (typeof value === 'number' && value >= least && value <= most) return value;
    const found = value === undefined ? 'is missing' : `is ${quoted(value)}`;
    throw new InputError(
      `${fileName} ${path.join('.')}`,
      `must be a number from ${least} to ${most}, and ${found}.`,
    );
  };
  const [mode, negate] = [fieldAt('mode') ?? 'trinary', fieldAt('negate') ?? 0];
  if (mode !== 'trinary' && mode !== 'scale' && mode !== 'raw')
    throw new InputError(`${fileName} mode`, `must be trinary, scale or raw, not ${quoted(mode)}.`);
  if (document.has('origin') && [1, 2].map((i) => fieldAt('origin', i)).includes(undefined))
    throw new InputError(`${fileName} origin`, 'must be [x, y, yaw].');
  if (fieldAt('origin', 3) !== undefined)
    throw new InputError(`${fileName} origin`, 'has more than x, y and yaw. Write decimals with a point.');
  return {
    image,
    mode,
    isNegated: typeof negate === 'boolean' ? negate : number(['negate'], 0, 1, 0) > 0,
    resolution: number(['resolution'], 0.001, 1),
    origin: [0, 1].map((i) => number(['origin', i], -1e8, 1e8, 0)),
    // Cartographer writes "nan" for the yaw.
    yaw: /nan/i.test(String(fieldAt('origin', 2))) ? 0 : number(['origin', 2], -7, 7, 0),
    occupied: number(['occupied_thresh'], 0, 1, 0.65),
    free: number(['free_thresh'], 0, 1, 0.196),
  };
}

async function readMap(source: MeshSource): Promise<OccupancyMap> {
  const { image, mode, isNegated, origin, yaw, occupied, free, ...fields } = readFields(source);
  const open = (path: string) => source.open(path, () => `${source.fileName} image`);
  // The path is often the one that it had on the robot.
  const file = await open(image).catch((error) =>
    open(image.split(/[/\\]/).at(-1)!).catch(() => Promise.reject(error)),
  );
  const { width, height, data } = await decodePicture(file.bytes, file.fileName);
  checkLimit(width * height, MOST_CELLS, 'cells', file.fileName);
  const cells = new Uint8Array(width * height);
  for (let i = 0; i < cells.length; i++) {
    const grey = (data[4 * i] + data[4 * i + 1] + data[4 * i + 2]) / 3;
    const chance = mode === 'raw' ? grey / 100 : isNegated ? grey / 255 : 1 - grey / 255;
    const isUnseen =
      data[4 * i + 3] < 255 || chance > 1 || (mode === 'trinary' && !isNegated && grey === UNSEEN_GREY);
    cells[i] = isUnseen ? UNKNOWN : chance > occupied ? OCCUPIED : chance < free ? FREE : UNKNOWN;
  }
  const resolution = statedScale(source.options) ?? fields.resolution;
  const [cos, sin] = [resolution * Math.cos(yaw), resolution * Math.sin(yaw)];
  return {
    width,
    height,
    cells,
    resolution,
    toPlan: ([x, y]) => [origin[0] + x * cos - (height - y) * sin, origin[1] + x * sin + (height - y) * cos],
  };
}

export async function readOccupancyMap(source: MeshSource): Promise<Mesh> {
  const { fileName, warn } = source;
  const map = await readMap(source);
  const mesh = new Mesh(fileName);
  mesh.scale = map.resolution;
  const tags = {
    wall: mesh.tag('wall', [], undefined, 'concrete'),
    furniture: mesh.tag('furniture', [], undefined, 'wood'),
  };
  return inFile(fileName, () => {
    const { leftOut, ...building } = buildingOfMap(map, tags);
    if (building.walls.length === 0)
      throw new InputError(
        fileName,
        'has no walls that could be found. Check "negate" and the two thresholds.',
      );
    if (source.options.walls === 'sheets')
      for (const part of [...building.walls, ...building.openings]) part.thickness = 0;
    warn(
      `${fileName}: a robot's map has no heights or materials. Furniture against a wall was taken as part of it, and small things were left out.`,
    );
    return raiseInto(mesh, building, source, leftOut);
  });
}
