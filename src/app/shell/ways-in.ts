import { html } from 'lit';
import { loadViews } from '../lazy.ts';
import { editor } from '../state/editor.ts';
import { attempt } from '../state/notices.ts';
import { replaceWork } from '../state/opening.ts';
import { showView, view } from '../state/view.ts';
import { emptyWork, exampleWork } from '../state/work.ts';

export function startNew(): void {
  replaceWork(emptyWork());
  showView('plan');
  view.set({ tool: 'room', panel: 'Edit' });
}

function startFromPaper(): void {
  if (editor.present.example !== 'corridor') replaceWork(exampleWork('corridor'));
  showView('method');
}

async function startPlanning(): Promise<void> {
  await (await loadViews())?.startPlanning();
}

const way = (title: string, detail: string, start: () => unknown) =>
  html`<button class="way" @click=${() => attempt(start)}><b>${title}</b><small>${detail}</small></button>`;

/** What the product is and what is on show, for someone who has just arrived. */
export const welcome = () =>
  html`<section class="welcome" aria-label="Welcome">
    <p>
      <b>Bridgewave simulates ultra-wideband radio indoors.</b> Below, a pulse crosses a corridor, and the
      plot shows when it arrives: each peak is an echo. Drag an antenna, and they move.
    </p>
    <div class="ways">
      ${way('The paper', 'How a random path is drawn', startFromPaper)}
      ${way('Your own room', 'Draw it, or open a plan', startNew)}
      ${way('Plan anchors', 'Will it be within 30 cm?', startPlanning)}
    </div>
  </section>`;
