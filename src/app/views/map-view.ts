import { html, nothing, svg } from 'lit';
import type { MapResult } from '../../result/map.ts';
import { colourBar, heatLayer } from '../maps/colour-bar.ts';
import { pictureOf } from '../maps/colours.ts';
import { mapControls } from '../maps/controls.ts';
import {
  canRange,
  cellAt,
  needsRanging,
  paintedValues,
  QUANTITIES,
  valueText,
  type Quantity,
} from '../maps/quantities.ts';
import { PLOT_STORES, profilePlot } from '../panels/channel-plots.ts';
import { chooseModel } from '../panels/settings.ts';
import '../plan/plan.ts';
import type { Viewport } from '../plan/viewport.ts';
import { currentLink, currentScene, editor, modelOf } from '../state/editor.ts';
import { followMap, makeMap, maps } from '../state/maps.ts';
import { view } from '../state/view.ts';
import type { Point } from '../state/work.ts';
import { AppElement, memo } from '../ui/element.ts';
import { sceneHeading, staleness } from './common.ts';

const painted = memo((map: MapResult | undefined, quantity: Quantity, tx: number) => {
  const values = map && paintedValues(map, quantity, tx);
  if (!map || !values) return undefined;
  return {
    map,
    url: pictureOf(map, values, QUANTITIES[quantity]),
    key: colourBar(QUANTITIES[quantity], values),
  };
});

function describe(point: Point): string | undefined {
  const { result, quantity, status } = maps.state;
  const text = status === 'done' && result && valueText(result, quantity, currentLink()[0], point);
  return text ? `${QUANTITIES[quantity].label}: ${text}` : undefined;
}

function probeAt(point: Point): void {
  const { result } = maps.state;
  const cell = result && cellAt(result, point);
  view.set({ probe: cell && [result.x[cell[0]], result.y[cell[1]], result.heightM], selection: undefined });
}

/** What stands between the user and the map that they chose, if anything. */
function message() {
  const [{ status, error, quantity, draft }, { transmitters }] = [maps.state, currentScene()];
  if (status === 'failed') return html`<span class="problem">${error}</span>`;
  if (status === 'cancelled')
    return html`Cancelled. <button class="link" @click=${makeMap}>Make the map</button>`;
  if (quantity === 'positionErrorM' && transmitters.length < 3)
    return 'A position needs three anchors. Add more under Plan.';
  if (needsRanging(quantity) && !canRange(currentScene())) return 'Ranging needs a UWB channel.';
  if (draft) return 'This is a coarse draft. Making the map…';
  return status === 'running' ? 'Making the map…' : 'Click a cell for its channel, or drag an anchor.';
}

function mapCard() {
  const { result, draft, quantity, status } = maps.state;
  const current = status === 'done' || (status === 'running' && draft);
  const picture = painted(draft ?? result, quantity, currentLink()[0]);
  const underlay = (viewport: Viewport) => {
    if (!picture) return nothing;
    const { probe } = view.state;
    const [left, top] = probe ? viewport.toScreen(probe) : [];
    return svg`${heatLayer(viewport, picture.map, picture.url, !current)}
      ${probe ? svg`<circle class="probe" cx=${left} cy=${top} r="7" />` : nothing}`;
  };
  return html`<section class="card floor" aria-label="Map" data-status=${status}>
    <bw-plan .underlay=${underlay} .onFloorClick=${probeAt} .describe=${describe}></bw-plan>
    <footer class="legend map-legend">
      ${picture?.key}<span class="message" role="status">${message()}</span>
    </footer>
  </section>`;
}

const offerPhysical = () =>
  html`<section class="card floor" aria-label="Map">
    <div class="empty">
      <p>A map needs real decibels and paths through walls, which only the physical model has.</p>
      <button class="primary" @click=${() => chooseModel('physical')}>Use the physical model</button>
    </div>
  </section>`;

/** A quantity over the floor, with the channel of the tag or of a picked cell beside it. */
class MapView extends AppElement {
  protected override watched = [editor, maps, ...PLOT_STORES];

  protected override render() {
    const physical = modelOf(currentScene()) === 'physical';
    return html`<main class="content bench">${sceneHeading()} ${physical ? mapCard() : offerPhysical()}</main>
      <aside class="side docked" aria-label="Map settings" ?hidden=${!physical}>
        <div class="panel">
          <h2>Map</h2>
          ${mapControls()}
        </div>
        <div class="strip ${staleness()}">${profilePlot()}</div>
      </aside>`;
  }
}
customElements.define('bw-map-view', MapView);
followMap();
