import { html, nothing, svg } from 'lit';
import type { MapResult } from '../../result/map.ts';
import { colourBar } from '../maps/colour-bar.ts';
import { pictureOf, scaleOf } from '../maps/colours.ts';
import { mapControls } from '../maps/controls.ts';
import { cellAt, needsRanging, valuesOf, type Quantity } from '../maps/quantities.ts';
import { PLOT_STORES, profilePlot } from '../panels/channel-plots.ts';
import { chooseModel } from '../panels/settings.ts';
import type { Segment } from '../plan/geometry.ts';
import { imageLayer } from '../plan/layers.ts';
import '../plan/plan.ts';
import type { Viewport } from '../plan/viewport.ts';
import { currentLink, currentScene, editor, modelOf } from '../state/editor.ts';
import { followMap, makeMap, maps } from '../state/maps.ts';
import { view } from '../state/view.ts';
import type { Point } from '../state/work.ts';
import { AppElement, memo } from '../ui/element.ts';
import { sceneHeading, staleness } from './common.ts';

const painted = memo((map: MapResult | undefined, quantity: Quantity, tx: number) => {
  const values = map && valuesOf(map, quantity, tx);
  if (!map || !values) return undefined;
  const range = scaleOf(values, quantity);
  return { map, range, url: pictureOf(map, values, range) };
});

const grown = ([low, high]: Segment, by: number): Segment => [
  [low[0] - by, low[1] - by],
  [high[0] + by, high[1] + by],
];

function probeAt(point: Point): void {
  const { result } = maps.state;
  const cell = result && cellAt(result, point);
  view.set({ probe: cell && [result.x[cell[0]], result.y[cell[1]], result.heightM], selection: undefined });
}

/** What stands between the user and the map that they chose, if anything. */
function message() {
  const [{ status, error, quantity, draft }, { transmitters, settings }] = [maps.state, currentScene()];
  if (status === 'failed') return html`<span class="problem">${error}</span>`;
  if (status === 'cancelled')
    return html`Cancelled. <button class="link" @click=${makeMap}>Make the map</button>`;
  if (quantity === 'positionErrorM' && transmitters.length < 3)
    return 'A position needs three anchors. Add more under Plan.';
  if (needsRanging(quantity) && !settings?.channel) return 'Ranging needs a UWB channel.';
  if (draft) return 'This is a coarse draft. Making the map…';
  return status === 'running' ? 'Making the map…' : 'Click a cell for its channel, or drag an anchor.';
}

function mapCard() {
  const { result, draft, quantity, status } = maps.state;
  const current = status === 'done' || (status === 'running' && draft);
  const picture = painted(draft ?? result, quantity, currentLink()[0]);
  const underlay = (viewport: Viewport) => {
    if (!picture) return nothing;
    const { x, y, stepM } = picture.map;
    const centres: Segment = [
      [x[0], y[0]],
      [x[x.length - 1], y[y.length - 1]],
    ];
    const { probe } = view.state;
    const [left, top] = probe ? viewport.toScreen(probe) : [];
    return svg`${imageLayer(viewport, picture.url, grown(centres, stepM / 2), current ? 'heat' : 'heat old')}
      ${probe ? svg`<circle class="probe" cx=${left} cy=${top} r="7" />` : nothing}`;
  };
  return html`<section class="card floor" aria-label="Map" data-status=${status}>
    <bw-plan .underlay=${underlay} .onFloorClick=${probeAt}></bw-plan>
    <footer class="legend map-legend">
      ${picture ? colourBar(quantity, picture.range) : nothing}<span class="message" role="status"
        >${message()}</span
      >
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

/** A quantity over the floor, with the channel of the tag or of a picked cell under it. */
class MapView extends AppElement {
  protected override watched = [editor, maps, ...PLOT_STORES];

  protected override render() {
    const physical = modelOf(currentScene()) === 'physical';
    return html`<main class="content bench">
        ${sceneHeading()} ${physical ? mapCard() : offerPhysical()}
        <div class="strip ${staleness()}">${profilePlot()}</div>
      </main>
      <aside class="side" aria-label="Map settings" ?hidden=${!physical}>
        <h2>Map</h2>
        ${mapControls()}
      </aside>`;
  }
}
customElements.define('bw-map-view', MapView);
followMap();
