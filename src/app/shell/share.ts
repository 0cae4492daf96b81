import { html, nothing } from 'lit';
import { currentLink, editor } from '../state/editor.ts';
import { toFragment } from '../state/share.ts';
import { filesInUse } from '../state/work.ts';
import { openDialog } from '../ui/dialog.ts';

/** Shows a link that repeats the run on show. */
export async function share(): Promise<void> {
  const work = editor.present;
  const { scene, track } = work;
  const fragment = await toFragment({ scene, files: filesInUse(work), link: currentLink(), track });
  const link = new URL(fragment, location.href).href;
  const dialog = openDialog('Share this run');
  const copy = async () => {
    try {
      await navigator.clipboard.writeText(link);
      show('Copied.');
    } catch {
      show('This browser does not let the page copy. Select the link, and copy it yourself.');
    }
  };
  const show = (status: string) =>
    dialog.show(
      html`<p>
          The link holds the scene, the settings and the seed. Nothing is uploaded.
          ${work.picture ? 'The traced picture is left out.' : nothing}
        </p>
        <input
          readonly
          aria-label="Link"
          value=${link}
          @focus=${(event: Event) => (event.target as HTMLInputElement).select()}
        />
        <footer>
          <span class="hint" role="status">${status}</span>
          <button @click=${dialog.close}>Close</button>
          <button class="primary" @click=${copy}>Copy the link</button>
        </footer>`,
    );
  show('');
}
