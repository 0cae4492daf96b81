import { html, nothing } from 'lit';
import type { ExportChoice } from '../engine/exports.ts';
import { exportChannel, hasAttachments, saveArchive, saveScene, saveTable } from '../files/save.ts';
import { profilesTable, statisticsTable } from '../files/shown-tables.ts';
import { editor } from '../state/editor.ts';
import { curves, overlays } from '../state/overlays.ts';
import { checkbox } from '../ui/controls.ts';
import { AppElement } from '../ui/element.ts';
import { icon } from '../ui/icons.ts';
import { menu, menuItem } from '../ui/menu.ts';

const FORMATS: [label: string, choice: ExportChoice][] = [
  ['Whole result', { extension: '.json' }],
  ['Profile', { extension: '.csv', table: 'profile' }],
  ['Paths', { extension: '.csv', table: 'paths' }],
  ['Statistics', { extension: '.csv', table: 'links' }],
  ['Frequency response', { extension: '.csv', table: 'response' }],
  ['NumPy', { extension: '.npz' }],
  ['MATLAB', { extension: '.mat' }],
  ['Touchstone', { extension: '.s2p' }],
];

/** The scene as a file, and the result in each format. */
class SaveMenu extends AppElement {
  static override properties = { allLinks: { state: true } };
  protected override watched = [editor, overlays];
  private allLinks = false;

  protected override render() {
    const { transmitters, receivers } = editor.present.scene;
    const links = transmitters.length * receivers.length;
    // A Touchstone file holds one link.
    const format = ([label, choice]: (typeof FORMATS)[number]) =>
      menuItem(
        label,
        () => exportChannel(choice, this.allLinks && choice.extension !== '.s2p'),
        choice.extension,
      );
    const contents = html`${menuItem('Scene', saveScene, '.json')}
      ${hasAttachments(editor.present) ? menuItem('Scene with its files', saveArchive, '.zip') : nothing}
      <h3>Export the channel</h3>
      ${links > 1 ? checkbox(`All ${links} links`, this.allLinks, (all) => (this.allLinks = all)) : nothing}
      ${FORMATS.map(format)}
      ${
        overlays.state.list.length > 0
          ? html`<h3>With the overlays</h3>
              ${menuItem('Profiles on show', () => saveTable('profiles', profilesTable(curves())), '.csv')}
              ${menuItem('Statistics on show', () => saveTable('statistics', statisticsTable(curves())), '.csv')}`
          : nothing
      }`;
    return menu('save-menu', html`Save ${icon('down')}`, contents);
  }
}
customElements.define('bw-save-menu', SaveMenu);
