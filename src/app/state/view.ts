import type { Vec3 } from '../../math/vector.ts';
import type { ClutterPresetName } from '../../scene/clutter-presets.ts';
import type { StatisticName } from '../../signal/types.ts';
import { Store } from './store.ts';
import type { Point } from './work.ts';

export const VIEW_NAMES = ['channel', 'plan', 'map', 'planner', 'calibrate', 'method', 'compare'] as const;
export type ViewName = (typeof VIEW_NAMES)[number];
export type PlotName = 'profile' | 'amplitude' | 'waveform' | 'frequency' | 'taps';
export type Role = 'transmitters' | 'receivers';
export type MaterialTool = 'room' | 'wall' | 'door' | 'window' | 'furniture';
export type DrawingTool = MaterialTool | 'clutter' | 'person' | 'anchor' | 'tag' | 'track';
export type Tool = 'select' | DrawingTool | 'origin' | 'measure-picture' | 'crop-picture' | 'move-picture';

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
  /** What each tool draws with. */
  toolMaterials: Record<MaterialTool, string>;
  clutterPreset: ClutterPresetName;
  /** The side panel of the plan. */
  panel: 'Edit' | 'Settings' | 'JSON';
  /** Whether each field's help is written out under it. */
  explain: boolean;
  /** The latest thing to be selected, and the others that are selected with it. */
  selection?: Item;
  alsoSelected: Item[];
  /** The first of the two points of what is being drawn. */
  corner?: Point;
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

export const USUAL_MATERIALS = {
  room: 'concrete',
  wall: 'brick',
  door: 'wood',
  window: 'glass',
  furniture: 'wood',
};

export const view = new Store<View>({
  view: 'channel',
  link: [0, 0],
  tool: 'select',
  snapM: 0.1,
  toolMaterials: USUAL_MATERIALS,
  clutterPreset: 'office',
  panel: 'Edit',
  explain: false,
  alsoSelected: [],
  decibels: { profile: true, amplitude: false, waveform: false, frequency: true, taps: true },
  statistic: 'rmsDelaySpreadNs',
});

/** The choices that outlast a reload. The view itself is in the address. */
export const LASTING_CHOICES: (keyof View)[] = [
  'link',
  'snapM',
  'toolMaterials',
  'clutterPreset',
  'panel',
  'explain',
  'decibels',
  'statistic',
  'normalise',
];

export const NOTHING_IN_HAND: Partial<View> = {
  selection: undefined,
  alsoSelected: [],
  corner: undefined,
  measured: undefined,
};

export const takeTool = (tool: Tool): void => view.set({ tool, corner: undefined });

export function showView(name: ViewName): void {
  view.set({ view: name, tool: 'select', corner: undefined, probe: undefined });
}

export const sameItem = (a: Item, b: Item): boolean => a.list === b.list && a.index === b.index;

export const selectMany = (items: Item[]): void =>
  view.set({ selection: items.at(-1), alsoSelected: items.slice(0, -1) });

/** Selects an item. An antenna also becomes its end of the link on show. */
export function select(selection: Item | undefined): void {
  let { link, probe } = view.state;
  if (selection?.list === 'transmitters') link = [selection.index, link[1]];
  if (selection?.list === 'receivers') [link, probe] = [[link[0], selection.index], undefined];
  view.set({ selection, alsoSelected: [], link, probe });
}
