import type { Vec3 } from '../../math/vector.ts';
import type { StatisticName } from '../../signal/types.ts';
import { Store } from './store.ts';
import type { Point } from './work.ts';

export type ViewName = 'channel' | 'plan' | 'map' | 'method' | 'compare';
export type PlotName = 'profile' | 'amplitude' | 'waveform' | 'frequency' | 'taps';
export type Role = 'transmitters' | 'receivers';
export type DrawingTool = 'room' | 'wall' | 'door' | 'window' | 'furniture' | 'anchor' | 'tag';
export type Tool = 'select' | DrawingTool | 'measure-picture' | 'move-picture';

/** Something in the scene, by its list and its place there. */
export interface Item {
  list: 'objects' | Role;
  index: number;
}

/** What is on show. None of it is part of the work, or undone. */
export interface View {
  view: ViewName;
  /** The indices of the transmitter and the receiver whose channel is shown. */
  link: [number, number];
  tool: Tool;
  /** The grid that the plan snaps to; 0 turns snapping off. */
  snapM: number;
  selection?: Item;
  /** The two points of the picture whose real distance is being asked for. */
  measured?: [Point, Point];
  /** The map cell whose channel is shown in place of the tag's. */
  probe?: Vec3;
  decibels: Record<PlotName, boolean>;
  /** The statistic whose distribution is plotted. */
  statistic: StatisticName;
  /** Scales each overlaid profile to a peak of 1. Until the user says, it is on when their levels cannot be compared. */
  normalise?: boolean;
}

export const view = new Store<View>({
  view: 'channel',
  link: [0, 0],
  tool: 'select',
  snapM: 0.1,
  decibels: { profile: true, amplitude: false, waveform: false, frequency: true, taps: true },
  statistic: 'rmsDelaySpreadNs',
});

export function showView(name: ViewName): void {
  view.set({ view: name, tool: 'select', probe: undefined });
}

/** Selects an item. An antenna also becomes its end of the link on show. */
export function select(selection: Item | undefined): void {
  let { link, probe } = view.state;
  if (selection?.list === 'transmitters') link = [selection.index, link[1]];
  if (selection?.list === 'receivers') [link, probe] = [[link[0], selection.index], undefined];
  view.set({ selection, link, probe });
}
