import { html, nothing } from 'lit';
import type { MeshReport } from '../../load/meshes.ts';
import { METRES_PER_UNIT, UNITS, type MeshObject, type SceneFile, type Unit } from '../../scene/schema.ts';
import { wholeMaterial, withWholeMaterial } from '../files/mesh-choices.ts';
import { numberField, selectField, type Choice } from '../ui/controls.ts';
import { materialChoices } from './materials.ts';

export type ChangeMesh = (mesh: MeshObject) => void;

const UNIT_NAMES: Record<Unit, string> = {
  m: 'metres',
  cm: 'centimetres',
  mm: 'millimetres',
  in: 'inches',
  ft: 'feet',
};

/** One material for all of a mesh, or each part's own. */
export function wholeMaterialField(scene: SceneFile, mesh: MeshObject, change: ChangeMesh) {
  const whole = wholeMaterial(mesh);
  const choices: Choice<string | undefined>[] = [
    [undefined, 'Each part its own'],
    ...materialChoices(scene, whole),
  ];
  return selectField('Material', whole, choices, (chosen) => change(withWholeMaterial(mesh, chosen)));
}

function unitField(mesh: MeshObject, report: MeshReport | undefined, change: ChangeMesh) {
  const scale = mesh.scale ?? (mesh.unit ? undefined : report?.scale);
  const taken = UNITS.find((unit) => METRES_PER_UNIT[unit] === scale);
  const usual = taken
    ? `(${UNIT_NAMES[taken]})`
    : scale
      ? `(${Number(scale.toPrecision(4))} m)`
      : "(the file's)";
  const units: Choice<Unit | undefined>[] = [
    [undefined, usual],
    ...(Object.entries(UNIT_NAMES) as [Unit, string][]),
  ];
  return selectField('Unit', mesh.unit, units, (unit) => change({ ...mesh, unit, scale: undefined }));
}

/** A plan has a floor and a ceiling unless it is told not to, and a model has only its own unless it is told to. */
function slabField(
  label: string,
  slab: 'floor' | 'ceiling',
  scene: SceneFile,
  mesh: MeshObject,
  isPlan: boolean,
  change: ChangeMesh,
) {
  const given = mesh[slab] ?? isPlan;
  const value = given === true ? 'concrete' : given;
  const choices: Choice<string | false>[] = [
    [false, isPlan ? 'None' : 'Add none'],
    ...materialChoices(scene, value || undefined),
  ];
  return selectField(label, value, choices, (chosen) =>
    change({
      ...mesh,
      [slab]: chosen || (isPlan ? false : undefined),
      ...(slab === 'ceiling' && !chosen && !isPlan && { height: undefined }),
    }),
  );
}

/** How a file is to be read: what it does not say itself. There is no report while it cannot be read. */
export function meshFields(
  scene: SceneFile,
  mesh: MeshObject,
  report: MeshReport | undefined,
  change: ChangeMesh,
) {
  const isPlan = report?.isPlan ?? /\.(dxf|ya?ml|pdf|png|jpe?g)$/i.test(mesh.file);
  const isIfc = /\.ifc$/i.test(mesh.file);
  const axes: Choice<MeshObject['up']>[] = [
    [undefined, !mesh.up && report ? `(${report.up})` : '(the usual)'],
    ['z', 'z'],
    ['y', 'y'],
  ];
  const walls: Choice<MeshObject['walls']>[] = [
    [undefined, '(as suits the file)'],
    ['solid', 'One solid wall'],
    ['sheets', 'Two sheets'],
  ];
  const doors: Choice<MeshObject['doors']>[] = [
    [undefined, isPlan ? '(open)' : '(closed)'],
    ['open', 'Open'],
    ['closed', 'Closed'],
  ];
  const names = report?.storeys ?? [];
  const storeys: Choice<MeshObject['storey']>[] = [
    [undefined, 'All'],
    ...names.map((name, i) => [i, name] as const),
  ];
  const storey = typeof mesh.storey === 'string' ? names.indexOf(mesh.storey) : mesh.storey;
  const setHeight = (height?: number) => change({ ...mesh, height });
  const height = {
    unit: 'm',
    min: 0.001,
    max: 1000,
    placeholder: isPlan ? '3' : "the model's",
    clear: setHeight,
  };
  return html`<div class="pairs">
    ${unitField(mesh, report, change)}
    ${isPlan ? nothing : selectField('Up axis', mesh.up, axes, (up) => change({ ...mesh, up }))}
    ${names.length > 1 ? selectField('Storey', storey, storeys, (chosen) => change({ ...mesh, storey: chosen })) : nothing}
    ${selectField('Two close faces are', mesh.walls, walls, (chosen) => change({ ...mesh, walls: chosen }))}
    ${isPlan || isIfc ? selectField('Doors', mesh.doors, doors, (chosen) => change({ ...mesh, doors: chosen })) : nothing}
    ${slabField('Floor', 'floor', scene, mesh, isPlan, change)}
    ${slabField('Ceiling', 'ceiling', scene, mesh, isPlan, change)}
    ${isPlan || mesh.ceiling ? numberField('Ceiling height', mesh.height, setHeight, height) : nothing}
    ${wholeMaterialField(scene, mesh, change)}
  </div>`;
}
