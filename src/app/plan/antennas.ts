import type { SceneFile } from '../../scene/schema.ts';
import type { Role } from '../state/view.ts';

const MOST_ANTENNAS = 200;

export const ROLE_NAMES = { transmitters: 'Anchor', receivers: 'Tag' };

export const antennaName = (scene: SceneFile, role: Role, index: number): string =>
  scene[role][index].name ?? `${role === 'transmitters' ? 'tx' : 'rx'}${index + 1}`;

/** The antennas to draw: the first so many, and the one in the link on show. */
export const drawnAntennas = (scene: SceneFile, role: Role, linked: number): number[] => [
  ...new Set([...scene[role].slice(0, MOST_ANTENNAS).keys(), Math.max(linked, 0)]),
];
