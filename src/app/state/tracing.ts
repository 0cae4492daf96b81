import type { WallStyle } from '../../io/plan/index.ts';
import type { SceneObject } from '../../scene/schema.ts';
import { engine } from '../engine/client.ts';
import { toolMaterial } from '../plan/create.ts';
import { gap, type Segment } from '../plan/geometry.ts';
import { scaled } from '../plan/picture-edits.ts';
import { levelsOf } from '../plan/shapes.ts';
import { currentScene, edit, editor } from './editor.ts';
import { notify } from './notices.ts';
import { replaceWork } from './opening.ts';
import { Store } from './store.ts';
import { trackCall } from './tasks.ts';
import { NOTHING_IN_HAND, select, view } from './view.ts';
import { emptyWork, type Picture } from './work.ts';

/** Until its scale is set. */
const STARTING_WIDTH_M = 12;
const USUAL_HEIGHT_M = 2.7;
/** Starts the name of each object that was found, so that finding them again can replace them. */
const TRACED = 'traced ';

export const tracing = new Store<{ wallStyle?: WallStyle; guessedStyle?: WallStyle; finding: boolean }>({
  finding: false,
});

export const isTraced = ({ name }: SceneObject): boolean => name?.startsWith(TRACED) ?? false;

async function pictureOf(file: Blob, name: string, page: number): Promise<Picture> {
  const { image, aspect, pages } = await trackCall('Reading', ({ signal }) =>
    engine.readPicture({ file, name, page }, { signal }),
  );
  const size: Picture['size'] = [STARTING_WIDTH_M, STARTING_WIDTH_M * aspect];
  return { image, origin: [0, 0], size, unscaled: true, source: { file, name, page, pages } };
}

const askForScale = () =>
  view.set({ ...NOTHING_IN_HAND, view: 'plan', panel: 'Edit', tool: 'measure-picture' });

/** Lays a picture or a PDF under the plan. An example, or a scene that has one already, gives way to a new scene. */
export async function tracePicture(name: string, file: Blob): Promise<void> {
  const picture = await pictureOf(file, name, 1);
  const { example, picture: earlier } = editor.present;
  if (example || earlier) {
    const work = emptyWork();
    replaceWork({ ...work, scene: { ...work.scene, name: name.replace(/\.\w+$/, '') }, picture });
  } else edit({ picture });
  tracing.set({ wallStyle: undefined, guessedStyle: undefined });
  askForScale();
}

export async function turnToPage(page: number): Promise<void> {
  const { id, picture: before } = editor.present;
  if (!before?.source) return;
  const picture = await pictureOf(before.source.file, before.source.name, page);
  if (editor.present.id !== id) return;
  edit({ picture });
  askForScale();
}

/** Finds the walls in the picture, in place of any that were found before. What the user drew stays over them. */
export async function findWalls(): Promise<void> {
  const { picture, scene: before } = editor.present;
  if (!picture) return;
  const heightM = levelsOf(before.objects)?.[1] ?? USUAL_HEIGHT_M;
  const search = { picture, wallStyle: tracing.state.wallStyle, material: toolMaterial('wall'), heightM };
  tracing.set({ finding: true });
  const found = await trackCall('Finding walls', ({ signal }) =>
    engine.findWalls(search, { signal }),
  ).finally(() => tracing.set({ finding: false }));
  if (editor.present.picture !== picture) return;
  const scene = currentScene();
  const counts = new Map<string, number>();
  const named = found.objects.map(({ name = 'wall', ...object }): SceneObject => {
    counts.set(name, (counts.get(name) ?? 0) + 1);
    return { ...object, name: `${TRACED}${name} ${counts.get(name)}` };
  });
  const [transmitters, receivers] = [scene.transmitters, scene.receivers].map((list, i) => {
    const [x, y] = found.places[i];
    return scene.objects.length > 0
      ? list
      : list.with(0, { ...list[0], position: [x, y, list[0].position[2]] });
  });
  select(undefined);
  edit({
    scene: {
      ...scene,
      objects: [...named, ...scene.objects.filter((object) => !isTraced(object))],
      transmitters,
      receivers,
    },
  });
  tracing.set({ guessedStyle: found.wallStyle });
  notify(
    `Found ${found.walls} walls. Delete the false ones, draw the missing ones, and check the materials.`,
  );
}

/** Sets the picture's scale from one known length. In an empty scene, that is all that finding the walls waits for. */
export async function setLength(measured: Segment, lengthM: number): Promise<void> {
  const { picture, scene } = editor.present;
  view.set({ measured: undefined });
  if (!picture) return;
  edit({ picture: scaled(picture, lengthM / gap(...measured)) });
  if (scene.objects.length === 0) await findWalls();
}
