import { html, nothing } from 'lit';
import type { Vec3 } from '../../math/vector.ts';
import type { ClutterObject } from '../../scene/contents-schema.ts';
import { isContent } from '../../scene/contents.ts';
import type { BoxObject, PolygonObject, SceneObject, WallObject } from '../../scene/schema.ts';
import { reviseMesh } from '../files/import-mesh.ts';
import { LEAST_M, placeIn, setInto, slidesIn, translated, withObject } from '../plan/edits.ts';
import { gap, lengthOf, minus, pointAlong, tidy } from '../plan/geometry.ts';
import { inksOf } from '../plan/inks.ts';
import type { Face } from '../plan/shapes.ts';
import { hasMaterial } from '../plan/tools.ts';
import { currentScene, defined, edit } from '../state/editor.ts';
import { attempt } from '../state/notices.ts';
import { view } from '../state/view.ts';
import type { Point } from '../state/work.ts';
import { checkbox, numberField, selectField, textField } from '../ui/controls.ts';
import { mediumFields, personFields } from './content-fields.ts';
import { materialChoices } from './materials.ts';
import { wholeMaterialField } from './mesh-fields.ts';

type Change = (object: SceneObject) => void;

const metres = { unit: 'm' };
const size = { unit: 'm', min: LEAST_M, max: 100_000 };

export const positionFields = (point: readonly number[], moveBy: (by: Vec3) => void) =>
  html`<div class="row">
    ${point.map((value, axis) =>
      numberField('xyz'[axis], value, (typed) => moveBy([0, 0, 0].with(axis, typed - value) as Vec3), metres),
    )}
  </div>`;

function boxFields(box: BoxObject | (ClutterObject & Pick<BoxObject, 'min' | 'max'>), change: Change) {
  const resize = (axis: number) => (typed: number) =>
    change({ ...box, max: box.max.with(axis, tidy(box.min[axis] + typed)) as Vec3 });
  return html`<div class="row">
      ${['Width', 'Depth', 'Height'].map((label, axis) =>
        numberField(label, box.max[axis] - box.min[axis], resize(axis), size),
      )}
    </div>
    ${positionFields(box.min, (by) => change(translated(box, by)))}
    ${box.type === 'box' ? checkbox('Solid, and not six sheets', box.solid ?? false, (solid) => change({ ...box, solid: solid || undefined })) : nothing}`;
}

function clutterFields(clutter: ClutterObject, change: Change) {
  const { min, max, bottom = 0, top = 0 } = clutter;
  const shape =
    min && max
      ? boxFields({ ...clutter, min, max }, change)
      : html`<div class="row">
          ${numberField('Bottom', bottom, (typed) => change({ ...clutter, bottom: typed }), { ...metres, max: tidy(top - LEAST_M) })}
          ${numberField('Top', top, (typed) => change({ ...clutter, top: typed }), { ...metres, min: tidy(bottom + LEAST_M) })}
        </div>`;
  return [mediumFields(clutter, change), shape];
}

function thicknessField(wall: WallObject, change: Change) {
  const set = (thickness?: number) => change({ ...wall, thickness });
  const placeholder = String(inksOf(currentScene().materials)(wall.material ?? 'concrete').thicknessM);
  const help = "Empty, it is the material's.";
  return numberField('Wall thickness', wall.thickness, set, {
    ...metres,
    min: 0.001,
    max: 100,
    placeholder,
    help,
    clear: set,
  });
}

function wallFields(wall: WallObject, change: Change) {
  const { from, to, bottom, top } = wall;
  const [dx, dy] = minus(to, from);
  const turn = (degrees: number) => {
    const [angle, length] = [(degrees * Math.PI) / 180, gap(from, to)];
    const end: Point = [tidy(from[0] + length * Math.cos(angle)), tidy(from[1] + length * Math.sin(angle))];
    change({ ...wall, to: end });
  };
  const move = ([x, y, z]: Vec3) =>
    change(translated({ ...wall, bottom: tidy(bottom + z), top: tidy(top + z) }, [x, y]));
  return html`<div class="row">
      ${numberField('Length', gap(from, to), (typed) => change({ ...wall, to: pointAlong([from, to], typed) }), size)}
      ${numberField('Angle', (Math.atan2(dy, dx) * 180) / Math.PI, turn, { unit: '°', min: -360, max: 360 })}
      ${numberField('Height', top - bottom, (typed) => change({ ...wall, top: tidy(bottom + typed) }), size)}
    </div>
    ${positionFields([...from, bottom], move)} ${thicknessField(wall, change)}`;
}

function openingFields(wall: WallObject, host: Face, change: Change) {
  const [start, width] = placeIn(host, wall);
  const [length, height] = [tidy(lengthOf(host.segment)), wall.top - wall.bottom];
  const raise = (sill: number, tall: number) =>
    change(
      setInto(host, { ...wall, bottom: host.bottom + sill, top: host.bottom + sill + tall }, start, width),
    );
  const sill = wall.bottom - host.bottom;
  return html`<div class="row">
      ${numberField('Width', width, (typed) => change(setInto(host, wall, start, typed)), { ...size, max: length })}
      ${numberField('Height', height, (typed) => raise(sill, typed), { ...size, max: tidy(host.top - wall.bottom) })}
    </div>
    <div class="row">
      ${numberField('Along the wall', start, (typed) => change(setInto(host, wall, typed, width)), {
        ...metres,
        min: 0,
        max: tidy(length - width),
      })}
      ${numberField('Above the floor', sill, (typed) => raise(typed, height), {
        ...metres,
        min: 0,
        max: tidy(host.top - host.bottom - height),
      })}
    </div>`;
}

const polygonFields = (polygon: PolygonObject, change: Change) =>
  html`${positionFields(polygon.vertices[0], (by) => change(translated(polygon, by)))}
    <p class="hint">This is its first corner. All of them are under JSON.</p>`;

export const meshButton = (index: number) =>
  html`<button @click=${() => attempt(() => reviseMesh(index))}>Layers, parts and units…</button>`;

function shapeFields(index: number, change: Change) {
  const { objects } = currentScene();
  const object = objects[index];
  if (object.type === 'box') return boxFields(object, change);
  if (object.type === 'polygon') return polygonFields(object, change);
  if (object.type === 'mesh') return [wholeMaterialField(currentScene(), object, change), meshButton(index)];
  if (object.type === 'clutter') return clutterFields(object, change);
  if (object.type === 'person') return personFields(object, change);
  const host = slidesIn(objects, index);
  return host ? openingFields(object, host, change) : wallFields(object, change);
}

export function objectFields(index: number) {
  const scene = currentScene();
  const object = scene.objects[index];
  const change: Change = (changed) => edit({ scene: withObject(scene, index, defined(changed)) });
  const setMaterial = (material: string) => {
    const { tool, toolMaterials } = view.state;
    // What was just drawn is selected, and the next of its kind is meant to be the same.
    if (hasMaterial(tool)) view.set({ toolMaterials: { ...toolMaterials, [tool]: material } });
    if (!isContent(object)) change({ ...object, material });
  };
  const material =
    isContent(object) || object.type === 'mesh'
      ? nothing
      : selectField(
          'Material',
          object.material ?? 'concrete',
          materialChoices(scene, object.material),
          setMaterial,
        );
  return html`${textField('Name', object.name ?? '', (name) => change({ ...object, name: name || undefined }))}
  ${material} ${shapeFields(index, change)}`;
}
