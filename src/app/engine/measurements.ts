import { byteLimitOf } from '../../io/measured/index.ts';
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

/** A measurement's first links. What was left out is among the warnings. */
export async function analyzeFile({ file, name, settings, mostLinks }: MeasurementJob): Promise<Analysis> {
  checkLimit(file.size, byteLimitOf(name), 'bytes', name);
  const analysis = analyze(new Uint8Array(await file.arrayBuffer()), name, settings);
  const { links } = analysis;
  const warnings = [...analysis.warnings, ...describeSkipped(analysis)];
  if (links.length > mostLinks) warnings.push(`There is room for ${mostLinks} of its ${links.length} links.`);
  return { ...analysis, links: links.slice(0, mostLinks), warnings };
}
