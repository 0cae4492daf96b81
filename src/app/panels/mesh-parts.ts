import { html, nothing } from 'lit';
import type { MeshReport } from '../../load/meshes.ts';
import { ROLES, type MeshObject, type SceneFile } from '../../scene/schema.ts';
import type { RoleReport } from '../../walls/types.ts';
import { buildOf, withBuild, withPartMaterial, type Build } from '../files/mesh-choices.ts';
import { selectField, type Choice } from '../ui/controls.ts';
import { brief, count } from '../ui/format.ts';
import { materialChoices } from './materials.ts';
import type { ChangeMesh } from './mesh-fields.ts';

const MOST_ROWS = 80;

const ROLE_CHOICES = ROLES.map((role) => [role, role === 'annotation' ? 'left out' : role] as const);

/** Walls matter most, and what was left out least. */
const rankOf = ({ role }: RoleReport) => ROLES.indexOf(role);

const more = (rows: number) =>
  rows > MOST_ROWS
    ? html`<p class="hint">And ${count(rows - MOST_ROWS)} more. Set those under Plan, JSON.</p>`
    : nothing;

const row = (name: string, detail: string, ...fields: unknown[]) =>
  html`<div class="part">
    <span>${name} <small class="hint">${detail}</small></span
    >${fields}
  </div>`;

/** What each of a drawing's layers and blocks was taken for. */
export function roleRows(mesh: MeshObject, { plan }: MeshReport, change: ChangeMesh) {
  const roles = plan?.roles.toSorted((a, b) => rankOf(a) - rankOf(b) || b.lines - a.lines) ?? [];
  if (roles.length === 0) return nothing;
  return html`<h3>Layers and blocks</h3>
    ${roles.slice(0, MOST_ROWS).map(({ name, kind, role, lines }) =>
      row(
        name,
        `${kind === 'block' ? 'block, ' : ''}${count(lines)} lines`,
        selectField(`Role of ${name}`, role, ROLE_CHOICES, (chosen) =>
          change({ ...mesh, roles: { ...mesh.roles, [name]: chosen } }),
        ),
      ),
    )}
    ${more(roles.length)}`;
}

/** Each part's material, and in a model whether it is solid. */
export function partRows(
  scene: SceneFile,
  mesh: MeshObject,
  { names, isPlan }: MeshReport,
  change: ChangeMesh,
) {
  const buildField = (name: string, decided: string) => {
    const build = buildOf(mesh, name);
    const choices: Choice<Build>[] = [
      [undefined, build ? '(by its shape)' : `(${decided})`],
      ['solids', 'solid'],
      ['sheets', 'sheets'],
      ['exclude', 'left out'],
    ];
    return isPlan || !name
      ? nothing
      : selectField(`Build of ${name}`, build, choices, (chosen) => change(withBuild(mesh, name, chosen)));
  };
  const rows = names.toSorted((a, b) => b.triangles - a.triangles).slice(0, MOST_ROWS);
  return html`<h3>Parts</h3>
    ${rows.map(({ name, material, rule, solidShare, thicknessM }) => {
      const setMaterial = (chosen: string) =>
        change(name ? withPartMaterial(mesh, name, chosen) : { ...mesh, material: chosen });
      const detail = [
        thicknessM && `${brief(100 * thicknessM)} cm`,
        rule === 'guessed' && 'guessed',
        rule === 'default' && 'not known',
      ];
      return row(
        name || 'Unnamed',
        detail.filter(Boolean).join(', '),
        selectField(
          `Material of ${name || 'the unnamed part'}`,
          material,
          materialChoices(scene, material),
          setMaterial,
        ),
        buildField(name, solidShare > 0.9 ? 'solid' : solidShare > 0.1 ? 'partly solid' : 'sheets'),
      );
    })}
    ${isPlan ? nothing : mesh.exclude?.map((name) => row(name, '', buildField(name, '')))}
    ${more(names.length)}`;
}
