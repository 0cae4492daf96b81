import { engine, sourceOf } from '../engine/client.ts';
import type { Outline } from '../engine/outline.ts';
import type { Levels } from '../plan/create.ts';
import { cornersAround, flat, type Segment } from '../plan/geometry.ts';
import { footprint, levelsOf } from '../plan/shapes.ts';
import { memo } from '../ui/element.ts';
import { currentScene, editor } from './editor.ts';
import { Store } from './store.ts';

const USUAL_LEVELS: Levels = [0, 2.7];

/** The scene's surfaces, as the engine has made them for drawing, and the work that they are of. */
export const drawing = new Store<{ outline?: Outline; workId?: string }>({});

/** Keeps `drawing` in step with the scene's objects. */
export function followGeometry(): void {
  let abort = new AbortController();
  const refresh = memo(async (workId: string, ..._parts: unknown[]) => {
    abort.abort();
    const { signal } = (abort = new AbortController());
    if (drawing.state.workId !== workId) drawing.set({ outline: undefined });
    // The run reports whatever is wrong with the scene.
    const outline = await engine.outline(sourceOf(editor.present), { signal }).catch(() => undefined);
    if (!signal.aborted) drawing.set({ outline, workId });
  });
  const update = () => {
    const { id, scene, files } = editor.present;
    if (!editor.dragging) void refresh(id, scene.objects, scene.materials, files);
  };
  editor.subscribe(update);
  update();
}

/** The outline, if the scene has a mesh, whose shape only the engine knows. */
export const meshOutline = (): Outline | undefined =>
  currentScene().objects.some(({ type }) => type === 'mesh') ? drawing.state.outline : undefined;

/** The z of the floor and of the ceiling. */
export function levels(): Levels {
  const outline = meshOutline();
  return outline ? [outline.min[2], outline.max[2]] : (levelsOf(currentScene().objects) ?? USUAL_LEVELS);
}

/** The corners of the rectangle that holds the objects and the antennas. */
export function floorCorners(): Segment {
  const { objects, transmitters, receivers } = currentScene();
  const outline = meshOutline();
  return cornersAround([
    ...objects.flatMap(footprint),
    ...[...transmitters, ...receivers].map(({ position }) => flat(position)),
    ...(outline ? [flat(outline.min), flat(outline.max)] : []),
  ]);
}
