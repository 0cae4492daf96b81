import { html, nothing } from 'lit';
import * as plots from '../panels/channel-plots.ts';
import { pathsCard, pickCaption } from '../panels/paths.ts';
import '../panels/settings.ts';
import { rangingCard, statisticsCard } from '../panels/statistics.ts';
import { channel, type Shown } from '../state/channel.ts';
import { editor } from '../state/editor.ts';
import { card } from '../ui/controls.ts';
import { AppElement } from '../ui/element.ts';
import { icon } from '../ui/icons.ts';
import { sceneHeading, staleness } from './common.ts';

const results = (shown: Shown) => [
  plots.amplitudePlot(shown.link),
  plots.waveformPlot(shown.link),
  statisticsCard(),
  pathsCard(shown),
  rangingCard(shown.link),
  plots.tapsPlot(shown.link),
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
    return html`<main class="content">
        ${sceneHeading()}
        <div class="cards ${staleness()}">
          ${card('Scene and paths', scene, nothing, 'scene')} ${plots.profilePlot()}
          ${shown ? results(shown) : nothing}
        </div>
      </main>
      <aside class="side folding" aria-label="Settings">
        <h2>Settings</h2>
        <button class="quiet" aria-expanded=${this.unfolded} @click=${() => (this.unfolded = !this.unfolded)}>
          Settings ${icon('down')}
        </button>
        <bw-settings></bw-settings>
      </aside>`;
  }
}
customElements.define('bw-channel-view', ChannelView);
