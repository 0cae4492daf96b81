// The worker's methods. What the first plot does not need is imported when it is first called for.
import { InputError } from '../../core/errors.ts';
import { locator } from '../../io/json.ts';
import { formatOf, MESH_EXTENSIONS } from '../../io/mesh/formats.ts';
import { checkScene } from '../../scene/check.ts';
import { checkLimit, LIMITS } from '../../scene/limits.ts';
import { parseScene } from '../../load/parse.ts';
import type { SceneFile } from '../../scene/schema.ts';
import { outlineOf, type Outline } from './outline.ts';
import type { Call } from './rpc.ts';
import { geometryOf, sceneOf, type Source } from './scenes.ts';

export { simulate } from './runs.ts';

export async function outline(source: Source): Promise<Outline> {
  const { scene } = await geometryOf(source);
  return outlineOf(scene, (object) => source.scene.objects[object].type === 'mesh');
}

/** Rejects a scene whose fields are not those of a scene file. */
export async function checkFields({ scene, name }: { scene: SceneFile; name: string }): Promise<void> {
  checkScene(scene, locator(scene, name));
}

/** Rejects with whatever would stop a scene from running. */
export async function check(source: Source): Promise<void> {
  await sceneOf(source);
}

/** Reads a scene file and loads what it names, so that any fault is reported with its line. */
export async function readScene(
  input: Source & { content: string | Blob; name: string },
): Promise<SceneFile> {
  const { content, name } = input;
  if (content instanceof Blob) checkLimit(content.size, LIMITS.textBytes, 'bytes', name);
  const scene = parseScene(
    content instanceof Blob ? new Uint8Array(await content.arrayBuffer()) : content,
    name,
  );
  for (const role of ['transmitters', 'receivers'] as const) {
    if (scene[role].length === 0) throw new InputError(`${name} ${role}`, 'needs at least one antenna.');
  }
  await sceneOf({ ...input, scene });
  return scene;
}

const later = () => import('./later.ts');
type Later = Awaited<ReturnType<typeof later>>;

function lazily<Name extends keyof Later>(name: Name): Later[Name] {
  const method = async (input: never, call: Call) => (await later())[name](input, call as never);
  return method as Later[Name];
}

export const inspectMesh = lazily('inspectMesh');
export const packArchive = lazily('packArchive');
export const unpackArchive = lazily('unpackArchive');
export const encodePlot = lazily('encodePlot');
export const encodeTable = lazily('encodeTable');
export const exportChannel = lazily('exportChannel');
export const draftMap = lazily('draftMap');
export const map = lazily('map');
export const exportLastMap = lazily('exportLastMap');
export const walkTrack = lazily('walkTrack');
export const readSurvey = lazily('readSurvey');
export const fitScene = lazily('fitScene');
export const readPicture = lazily('readPicture');
export const findWalls = lazily('findWalls');
export const sortFiles = lazily('sortFiles');
export const analyzeFile = lazily('analyzeFile');
export const compare = lazily('compare');
export const assessLayout = lazily('assessLayout');
export const explainCell = lazily('explainCell');
export const compareLayouts = lazily('compareLayouts');
export const placeAnchors = lazily('placeAnchors');
export const stopPlacing = lazily('stopPlacing');
export const writeReport = lazily('writeReport');

/** Imports what the engine would otherwise fetch on first use, but for the large libraries that some formats need. */
export async function preload(): Promise<void> {
  await Promise.all([
    later(),
    import('../../load/meshes.ts'),
    import('../../io/gain-table.ts'),
    import('fast-png'),
    import('gpu.js'),
    ...MESH_EXTENSIONS.map((extension) => formatOf(`mesh${extension}`)?.reader()),
  ]);
}
