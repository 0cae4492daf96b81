import type { Assessment, PlannerMaps } from './types.ts';

export type MapName = keyof PlannerMaps;

/** A map's colours. They never depend on the values, so that two runs can be compared by eye. */
export interface MapScale {
  label: string;
  unit: string;
  range: [low: number, high: number];
  /** The end that is drawn bright. */
  good: 'low' | 'high';
  /** The names of the values 0, 1 and so on. */
  classes?: string[];
  /** The classes' colours. */
  colours?: number[];
}

export const MAP_SCALES: Record<MapName, MapScale> = {
  // Its two colours stay apart in grey, and for colour-blind readers.
  pass: {
    label: 'Pass or fail',
    unit: '',
    range: [0, 1],
    good: 'high',
    classes: ['Fails', 'Passes'],
    colours: [0xe0552d, 0x9fd6c0],
  },
  errorM: { label: 'Position error', unit: 'm', range: [0, 1], good: 'low' },
  heard: { label: 'Anchors heard', unit: '', range: [0, 8], good: 'high' },
  inSight: { label: 'Anchors in sight', unit: '', range: [0, 4], good: 'high' },
  dilution: { label: 'Dilution of precision', unit: '', range: [0, 4], good: 'low' },
};

export const MAP_NAMES = Object.keys(MAP_SCALES) as MapName[];

/** A map as numbers: null where a cell is not judged, and Infinity where it has no position. */
export const valuesOf = ({ maps }: Assessment, name: MapName): (number | null)[] =>
  maps[name].map((value, cell) => (maps.pass[cell] === null ? null : Number(value ?? Infinity)));
