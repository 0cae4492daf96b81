import { html, nothing } from 'lit';
import { EXAMPLES } from '../../scene/examples.ts';
import { askForFiles } from '../lazy.ts';
import { editor } from '../state/editor.ts';
import { attempt, notify } from '../state/notices.ts';
import { replaceWork } from '../state/opening.ts';
import { saving } from '../state/saving.ts';
import { ownWorks, reopen, workNamed } from '../state/session.ts';
import { deleteWork, writeWork, type Stored } from '../state/storage.ts';
import { exampleWork } from '../state/work.ts';
import { iconButton } from '../ui/controls.ts';
import { AppElement } from '../ui/element.ts';
import { icon } from '../ui/icons.ts';
import { menu, menuItem } from '../ui/menu.ts';
import { startNew } from './ways-in.ts';

const EXAMPLE_DETAILS: Record<string, string> = {
  corridor: "the paper's figure",
  partition: 'one room, divided',
  office: 'furnished',
  flat: 'several rooms',
  warehouse: 'stocked racks, five anchors',
};

const capitalised = (word: string) => word[0].toUpperCase() + word.slice(1);

const savedWhen = (savedAt: number) =>
  savedAt ? new Date(savedAt).toLocaleString(undefined, { dateStyle: 'short', timeStyle: 'short' }) : '';

/** New scenes, files, the examples, and the scenes stored in this browser. */
class OpenMenu extends AppElement {
  static override properties = { stored: { state: true } };
  private stored: Stored[] = [];

  private async refresh(): Promise<void> {
    this.stored = await ownWorks();
  }

  private async forget({ id, title }: Stored): Promise<void> {
    const work = await workNamed(id);
    await deleteWork(id);
    await this.refresh();
    notify(`Deleted “${title}”.`, 'info', work && { label: 'Undo', run: () => writeWork(work) });
  }

  private storedItem(stored: Stored) {
    const unsaved = saving.state.unsaved.has(stored.id);
    const inHand = stored.id === editor.present.id;
    return html`<div class="entry">
      ${menuItem(stored.title, () => reopen(stored.id), inHand ? 'open now' : unsaved ? 'not saved' : savedWhen(stored.savedAt))}
      ${iconButton('trash', `Delete ${stored.title}`, () => attempt(() => this.forget(stored)), inHand || unsaved)}
    </div>`;
  }

  protected override render() {
    const contents = html`${menuItem('New scene', startNew, 'draw your own')}
      ${menuItem('Open files…', askForFiles, 'plan, model, scene, measurement')}
      <h3>Examples</h3>
      ${Object.keys(EXAMPLES).map((name) =>
        menuItem(capitalised(name), () => replaceWork(exampleWork(name)), EXAMPLE_DETAILS[name]),
      )}
      ${this.stored.length > 0 ? html`<h3>Your scenes, in this browser</h3>` : nothing}
      ${this.stored.map((stored) => this.storedItem(stored))}`;
    return menu('open-menu', html`Open ${icon('down')}`, contents, () => void this.refresh());
  }
}
customElements.define('bw-open-menu', OpenMenu);
