import { html, nothing } from 'lit';
import { loadViews, openFiles } from '../lazy.ts';
import { editor, step } from '../state/editor.ts';
import { attempt, dismiss, notices, type Notice } from '../state/notices.ts';
import { showView, view, type ViewName } from '../state/view.ts';
import { iconButton } from '../ui/controls.ts';
import { AppElement } from '../ui/element.ts';
import { theme, toggleTheme } from '../ui/theme.ts';
import '../views/channel-view.ts';
import { showHelp } from './help.ts';
import './open-menu.ts';
import './save-menu.ts';
import { share } from './share.ts';
import './status-bar.ts';

const VIEWS: Record<ViewName, { label: string; page: unknown }> = {
  channel: { label: 'Channel', page: html`<bw-channel-view class="view"></bw-channel-view>` },
  plan: { label: 'Plan', page: html`<bw-plan-view class="view"></bw-plan-view>` },
  map: { label: 'Map', page: html`<bw-map-view class="view"></bw-map-view>` },
  planner: { label: 'Anchors', page: html`<bw-planner-view class="view"></bw-planner-view>` },
  calibrate: { label: 'Calibrate', page: html`<bw-calibrate-view class="view"></bw-calibrate-view>` },
  method: { label: 'Method', page: html`<bw-method-view class="view"></bw-method-view>` },
  compare: { label: 'Backends', page: html`<bw-compare-view class="view"></bw-compare-view>` },
};

const LOGO = html`<svg class="logo" viewBox="0 0 32 32" aria-hidden="true">
  <rect width="32" height="32" rx="7" />
  <path d="M4 19h4c2 0 2 5 4 5s2-17 4-17 2 17 4 17 2-5 4-5h4" />
</svg>`;

function undoByKey(event: KeyboardEvent): void {
  const key = event.key?.toLowerCase();
  const typing = (event.target as Element).matches('input:not([type=checkbox]), textarea, dialog *');
  if (!(event.ctrlKey || event.metaKey) || (key !== 'z' && key !== 'y') || typing) return;
  event.preventDefault();
  step(key === 'y' || event.shiftKey ? 'redo' : 'undo');
}

function skipToSide(): void {
  const side = document.querySelector('.side');
  side?.querySelector<HTMLElement>('[aria-expanded=false]')?.click();
  requestAnimationFrame(() =>
    side?.querySelector<HTMLElement>('select, input:not([type=checkbox]), textarea')?.focus(),
  );
}

function noticeView(notice: Notice) {
  const { text, tone, action } = notice;
  const act = () => {
    dismiss(notice);
    void attempt(action!.run);
  };
  return html`<div class="notice ${tone}" role=${tone === 'error' ? 'alert' : 'status'}>
    <p>${text}</p>
    ${action ? html`<button @click=${act}>${action.label}</button>` : nothing}
    ${iconButton('close', 'Dismiss', () => dismiss(notice))}
  </div>`;
}

/** The frame round the views. Files can be dropped anywhere on it. */
class App extends AppElement {
  static override properties = { dropping: { state: true } };
  protected override watched = [view, editor, notices, theme];
  private dropping = false;

  constructor() {
    super();
    addEventListener('keydown', undoByKey);
    addEventListener('dragleave', ({ relatedTarget }) => (this.dropping &&= relatedTarget !== null));
    addEventListener('dragover', (event) => {
      this.dropping = event.dataTransfer?.types.includes('Files') ?? false;
      if (this.dropping) event.preventDefault();
    });
    addEventListener('drop', (event) => {
      const files = [...(event.dataTransfer?.files ?? [])];
      this.dropping = false;
      if (files.length > 0) event.preventDefault();
      void attempt(() => openFiles(files));
    });
  }

  protected override willUpdate(): void {
    if (view.state.view !== 'channel') void loadViews();
    document.body.classList.toggle('explained', view.state.explain);
  }

  protected override render() {
    const { past, future } = editor.state;
    const tab = (name: ViewName) =>
      html`<button aria-current=${name === view.state.view ? 'page' : 'false'} @click=${() => showView(name)}>
        ${VIEWS[name].label}
      </button>`;
    return html`<button class="skip" @click=${skipToSide}>Skip to the settings</button>
      <header class="top">
        <span class="brand">${LOGO}<span>Bridgewave</span></span>
        <nav aria-label="Views">${(Object.keys(VIEWS) as ViewName[]).map(tab)}</nav>
        <div class="actions">
          ${iconButton('undo', 'Undo', () => step('undo'), past.length === 0)}
          ${iconButton('redo', 'Redo', () => step('redo'), future.length === 0)}
          <bw-open-menu></bw-open-menu>
          <bw-save-menu></bw-save-menu>
          <button class="quiet" @click=${() => attempt(share)}>Share</button>
          ${iconButton('help', 'Help', showHelp)}
          ${iconButton('theme', theme.state.dark ? 'Light theme' : 'Dark theme', toggleTheme)}
        </div>
      </header>
      ${VIEWS[view.state.view].page}
      <bw-status-bar></bw-status-bar>
      <div class="notices">${notices.state.list.map(noticeView)}</div>
      ${this.dropping ? html`<div class="drop">Drop a plan, a model with its files, a scene or a measurement</div>` : nothing}`;
  }
}
customElements.define('bw-app', App);
