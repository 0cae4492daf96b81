import { html, nothing, svg } from 'lit';
import { live } from 'lit/directives/live.js';
import type { Viewport } from '../plan/viewport.ts';
import '../plots/plot.ts';
import { nearestIndex, type PlotSpec } from '../plots/spec.ts';
import { rangeErrorSpec, WALK_DEPTH_DB, waterfallSpec } from '../plots/walk.ts';
import { currentScene, edit, editor, modelOf } from '../state/editor.ts';
import { attempt } from '../state/notices.ts';
import { currentMoments, goTo, play, walk } from '../state/walk.ts';
import { iconButton, numberField } from '../ui/controls.ts';
import { memo } from '../ui/element.ts';
import { fixed } from '../ui/format.ts';
import { chooseModel } from './settings.ts';

/** The track on the plan, and where the tag has got to. */
export function trackLayer(viewport: Viewport) {
  const [{ track }, moment] = [editor.present, currentMoments()?.[walk.state.index]];
  if (!track) return nothing;
  const [x, y] = viewport.toScreen(moment?.position ?? track[0]);
  return svg`<path class="track" d=${viewport.path(track)} /><circle class="walker" cx=${x} cy=${y} r=${moment ? 7 : 3} />`;
}

function start(): Promise<void> {
  if (modelOf(currentScene()) !== 'physical') chooseModel('physical');
  return attempt(play);
}

/** The controls of the track, for the foot of the plan. */
export function trackControls() {
  if (!editor.present.track) return nothing;
  const [moments, { index, playing, making, speedMps }] = [currentMoments(), walk.state];
  const seek = ({ target }: Event) => goTo((target as HTMLInputElement).valueAsNumber);
  return html`<footer class="legend track-controls">
    <button class="primary" ?disabled=${making} @click=${() => (playing ? goTo(index) : start())}>
      ${playing ? 'Pause' : 'Walk the track'}
    </button>
    ${numberField('Speed', speedMps, (typed) => walk.set({ speedMps: typed }), { unit: 'm/s', min: 0.01, max: 100 })}
    ${
      moments
        ? html`<input
              type="range"
              aria-label="Time"
              max=${moments.length - 1}
              .value=${live(String(index))}
              @input=${seek}
            />
            <span>${fixed(moments[index].timeS, 1)} s</span>`
        : nothing
    }
    ${iconButton('trash', 'Remove the track', () => edit({ track: undefined }))}
  </footer>`;
}

const [waterfallOf, rangeErrorOf] = [memo(waterfallSpec), memo(rangeErrorSpec)];

export function walkPlots() {
  const moments = currentMoments();
  if (!moments) return nothing;
  const { timeS } = moments[walk.state.index];
  const lost = moments.filter(({ errorM }) => errorM === null).length;
  const pick = (time: number) =>
    goTo(
      nearestIndex(
        moments.map((moment) => moment.timeS),
        time,
      ),
    );
  const provenance = {
    scene: currentScene().name,
    settings: currentScene().settings,
    track: editor.present.track,
  };
  const plot = (heading: string, spec: PlotSpec, note: string) =>
    html`<bw-plot
      .heading=${heading}
      .spec=${spec}
      .note=${note}
      .highlight=${[timeS, timeS]}
      .onPick=${pick}
      .provenance=${provenance}
    ></bw-plot>`;
  return html`<div class="walk">
    ${plot('Profile against time', waterfallOf(moments), `Bright is strong, over ${WALK_DEPTH_DB} dB. The line is the straight path.`)}
    ${plot('Range error against time', rangeErrorOf(moments), lost > 0 ? `${lost} of ${moments.length} lost` : '')}
  </div>`;
}
