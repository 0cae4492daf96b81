import { InputError } from '../../core/errors.ts';
import { quoted, type Warn } from '../../core/messages.ts';
import { stemOf } from '../../io/measured/index.ts';
import type { SceneFile } from '../../scene/schema.ts';
import { analyze, isRangeLog } from '../analyze.ts';
import { linksOfRanges } from '../ranges.ts';
import type { AnalysisSettings } from '../types.ts';
import { readLinks } from './links.ts';
import type { CalibrationLink } from './types.ts';

export interface SurveyFile {
  name: string;
  bytes: Uint8Array;
}

export interface SurveyOptions extends Pick<AnalysisSettings, 'rangeUnit'> {
  /** Where the tag stood for each log of ranges, in order. By default at the receiver that is named as the log is. */
  tags?: number[][];
  warn?: Warn;
}

/** The links of any tables of links and logs of ranges. A log's anchors are the scene's transmitters of their names. */
export function readSurveyLinks(
  files: SurveyFile[],
  { transmitters, receivers }: Pick<SceneFile, 'transmitters' | 'receivers'>,
  { tags, rangeUnit, warn }: SurveyOptions = {},
): CalibrationLink[] {
  const logs = files.filter(({ name, bytes }) => isRangeLog(bytes, name));
  if (tags && tags.length !== logs.length) {
    throw new InputError(
      'tag',
      `needs one position for each log of ranges, which is ${logs.length}, and not ${tags.length}.`,
    );
  }
  const anchors = transmitters.map(({ name, position }, i) => ({ name: name ?? `tx${i + 1}`, position }));
  const fromLog = (log: SurveyFile) => {
    const analysis = analyze(log.bytes, log.name, { rangeUnit });
    for (const warning of analysis.warnings) warn?.(warning);
    const stem = stemOf(log.name);
    const tag = tags?.[logs.indexOf(log)] ?? receivers.find(({ name }) => name === stem)?.position;
    if (!tag && analysis.ranges?.some(({ tagPosition }) => !tagPosition)) {
      throw new InputError(
        log.name,
        `does not say where the tag stood. Put a receiver named ${quoted(stem)} there, or give --tag x,y,z.`,
      );
    }
    return linksOfRanges(analysis, { tag, anchors });
  };
  const names = new Set<string>();
  return files.flatMap((file) =>
    (logs.includes(file) ? fromLog(file) : readLinks(file.bytes, file.name, warn)).map((link) => {
      // Two tables may both number their rows from 1.
      if (names.has(link.name)) return { ...link, name: `${file.name}: ${link.name}` };
      names.add(link.name);
      return link;
    }),
  );
}
