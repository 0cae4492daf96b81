import { html, nothing } from 'lit';
import { CORRIDOR_PEAKS_NS, isCorridor } from '../../scene/examples.ts';
import type { LinkResult } from '../../result/link.ts';
import { familyOf } from '../../settings/index.ts';
import { STATISTIC_NAMES, type StatisticName } from '../../signal/types.ts';
import '../plots/plot.ts';
import { profileSpec } from '../plots/profile.ts';
import {
  amplitudeSpec,
  distributionSpec,
  frequencySpec,
  tapsSpec,
  waveformSpec,
} from '../plots/responses.ts';
import { nearestIndex, type PlotSpec } from '../plots/spec.ts';
import { channel, isUnsure } from '../state/channel.ts';
import { modelOf } from '../state/editor.ts';
import { attempt } from '../state/notices.ts';
import { curves, overlays, pinShown, type Curve } from '../state/overlays.ts';
import { excessNs, pickedDelays, pickPath, pickPeak, powerOf } from '../state/picking.ts';
import { view, type PlotName } from '../state/view.ts';
import { card, checkbox, segmented, selectField } from '../ui/controls.ts';
import { memo } from '../ui/element.ts';
import { icon } from '../ui/icons.ts';
import { statisticLabel } from './statistics.ts';

/** The stores that these plots read. */
export const PLOT_STORES = [channel, overlays, view];

const normalised = (list: Curve[]) =>
  list.length > 1 && (view.state.normalise ?? list.some(({ reference }) => reference !== list[0].reference));

function scaleSwitch(name: PlotName, heading: string) {
  const { decibels } = view.state;
  const choices = [
    [true, 'dB'],
    [false, 'Linear'],
  ] as const;
  return segmented(`Scale of ${heading}`, decibels[name], choices, (chosen) =>
    view.set({ decibels: { ...decibels, [name]: chosen } }),
  );
}

interface Extras {
  name?: PlotName;
  tools?: unknown;
  note?: unknown;
  /** Whether its x axis is the delay, so that it shows what is picked. */
  linked?: boolean;
  onPick?: (x: number, reach: number) => void;
}

const plot = (heading: string, spec: PlotSpec, { name, tools, note = '', linked, onPick }: Extras) =>
  html`<bw-plot
    data-plot=${name ?? 'distribution'}
    .heading=${heading}
    .spec=${spec}
    .tools=${[tools, name && scaleSwitch(name, heading)]}
    .note=${note}
    .highlight=${linked ? pickedDelays() : undefined}
    .onPick=${onPick}
    .provenance=${curves()[0]?.provenance}
  ></bw-plot>`;

const profileOf = memo((list: Curve[], inDecibels: boolean, normalise: boolean, marked: boolean) =>
  profileSpec(list, { inDecibels, normalise }, marked ? CORRIDOR_PEAKS_NS : []),
);

export function profilePlot() {
  const [{ shown, error, status }, list] = [channel.state, curves()];
  const heading = 'Power delay profile';
  if (list.length === 0) {
    const text = error ?? (status === 'cancelled' ? 'The run was cancelled.' : 'Simulating…');
    return card(heading, html`<p class="empty">${text}</p>`, nothing, 'plot');
  }
  const marked = Boolean(shown && isCorridor(shown.scene) && familyOf(modelOf(shown.scene)) === 'bridge');
  const normalise = normalised(list);
  const note = html`${shown?.link.pdp.standardError ? html`<span>Band: ± one standard error${isUnsure(shown) ? ', or more: ask for more rays' : ''}</span>` : nothing}
  ${marked ? html`<span>Dashed: the paper's five delays</span>` : nothing}
  ${shown?.link.stats.totalPower ? nothing : html`<span>Nothing reaches the receiver.</span>`}
  ${list.length > 1 ? checkbox('Normalise', normalise, (chosen) => view.set({ normalise: chosen })) : nothing}`;
  const tools = html`<button
    class="quiet"
    title="Keep this run, to overlay it on the next"
    @click=${() => attempt(pinShown)}
  >
    ${icon('pin')} Pin
  </button>`;
  const spec = profileOf(list, view.state.decibels.profile, normalise, marked);
  return plot(heading, spec, { name: 'profile', tools, note, linked: true, onPick: pickPeak });
}

const [amplitudeOf, waveformOf, tapsOf] = [memo(amplitudeSpec), memo(waveformSpec), memo(tapsSpec)];

export function amplitudePlot(link: LinkResult) {
  const onPick = (x: number, reach: number) => {
    const near = link.paths.filter((path) => Math.abs(excessNs(path, link) - x) <= reach / 2);
    const delays = link.paths.map((path) => excessNs(path, link));
    pickPath(near.sort((a, b) => powerOf(b) - powerOf(a))[0] ?? link.paths[nearestIndex(delays, x)]);
  };
  const spec = amplitudeOf(link, view.state.decibels.amplitude);
  return plot('Amplitude response', spec, { name: 'amplitude', linked: true, onPick });
}

export const waveformPlot = (link: LinkResult) =>
  plot('Received waveform', waveformOf(link, view.state.decibels.waveform), {
    name: 'waveform',
    note: 'The first realization',
    linked: true,
    onPick: pickPeak,
  });

const frequencyOf = memo((list: Curve[], inDecibels: boolean, normalise: boolean) =>
  frequencySpec(list, { inDecibels, normalise }),
);

export const frequencyPlot = () =>
  plot('Frequency response', frequencyOf(curves(), view.state.decibels.frequency, normalised(curves())), {
    name: 'frequency',
  });

const distributionOf = memo(distributionSpec);

export function distributionPlot() {
  if (!curves().some(({ distributions }) => distributions)) return nothing;
  const choices = STATISTIC_NAMES.map((name) => [name, statisticLabel(name)] as const);
  const { statistic } = view.state;
  const tools = selectField<StatisticName>('Statistic', statistic, choices, (chosen) =>
    view.set({ statistic: chosen }),
  );
  return plot('Distribution', distributionOf(curves(), statistic), { tools });
}

export const tapsPlot = ({ cir }: LinkResult) =>
  cir
    ? plot("The chip's taps", tapsOf(cir, view.state.decibels.taps), {
        name: 'taps',
        note: 'One frame, with noise',
      })
    : nothing;
