import { html, nothing } from 'lit';
import { messageOf } from '../../core/errors.ts';
import type { MeshObject, SceneFile } from '../../scene/schema.ts';
import { engine, sourceOf } from '../engine/client.ts';
import type { MeshInspection } from '../engine/meshes.ts';
import { meshFields, type ChangeMesh } from '../panels/mesh-fields.ts';
import { partRows, roleRows } from '../panels/mesh-parts.ts';
import { withObject } from '../plan/edits.ts';
import { currentScene, defined, edit, editor } from '../state/editor.ts';
import { baseName, emptyWork, workOf, type Files, type Work } from '../state/work.ts';
import { facts } from '../ui/controls.ts';
import { openDialog } from '../ui/dialog.ts';
import { brief, count } from '../ui/format.ts';

/** The dialog's scene has one object, so its number says nothing. */
const withoutPlace = (message: string) => message.replace(/^objects\[0\]\S*: /, '');

function warningOf(warning: string, mesh: MeshObject, change: ChangeMesh) {
  if (!warning.includes('has no ceiling'))
    return html`<p class="callout warning">${withoutPlace(warning)}</p>`;
  return html`<div class="callout warning">
    <p>It has no ceiling, so echoes escape upwards.</p>
    <div class="buttons">
      <button @click=${() => change({ ...mesh, ceiling: true })}>Add a ceiling</button>
      <button @click=${() => change({ ...mesh, ceiling: false })}>It is open</button>
    </div>
  </div>`;
}

function findings(
  mesh: MeshObject,
  { sizeM, triangles, report, warnings, plan }: MeshInspection,
  change: ChangeMesh,
) {
  // As an image, nothing in the drawing can act on the page.
  return html`<img
      alt="What was understood of ${mesh.file}, from above"
      src="data:image/svg+xml,${encodeURIComponent(plan)}"
    />
    ${facts([
      ['Size', `${sizeM.map(brief).join(' × ')} m`],
      ['Read as', `${report.format}, ${count(triangles)} triangles`],
    ])}
    ${warnings.map((warning) => warningOf(warning, mesh, change))}
    ${report.notes.map((note) => html`<p class="hint">${note}</p>`)}`;
}

/** Asks how a mesh is to be read, and shows what comes of each answer. Gives nothing if the user cancels. */
function ask(first: MeshObject, { scene, files }: Pick<Work, 'scene' | 'files'>, acceptLabel: string) {
  return new Promise<[MeshObject, MeshInspection] | undefined>((resolve) => {
    const dialog = openDialog(baseName(first.file), () => resolve(undefined));
    let newest: MeshObject;
    let last: MeshInspection | undefined;

    function show(mesh: MeshObject, found?: MeshInspection, problem?: string): void {
      const accept = () => {
        resolve([mesh, found!]);
        dialog.close();
      };
      dialog.show(
        html`<div class="broad">
            <div class="fields" aria-busy=${!found && !problem}>
              ${problem ? html`<p class="problem" role="alert">${problem}</p>` : last ? findings(mesh, last, inspect) : nothing}
            </div>
            <div class="fields">
              ${meshFields(scene, mesh, last?.report, inspect)}
              ${last ? [roleRows(mesh, last.report, inspect), partRows(scene, mesh, last.report, inspect)] : nothing}
            </div>
          </div>
          <footer>
            <span class="hint" role="status">${found || problem ? '' : 'Reading…'}</span>
            <button @click=${dialog.close}>Cancel</button>
            <button class="primary" ?disabled=${!found} @click=${accept}>${acceptLabel}</button>
          </footer>`,
      );
    }
    async function inspect(changed: MeshObject): Promise<void> {
      const mesh = (newest = defined(changed));
      show(mesh);
      try {
        const found = await engine.inspectMesh(sourceOf({ scene: { ...scene, objects: [mesh] }, files }));
        if (mesh === newest) show(mesh, (last = found));
      } catch (error) {
        if (mesh === newest) show(mesh, undefined, withoutPlace(messageOf(error)));
      }
    }
    void inspect(first);
  });
}

export async function askAboutMesh(file: string, files: Files): Promise<Work | undefined> {
  const scene: SceneFile = { ...emptyWork().scene, name: baseName(file) };
  const answer = await ask({ type: 'mesh', file }, { scene, files }, 'Open the building');
  if (!answer) return undefined;
  const [mesh, { places }] = answer;
  const ends = {
    transmitters: [{ name: 'A1', position: places[0] }],
    receivers: [{ name: 'T1', position: places[1] }],
  };
  return workOf({ ...scene, objects: [mesh], ...ends }, files);
}

/** The same dialog, for a mesh that is in the scene already. */
export async function reviseMesh(index: number): Promise<void> {
  const work = editor.present;
  const answer = await ask(work.scene.objects[index] as MeshObject, work, 'Apply');
  if (answer && currentScene() === work.scene) edit({ scene: withObject(work.scene, index, answer[0]) });
}
