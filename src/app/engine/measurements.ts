import { messageOf } from '../../core/errors.ts';
import { byteLimitOf } from '../../io/measured/index.ts';
import { AmbiguityError, type Choice } from '../../io/measured/reading.ts';
import { analyze, describeSkipped } from '../../measure/analyze.ts';
import type { Analysis, AnalysisSettings } from '../../measure/types.ts';
import { checkLimit } from '../../scene/limits.ts';

export interface MeasurementJob {
  file: Blob;
  name: string;
  settings: Partial<AnalysisSettings>;
  /** A file may hold thousands of links. */
  mostLinks: number;
}

/** Something that only the user can settle: by one of the choices, or by a flag that the message names. */
export interface Doubt {
  message: string;
  choices: Choice[];
}

/** The flags that the page has a field for. */
const ASKABLE = /--(step-ns|taps|columns)\b/;

export async function analysisOf(
  file: Blob,
  name: string,
  settings: Partial<AnalysisSettings>,
): Promise<Analysis> {
  checkLimit(file.size, byteLimitOf(name), 'bytes', name);
  const analysis = analyze(new Uint8Array(await file.arrayBuffer()), name, settings);
  const skipped = describeSkipped(analysis).map((sentence) => `${name}: ${sentence}`);
  return { ...analysis, warnings: [...analysis.warnings, ...skipped] };
}

/** A measurement's first links, or what has to be asked first. What was left out is among the warnings. */
export async function analyzeFile({
  file,
  name,
  settings,
  mostLinks,
}: MeasurementJob): Promise<Analysis | Doubt> {
  try {
    const { links, warnings, ...rest } = await analysisOf(file, name, settings);
    const guess = warnings.find((warning) => warning.includes('--step-ns'));
    if (guess && settings.stepNs === undefined) return { message: guess, choices: [] };
    if (links.length > mostLinks) warnings.push(`It has ${links.length} links.`);
    return { ...rest, warnings, links: links.slice(0, mostLinks) };
  } catch (error) {
    const [message, choices] = [messageOf(error), error instanceof AmbiguityError ? error.choices : []];
    if (choices.length === 0 && !ASKABLE.test(message)) throw error;
    return { message, choices };
  }
}
