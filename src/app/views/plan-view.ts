import { html, nothing } from 'lit';
import type { SceneFile } from '../../scene/schema.ts';
import type { Outline } from '../engine/outline.ts';
import { PLOT_STORES, profilePlot } from '../panels/channel-plots.ts';
import { CLUTTER_CHOICES } from '../panels/content-fields.ts';
import '../panels/inspector.ts';
import '../panels/json-editor.ts';
import { materialChoices } from '../panels/materials.ts';
import '../panels/settings.ts';
import { trackControls, trackLayer, walkPlots } from '../panels/track.ts';
import { copySelected, duplicateSelected, paste } from '../plan/clipboard.ts';
import { toolMaterial } from '../plan/create.ts';
import { allItems } from '../plan/groups.ts';
import { legendOf, objectInks, sectionInks } from '../plan/inks.ts';
import { removeSelected } from '../plan/keys.ts';
import '../plan/plan.ts';
import type { Plan } from '../plan/plan.ts';
import { kindsOf } from '../plan/shapes.ts';
import { hasMaterial, HINTS, TOOL_BUTTONS } from '../plan/tools.ts';
import type { Viewport } from '../plan/viewport.ts';
import { currentScene, editor } from '../state/editor.ts';
import { drawing, meshOutline } from '../state/outline.ts';
import { attempt } from '../state/notices.ts';
import { selectMany, takeTool, view, type Tool } from '../state/view.ts';
import { walk } from '../state/walk.ts';
import { explainSwitch, segmented, selectField } from '../ui/controls.ts';
import { AppElement, memo } from '../ui/element.ts';
import { icon } from '../ui/icons.ts';
import { sceneHeading, staleness } from './common.ts';

const MOST_IN_LEGEND = 16;

const PANELS = {
  Edit: html`<bw-inspector></bw-inspector>`,
  Settings: html`<bw-settings></bw-settings>`,
  JSON: html`<bw-json-editor></bw-json-editor>`,
};
type PanelName = keyof typeof PANELS;

const legend = memo((objects: SceneFile['objects'], materials: SceneFile['materials'], outline?: Outline) => {
  const kinds = kindsOf(objects);
  const drawn = objectInks({ objects, materials }).filter(
    (_, i) => kinds[i] !== 'floor' && kinds[i] !== 'ceiling',
  );
  return [
    legendOf([...drawn, ...sectionInks({ objects, materials }, outline?.sections)])
      .slice(0, MOST_IN_LEGEND)
      .map(
        ({ colour, text }) => html`<span><i class="swatch" style="background: ${colour}"></i>${text}</span>`,
      ),
    kinds.includes('clutter') ? html`<span><i class="swatch clutter"></i>clutter</span>` : nothing,
  ];
});

/** What the tool in hand draws with. */
function toolOption() {
  const { tool, toolMaterials, clutterPreset } = view.state;
  if (tool === 'clutter')
    return selectField('Fill with', clutterPreset, CLUTTER_CHOICES, (chosen) =>
      view.set({ clutterPreset: chosen }),
    );
  if (!hasMaterial(tool)) return nothing;
  return selectField('Draw with', toolMaterial(tool), materialChoices(currentScene()), (chosen) =>
    view.set({ toolMaterials: { ...toolMaterials, [tool]: chosen } }),
  );
}

/** The plan editor, with the channel of what is drawn beside it. */
class PlanView extends AppElement {
  protected override watched = [editor, walk, drawing, ...PLOT_STORES];

  override connectedCallback(): void {
    super.connectedCallback();
    const onKey = (event: KeyboardEvent) => this.onKey(event);
    addEventListener('keydown', onKey);
    this.onRemoval(() => removeEventListener('keydown', onKey));
  }

  private get plan(): Plan {
    return this.querySelector('bw-plan')!;
  }

  private take(tool: Tool): void {
    takeTool(tool);
    this.querySelector<SVGElement>('svg.plan')?.focus({ preventScroll: true });
  }

  private shortcut(key: string): (() => unknown) | undefined {
    if (key !== 'a' && getSelection()?.isCollapsed === false) return undefined;
    return {
      a: () => selectMany(allItems(currentScene())),
      c: copySelected,
      x: () => [copySelected(), removeSelected()],
      v: () => paste(this.plan.pointer.hover?.point),
      d: duplicateSelected,
    }[key];
  }

  /** These keys work wherever the keyboard is, short of a field: a click on Undo must not put Esc out of reach. */
  private onKey(event: KeyboardEvent): void {
    const { key = '', ctrlKey, metaKey, altKey } = event;
    const target = event.target as Element;
    if (event.defaultPrevented || altKey || document.querySelector('dialog, :popover-open')) return;
    if (key === 'Escape' && !target.matches('input, textarea')) return this.plan.escape();
    if (target.matches('input, textarea, select')) return;
    const button = target.closest('.floor') && TOOL_BUTTONS.find((each) => each.key === key);
    const action =
      ctrlKey || metaKey ? this.shortcut(key.toLowerCase()) : button && (() => this.take(button.tool));
    if (!action) return;
    event.preventDefault();
    void attempt(action);
  }

  protected override render() {
    const { tool, measured } = view.state;
    const { objects, materials } = currentScene();
    const panel = measured ? 'Edit' : view.state.panel;
    const names = (Object.keys(PANELS) as PanelName[]).map((name) => [name, name] as const);
    return html`<main class="content bench">
        ${sceneHeading()}
        <section class="card floor" aria-label="Plan">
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
          <bw-plan editable .overlay=${(viewport: Viewport) => trackLayer(viewport)}></bw-plan>
          <footer class="legend tool-line"><span role="status">${HINTS[tool]}</span>${toolOption()}</footer>
          <footer class="legend inks" aria-label="Materials">
            ${legend(objects, materials, meshOutline())}
          </footer>
          ${trackControls()}
        </section>
        ${walkPlots()}
      </main>
      <aside class="side docked ${panel === 'JSON' ? 'wide' : ''}" aria-label="Details">
        <div class="panel">
          <header>
            ${segmented('Panel', panel, names, (name) => view.set({ panel: name }))} ${explainSwitch()}
          </header>
          ${PANELS[panel]}
        </div>
        <div class="strip ${staleness()}">${profilePlot()}</div>
      </aside>`;
  }
}
customElements.define('bw-plan-view', PlanView);
