import { html } from 'lit';

/** Outlines on a 20 by 20 grid. */
const OUTLINES = {
  undo: 'M7 4 3 8l4 4M3 8h9a4.5 4.5 0 0 1 0 9H8',
  redo: 'm13 4 4 4-4 4m4-4H8a4.5 4.5 0 0 0 0 9h4',
  theme: 'M10 3a7 7 0 1 0 7 8.5A6 6 0 0 1 10 3z',
  close: 'm5 5 10 10M15 5 5 15',
  down: 'm6 8 4 4 4-4',
  plus: 'M10 5v10M5 10h10',
  zoom: 'M9 3.5a5.5 5.5 0 1 0 0 11 5.5 5.5 0 0 0 0-11zm4 9.5 4 4M9 6.8v4.4M6.8 9h4.4',
  minus: 'M5 10h10',
  fit: 'M3 7V3h4m6 0h4v4m0 6v4h-4m-6 0H3v-4',
  download: 'M10 3v10m-4-4 4 4 4-4M4 16.5h12',
  pin: 'M7 3h6m-5 0v5l-3 4h10l-3-4V3m-2 9v5',
  trash: 'M4 6h12M8 6V3.5h4V6M5.5 6l.7 11h7.6l.7-11',
  help: 'M10 2.5a7.5 7.5 0 1 0 0 15 7.5 7.5 0 0 0 0-15zM7.8 8a2.2 2.2 0 1 1 3.3 1.9c-.7.4-1.1.8-1.1 1.6m0 2.3v.2',
  enlarge: 'M12 3.5h4.5V8M16.5 3.5l-5 5M8 16.5H3.5V12m0 4.5 5-5',
  clutter: 'M3 4h14v12H3zm3.5 3.5h.1m4.4-.5h.1m2.9 3h.1m-5.1 1h.1m-3.1 2h.1m6.4.5h.1',
  person: 'M10 3a2.5 2.5 0 1 0 0 5 2.5 2.5 0 0 0 0-5zM5 17v-2a5 4.5 0 0 1 10 0v2',
  track: 'm3 16 4-8 5 4 5-8m-3.5.5L17 4l.8 3.3',
  select: 'm5 3 11 7-5 1.5L8.5 17z',
  room: 'M3 4h14v12H3z',
  wall: 'M3 16V5h14',
  door: 'M2 16h3V5a11 11 0 0 1 11 11h2',
  window: 'M4 4h12v12H4zm6 0v12M4 10h12',
  furniture: 'M2.5 7h15M5 7v9m10-9v9M5 10.5h10',
  anchor: 'm10 4 7 12H3z',
  tag: 'M10 4.5a5.5 5.5 0 1 0 0 11 5.5 5.5 0 0 0 0-11z',
};

export type IconName = keyof typeof OUTLINES;

export const icon = (name: IconName) =>
  html`<svg class="icon" viewBox="0 0 20 20" aria-hidden="true"><path d=${OUTLINES[name]} /></svg>`;
