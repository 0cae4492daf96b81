import { html, nothing } from 'lit';
import { isCorridor } from '../../scene/examples.ts';
import * as plots from '../panels/channel-plots.ts';
import { pathsCard, pickCaption } from '../panels/paths.ts';
import '../panels/settings.ts';
import { rangingCard } from '../panels/link-facts.ts';
import { statisticsCard } from '../panels/statistics.ts';
import { welcome } from '../shell/ways-in.ts';
import { channel, type Shown } from '../state/channel.ts';
import { editor } from '../state/editor.ts';
import { card, explainSwitch } from '../ui/controls.ts';
import { AppElement } from '../ui/element.ts';
import { icon } from '../ui/icons.ts';
import { sceneHeading, staleness } from './common.ts';

const results = (shown: Shown) => [
  rangingCard(shown),
  plots.tapsPlot(shown.link),
  plots.amplitudePlot(shown.link),
  plots.waveformPlot(shown.link),
  statisticsCard(),
  pathsCard(shown),
  plots.frequencyPlot(),
  plots.distributionPlot(),
];

/** There is one, so that its WebGL context and its camera outlive a visit to another view. It wakes when its code loads. */
const sceneView = document.createElement('bw-scene-view');

/** The paper's figure 4 for the link on show, and all else that is known of it. */
class ChannelView extends AppElement {
  static override properties = { unfolded: { state: true } };
  protected override watched = [editor, ...plots.PLOT_STORES];
  /** On a narrow screen the settings fold away above the plots. */
  private unfolded = false;

  protected override render() {
    const { shown } = channel.state;
    const scene = html`${sceneView}
      <footer class="legend caption" role="status">${pickCaption(shown)}</footer>`;
    // The settings come first, for the keyboard and for a narrow screen. A wide one shows them on the right.
    return html`<aside class="side folding" aria-label="Settings">
        <header>
          <h2>Settings</h2>
          ${explainSwitch()}
        </header>
        <button class="quiet" aria-expanded=${this.unfolded} @click=${() => (this.unfolded = !this.unfolded)}>
          Settings ${icon('down')}
        </button>
        <bw-settings></bw-settings>
      </aside>
      <main class="content">
        ${isCorridor(editor.present.scene) ? welcome() : nothing} ${sceneHeading()}
        <div class="cards ${staleness()}">
          ${card('Scene and paths', scene, nothing, 'scene')} ${plots.profilePlot()}
          ${shown ? results(shown) : nothing}
        </div>
      </main>`;
  }
}
customElements.define('bw-channel-view', ChannelView);
