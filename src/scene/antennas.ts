import { InputError } from '../core/errors.ts';
import { type Locate, quoted } from '../core/messages.ts';
import { distance, type Vec3 } from '../math/vector.ts';
import { checkLimit, LIMITS } from './limits.ts';
import type { AntennaEntry } from './schema.ts';
import type { Antenna, GainTable } from './types.ts';

/** A transmitter and a receiver nearer than this coincide. */
export const LEAST_SEPARATION_M = 1e-3;

export type Role = 'transmitters' | 'receivers';

const PLAIN: Pick<Antenna, 'pattern' | 'polarization' | 'orientationDeg'> = {
  pattern: 'isotropic',
  polarization: 'V',
  orientationDeg: [0, 0, 0],
};

/** The fields that only an array or a moving antenna has. */
const extrasOf = ({ elements, velocityMps }: Pick<Antenna, 'elements' | 'velocityMps'> = {}) => ({
  ...(elements && { elements }),
  ...(velocityMps && { velocityMps }),
});

/**
 * An antenna at `position`, with the pattern, polarization, orientation, elements and velocity of `like`. Its random
 * numbers are keyed by `name` if one is given, and else by the position, as in a scene file.
 */
export function antennaAt(position: Vec3, like?: Antenna, name?: string): Antenna {
  const { pattern, polarization, orientationDeg } = like ?? PLAIN;
  const key = name ?? position.join(',');
  return {
    name: name ?? like?.name ?? key,
    key,
    position,
    pattern,
    polarization,
    orientationDeg,
    ...extrasOf(like),
  };
}

/** The given names, with `tx1`, `rx2` and so on for antennas that have none. */
function namesOf(entries: AntennaEntry[], role: Role, at: Locate): string[] {
  const taken = new Set<string>();
  entries.forEach(({ name }, i) => {
    if (name === undefined) return;
    if (taken.has(name)) throw new InputError(at(role, i, 'name'), `two ${role} are named ${quoted(name)}.`);
    taken.add(name);
  });
  return entries.map(({ name }, i) => {
    if (name !== undefined) return name;
    let made = `${role === 'transmitters' ? 'tx' : 'rx'}${i + 1}`;
    while (taken.has(made)) made += '_';
    return made;
  });
}

/** Fills in the defaults of a scene's antennas. `readTable` gives the gain table in a file. */
export async function loadAntennas(
  entries: AntennaEntry[],
  role: Role,
  at: Locate,
  readTable: (file: string, place: () => string) => Promise<GainTable>,
): Promise<Antenna[]> {
  const names = namesOf(entries, role, at);
  const antennas: Antenna[] = [];
  for (const [i, entry] of entries.entries()) {
    const { name, position, pattern, polarization, orientationDeg, facing } = entry;
    if (facing?.every((part) => part === 0))
      throw new InputError(at(role, i, 'facing'), 'must be a direction, not [0, 0, 0].');
    if (role === 'transmitters' && polarization === 'both') {
      throw new InputError(
        at(role, i, 'polarization'),
        'a transmitter must be V or H. "both" is for receivers.',
      );
    }
    antennas.push({
      ...antennaAt(position, undefined, name),
      name: names[i],
      pattern:
        typeof pattern === 'object'
          ? await readTable(pattern.file, () => at(role, i, 'pattern', 'file'))
          : (pattern ?? PLAIN.pattern),
      polarization: polarization ?? PLAIN.polarization,
      orientationDeg: orientationDeg ?? [0, 0, 0],
      ...extrasOf(entry),
    });
  }
  return antennas;
}

/** Refuses too many links, and any link whose two ends are in one place. */
export function checkLinks(transmitters: Antenna[], receivers: Antenna[], at: Locate): void {
  const links = transmitters.length * receivers.length;
  if (links > LIMITS.links) checkLimit(links, LIMITS.links, 'links', at('receivers'));
  for (const tx of transmitters) {
    const i = receivers.findIndex((rx) => distance(tx.position, rx.position) < LEAST_SEPARATION_M);
    if (i < 0) continue;
    throw new InputError(
      at('receivers', i, 'position'),
      `receiver ${quoted(receivers[i].name)} coincides with transmitter ${quoted(tx.name)} at ` +
        `${tx.position.join(', ')}. Move them at least 1 mm apart.`,
    );
  }
}
