import { html, nothing } from 'lit';
import type { MeshObject, Unit } from '../../scene/schema.ts';
import { numberField, selectField, type Choice } from '../ui/controls.ts';

const UNIT_NAMES: Record<Unit, string> = {
  m: 'metres',
  cm: 'centimetres',
  mm: 'millimetres',
  in: 'inches',
  ft: 'feet',
};

/** How a mesh file is to be read: what it does not say itself. */
export function meshFields(mesh: MeshObject, change: (mesh: MeshObject) => void) {
  const isPlan = /\.dxf$/i.test(mesh.file);
  const usualUnit = isPlan ? "(the file's)" : '(metres)';
  const units: Choice<Unit | undefined>[] = [
    [undefined, mesh.scale === undefined ? usualUnit : `${mesh.scale} m`],
    ...(Object.entries(UNIT_NAMES) as [Unit, string][]),
  ];
  const axes: Choice<MeshObject['up']>[] = [
    [undefined, /\.(gltf|glb)$/i.test(mesh.file) ? '(y)' : '(z)'],
    ['z', 'z'],
    ['y', 'y'],
  ];
  const setHeight = (height?: number) => change({ ...mesh, height });
  const height = { unit: 'm', min: 0.001, max: 1000, placeholder: '3', clear: setHeight };
  return html`<div class="row">
    ${selectField('Unit', mesh.unit, units, (unit) => change({ ...mesh, unit, scale: undefined }))}
    ${isPlan ? nothing : selectField('Up axis', mesh.up, axes, (up) => change({ ...mesh, up }))}
    ${isPlan ? numberField('Wall height', mesh.height, setHeight, height) : nothing}
  </div>`;
}
