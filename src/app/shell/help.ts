import { html } from 'lit';
import { TOOL_BUTTONS } from '../plan/tools.ts';
import { explainSwitch, facts } from '../ui/controls.ts';
import { openDialog } from '../ui/dialog.ts';

const WORDS = [
  [
    'Anchor, tag',
    'A fixed transmitter, drawn as a triangle, and the receiver whose place is wanted, a disc.',
  ],
  [
    'Profile',
    'How much of a pulse arrives after each delay. A peak is an echo, and the slope is the sum of many weak ones.',
  ],
  ['Range error', 'How much too long a radio measures the distance. Walls slow the first path, or hide it.'],
  [
    'Physical model',
    'Follows waves through your walls, and gives real decibels. Use it for a real building.',
  ],
  ['Bridge models', "The paper's: each echo takes a random path that is pinned at both antennas."],
] as const;

const KEYS = [
  [
    TOOL_BUTTONS.map(({ key }) => key.toUpperCase()).join(' '),
    TOOL_BUTTONS.map(({ label }) => label).join(', '),
  ],
  ['Enter', 'Ends a run of walls. With no pointer, draws at the centre of the view'],
  ['Delete', 'Deletes the selection'],
  ['Esc', 'Drops what is half drawn, then the tool, then the selection'],
  ['Tab', 'Goes through the antennas. The list Selected reaches everything else'],
  ['Shift', 'Click or drag to select more'],
  ['Ctrl+A, C, X, V, D', 'Select all, copy, cut, paste, duplicate'],
  ['Ctrl+Z, Ctrl+Shift+Z', 'Undo and redo'],
  ['Arrows, +, −, 0', 'Move the selection or the view, and zoom'],
] as const;

export function showHelp(): void {
  const dialog = openDialog('Help');
  const show = () =>
    dialog.show(
      html`<div class="glossary">${facts(WORDS)}</div>
        <h3>Keys, on the plan</h3>
        <div class="glossary">${facts(KEYS)}</div>
        <footer>
          <span class="hint" @change=${show}
            >${explainSwitch('Explain each field and statistic where it stands')}</span
          >
          <button class="primary" autofocus @click=${dialog.close}>Close</button>
        </footer>`,
    );
  show();
}
