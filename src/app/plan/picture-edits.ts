import type { AntennaEntry } from '../../scene/schema.ts';
import { defined, edit, editor } from '../state/editor.ts';
import { notify } from '../state/notices.ts';
import { takeTool } from '../state/view.ts';
import type { Picture, Point, Work } from '../state/work.ts';
import { shifted, translated } from './edits.ts';
import { clamp, cornersAround, minus, plus, type Segment } from './geometry.ts';

const LEAST_CROP = 0.02;

/** The least and the greatest corner of the part of a picture that holds the plan, on the floor. */
export function cropOf({ origin, size, crop = [0, 0, 1, 1] }: Picture): Segment {
  const at = (u: number, v: number) => plus(origin, [u * size[0], v * size[1]]);
  return [at(crop[0], crop[1]), at(crop[2], crop[3])];
}

export function cropPicture(span: Segment): void {
  const { picture } = editor.present;
  if (!picture) return;
  const [left, bottom, right, top] = cornersAround(span).flatMap((corner) =>
    minus(corner, picture.origin).map((metres, axis) => clamp(metres / picture.size[axis], 0, 1)),
  );
  if (Math.min(right - left, top - bottom) < LEAST_CROP) return notify('Drag a frame over the picture.');
  edit({ picture: { ...picture, crop: [left, bottom, right, top] } });
  takeTool(picture.unscaled ? 'measure-picture' : 'select');
}

/** Scales a picture about its lower left corner, which stays where it is. */
export const scaled = (picture: Picture, factor: number): Picture => ({
  ...picture,
  unscaled: undefined,
  size: [picture.size[0] * factor, picture.size[1] * factor],
});

/** The same work, with all of its coordinates counted from `origin`. */
export function countedFrom({ scene, picture, track }: Work, origin: Point): Partial<Work> {
  const by = minus([0, 0], origin);
  const movedAntennas = (list: AntennaEntry[]) =>
    list.map((antenna) => ({ ...antenna, position: shifted(antenna.position, by) }));
  const [transmitters, receivers] = [scene.transmitters, scene.receivers].map(movedAntennas);
  const objects = scene.objects.map((object) => translated(object, by));
  const { zones, keepOut, layouts } = scene.planning ?? {};
  const movedArea = <Area extends { outline: Point[] }>(area: Area) => ({
    ...area,
    outline: area.outline.map((corner) => shifted(corner, by)),
  });
  const planning =
    scene.planning &&
    defined({
      ...scene.planning,
      zones: zones?.map(movedArea),
      keepOut: keepOut?.map(movedArea),
      layouts: layouts?.map((layout) => ({ ...layout, anchors: movedAntennas(layout.anchors) })),
    });
  return {
    scene: defined({ ...scene, objects, transmitters, receivers, planning }),
    picture: picture && { ...picture, origin: plus(picture.origin, by) },
    track: track?.map((point) => shifted(point, by)),
  };
}

export function setOrigin(origin: Point): void {
  takeTool('select');
  edit(countedFrom(editor.present, origin));
}
