import { EXAMPLES } from '../../scene/examples.ts';
import type { SceneFile } from '../../scene/schema.ts';

export type Point = [x: number, y: number];

/** A picture of a floor plan, laid under the scene to trace over. */
export interface Picture {
  image: Blob;
  /** Where its lower left corner lies, and its width and height, in metres. */
  origin: Point;
  size: Point;
  /** The part that holds the plan: left, bottom, right and top, as fractions of the whole. */
  crop?: [number, number, number, number];
  /** Whether its size is still the one that it started with. */
  unscaled?: boolean;
  /** The file that it was made from, in which walls are looked for. */
  source?: { file: Blob; name: string; page: number; pages: number };
}

/** The meshes and gain tables that a scene names, by file name. */
export type Files = Record<string, Blob>;

/** Everything that the user has made of one scene. */
export interface Work {
  /** Its key in the browser's store. */
  id: string;
  scene: SceneFile;
  files: Files;
  picture?: Picture;
  /** The corners of the way that the tag walks. */
  track?: Point[];
  /** What is typed in the JSON panel and has not been applied, and the text that it started from. */
  draft?: { text: string; base: string };
  /** Tells it from other scenes of the same name, for as long as it has that name. */
  mark?: { name?: string; text: string };
  /** The example that it is, until it is changed. There is then nothing to store. */
  example?: string;
}

export const newId = (): string => crypto.getRandomValues(new Uint32Array(2)).join('-');

export const workOf = (scene: SceneFile, files: Files = {}): Work => ({ id: newId(), scene, files });

export const exampleWork = (example: string): Work => ({ ...workOf(EXAMPLES[example]), example });

/** The one whose model is checked against measurements. */
export const USUAL_CHIP = 'dw1000';

export const emptyWork = (): Work =>
  workOf({
    version: 1,
    name: 'New scene',
    objects: [],
    transmitters: [{ name: 'A1', position: [1, 1, 2] }],
    receivers: [{ name: 'T1', position: [5, 3, 1.2] }],
    settings: { model: 'physical', chip: USUAL_CHIP },
  });

export const titleOf = (scene: SceneFile): string => scene.name || 'Untitled scene';

const markOf = ({ scene, mark }: Pick<Work, 'scene' | 'mark'>) =>
  mark?.name === scene.name ? mark?.text : undefined;

export const workTitle = (work: Pick<Work, 'scene' | 'mark'>): string =>
  markOf(work) ? `${titleOf(work.scene)} (${markOf(work)})` : titleOf(work.scene);

/** The work's own mark, or that with the first number that gives a title which is not taken. */
export function unusedMark(work: Work, taken: string[]): Work['mark'] {
  const stem = markOf(work)?.replace(/ ?\d+$/, '') ?? '';
  let { mark } = work;
  for (let number = 2; taken.includes(workTitle({ ...work, mark })); number++)
    mark = { name: work.scene.name, text: `${stem} ${number}`.trim() };
  return mark;
}

export const baseName = (path: string): string => path.split(/[\\/]/).at(-1)!;

/** The files that a scene needs. A mesh may name others in its turn, so with one they are all kept. */
export function filesInUse({ scene, files }: Work): Files {
  if (scene.objects.some(({ type }) => type === 'mesh')) return files;
  const tables = [...scene.transmitters, ...scene.receivers].flatMap(({ pattern }) =>
    typeof pattern === 'object' ? [baseName(pattern.file)] : [],
  );
  return Object.fromEntries(Object.entries(files).filter(([name]) => tables.includes(baseName(name))));
}
