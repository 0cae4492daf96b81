import { html, nothing } from 'lit';
import { messageOf } from '../../core/errors.ts';
import type { MeshObject, SceneFile } from '../../scene/schema.ts';
import { engine, sourceOf } from '../engine/client.ts';
import type { MeshInspection } from '../engine/meshes.ts';
import { materialChoices } from '../panels/materials.ts';
import { meshFields } from '../panels/mesh-fields.ts';
import { defined } from '../state/editor.ts';
import { baseName, emptyWork, workOf, type Files, type Work } from '../state/work.ts';
import { facts, selectField } from '../ui/controls.ts';
import { openDialog } from '../ui/dialog.ts';
import { brief, count } from '../ui/format.ts';

const MOST_NAMES = 12;

const sceneWith = (mesh: MeshObject): SceneFile => ({
  ...emptyWork().scene,
  name: baseName(mesh.file),
  objects: [mesh],
});

function findings(mesh: MeshObject, found: MeshInspection, change: (mesh: MeshObject) => void) {
  const { sizeM, triangles, report, warnings } = found;
  const materialOf = ({ name, material }: (typeof report.names)[number]) =>
    selectField(name || 'Material', material, materialChoices(sceneWith(mesh), material), (chosen) =>
      change(
        name ? { ...mesh, materials: { ...mesh.materials, [name]: chosen } } : { ...mesh, material: chosen },
      ),
    );
  return html`${facts([
      ['Size', `${sizeM.map(brief).join(' × ')} m`],
      ['Triangles', count(triangles)],
      ['Read as', `${report.format}, with ${report.up} up`],
    ])}
    <div class="pairs">${report.names.slice(0, MOST_NAMES).map(materialOf)}</div>
    ${report.names.length > MOST_NAMES ? html`<p class="hint">Set the other materials under Plan, JSON.</p>` : nothing}
    ${warnings.map((warning) => html`<p class="callout">${warning}</p>`)}`;
}

/** Asks how a mesh is to be read, and shows what comes of each answer. Gives nothing if the user cancels. */
export function askAboutMesh(file: string, files: Files): Promise<Work | undefined> {
  return new Promise((resolve) => {
    const dialog = openDialog(`Open ${baseName(file)}`, () => resolve(undefined));
    let newest: MeshObject;
    let lastFound: MeshInspection | undefined;

    const accept = (mesh: MeshObject, { places: [tx, rx] }: MeshInspection) => {
      const ends = {
        transmitters: [{ name: 'A1', position: tx }],
        receivers: [{ name: 'T1', position: rx }],
      };
      resolve(workOf({ ...sceneWith(mesh), ...ends }, files));
      dialog.close();
    };
    const show = (mesh: MeshObject, found?: MeshInspection, problem?: string) =>
      dialog.show(
        html`${meshFields(mesh, inspect)}
          ${lastFound && !problem ? findings(mesh, lastFound, inspect) : nothing}
          ${problem ? html`<p class="problem" role="alert">${problem}</p>` : nothing}
          <footer>
            <span class="hint" role="status">${found || problem ? '' : 'Reading…'}</span>
            <button @click=${dialog.close}>Cancel</button>
            <button class="primary" ?disabled=${!found} @click=${() => found && accept(mesh, found)}>
              Open the room
            </button>
          </footer>`,
      );
    async function inspect(changed: MeshObject): Promise<void> {
      const mesh = (newest = defined(changed));
      show(mesh);
      try {
        const found = await engine.inspectMesh(sourceOf({ scene: sceneWith(mesh), files }));
        if (mesh === newest) show(mesh, (lastFound = found));
      } catch (error) {
        if (mesh === newest) show(mesh, undefined, messageOf(error).replace(/^objects\[0\]\S*: /, ''));
      }
    }
    void inspect({ type: 'mesh', file });
  });
}
