import { familyOf } from '../../settings/index.ts';
import { resolveSettings } from '../../settings/resolve.ts';
import type { LinkSignal } from '../../signal/types.ts';
import { seriesColour } from '../plots/spec.ts';
import { memo } from '../ui/element.ts';
import { channel, type Shown } from './channel.ts';
import { modelOf } from './editor.ts';
import { simulatedBasis, type Basis } from './likeness.ts';
import { modelTitle } from './models.ts';
import { Store } from './store.ts';
import { newId, titleOf } from './work.ts';

/** A channel to plot and to list: the one on show, a pinned one or a measured one. */
export interface Curve extends Pick<LinkSignal, 'pdp' | 'stats' | 'distributions'> {
  label: string;
  colour: string;
  /** What its powers are relative to. Only curves that agree in this can be compared in level. */
  reference: string;
  frequencyResponse?: LinkSignal['frequencyResponse'];
  basis: Basis;
  /** The title of the scene that it was simulated in. */
  sceneTitle?: string;
  /** How a measurement was read, and what was found wrong with it. */
  notes?: string[];
  /** What repeats it. */
  provenance: object;
}

export interface Overlay extends Curve {
  id: string;
  addedAt: number;
}

export const MOST_OVERLAYS = 7;
const MOST_TITLE_LETTERS = 24;

export const overlays = new Store<{ list: Overlay[] }>({ list: [] });

function curveOf({ scene, link, run }: Shown): Curve {
  const { pdp, stats, distributions, frequencyResponse, tx, rx } = link;
  const model = modelOf(scene);
  const several = scene.transmitters.length * scene.receivers.length > 1;
  return {
    label: several ? `${modelTitle(model)}, ${tx} to ${rx}` : modelTitle(model),
    colour: seriesColour(0),
    reference: familyOf(model),
    sceneTitle: titleOf(scene),
    provenance: { scene: scene.name, tx, rx, settings: run?.settings ?? scene.settings },
    basis: simulatedBasis(run?.settings ?? resolveSettings(scene.settings ?? {}, {}, 1)),
    pdp,
    stats,
    distributions,
    frequencyResponse,
  };
}

/** The colours that no overlay has. It throws if there are none, since then there is no room. */
export function freeColours(): string[] {
  const colours = Array.from({ length: MOST_OVERLAYS }, (_, i) => seriesColour(i + 1));
  const free = colours.filter((each) => !overlays.state.list.some(({ colour }) => colour === each));
  if (free.length > 0) return free;
  throw new Error(`At most ${MOST_OVERLAYS} profiles can be overlaid. Remove one under Channel, Statistics.`);
}

export function addOverlay(curve: Omit<Curve, 'colour'>): void {
  const { list } = overlays.state;
  const addedAt = Math.max(Date.now(), (list.at(-1)?.addedAt ?? 0) + 1);
  overlays.set({ list: [...list, { ...curve, colour: freeColours()[0], id: newId(), addedAt }] });
}

export function pinShown(): void {
  if (!channel.state.shown) return;
  const curve = curveOf(channel.state.shown);
  const numbers = overlays.state.list.map(({ label }) => Number(/^Pin (\d+):/.exec(label)?.[1] ?? 0));
  addOverlay({ ...curve, label: `Pin ${Math.max(0, ...numbers) + 1}: ${curve.label}` });
}

/** Each overlay has a colour of its own, whatever its label is now. */
export const removeOverlay = ({ colour }: Curve): void =>
  overlays.set({ list: overlays.state.list.filter((other) => other.colour !== colour) });

/** A pin outlives its scene, and must not pass for a run of the next one. */
function labelledBeside(shown: Shown, overlay: Curve): Curve {
  const { label, sceneTitle: title } = overlay;
  if (title === undefined || title === titleOf(shown.scene)) return overlay;
  const short =
    title.length > MOST_TITLE_LETTERS ? `${title.slice(0, MOST_TITLE_LETTERS).trimEnd()}…` : title;
  return { ...overlay, label: `${label} (${short})` };
}

const together = memo((shown: Shown | undefined, list: Curve[]) =>
  shown ? [curveOf(shown), ...list.map((overlay) => labelledBeside(shown, overlay))] : list,
);

/** The channel on show, then the overlays. */
export const curves = (): Curve[] => together(channel.state.shown, overlays.state.list);
