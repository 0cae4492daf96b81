export { analyze, describeSkipped } from './analyze.ts';
export { ANALYSIS_EXTENSIONS, exportAnalysis } from './export.ts';
export type { Analysis, AnalysisSettings, MeasuredLink } from './types.ts';
