import { html } from 'lit';
import { PLOT_STORES, profilePlot } from '../panels/channel-plots.ts';
import '../panels/inspector.ts';
import '../panels/json-editor.ts';
import '../panels/settings.ts';
import '../plan/plan.ts';
import { HINTS, TOOL_BUTTONS } from '../plan/tools.ts';
import { editor } from '../state/editor.ts';
import { view, type Tool } from '../state/view.ts';
import { segmented } from '../ui/controls.ts';
import { AppElement } from '../ui/element.ts';
import { icon } from '../ui/icons.ts';
import { sceneHeading, staleness } from './common.ts';

const PANELS = {
  Edit: html`<bw-inspector></bw-inspector>`,
  Settings: html`<bw-settings></bw-settings>`,
  JSON: html`<bw-json-editor></bw-json-editor>`,
};
type PanelName = keyof typeof PANELS;

/** The plan editor, with the channel of what is drawn under it. */
class PlanView extends AppElement {
  static override properties = { panel: { state: true } };
  protected override watched = [editor, ...PLOT_STORES];
  private panel: PanelName = 'Edit';

  private take(tool: Tool): void {
    view.set({ tool });
    this.querySelector<SVGElement>('svg.plan')?.focus({ preventScroll: true });
  }

  private onKey({ key, ctrlKey, metaKey, altKey }: KeyboardEvent): void {
    const button = TOOL_BUTTONS.find((each) => each.key === key);
    if (button && !ctrlKey && !metaKey && !altKey) this.take(button.tool);
  }

  protected override willUpdate(): void {
    if (view.state.measured) this.panel = 'Edit';
  }

  protected override render() {
    const { tool } = view.state;
    const names = (Object.keys(PANELS) as PanelName[]).map((name) => [name, name] as const);
    return html`<main class="content bench">
        ${sceneHeading()}
        <section class="card floor" aria-label="Plan" @keydown=${this.onKey}>
          <header role="group" aria-label="Tools">
            ${TOOL_BUTTONS.map(
              (each) =>
                html`<button
                  class="quiet tool"
                  aria-pressed=${each.tool === tool}
                  aria-keyshortcuts=${each.key}
                  title="${each.label} (${each.key.toUpperCase()})"
                  @click=${() => this.take(each.tool)}
                >
                  ${icon(each.tool)}<span>${each.label}</span>
                </button>`,
            )}
          </header>
          <bw-plan editable></bw-plan>
          <footer class="legend" role="status">${HINTS[tool]}</footer>
        </section>
        <div class="strip ${staleness()}">${profilePlot()}</div>
      </main>
      <aside class="side ${this.panel === 'JSON' ? 'wide' : ''}" aria-label="Details">
        ${segmented('Panel', this.panel, names, (name) => (this.panel = name))} ${PANELS[this.panel]}
      </aside>`;
  }
}
customElements.define('bw-plan-view', PlanView);
