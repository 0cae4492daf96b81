export { analyze, describeSkipped } from './analyze.ts';
export { ANALYSIS_EXTENSIONS, exportAnalysis } from './export.ts';
export type { Analysis, AnalysisSettings, MeasuredLink } from './types.ts';
export { calibrate } from './calibration/calibrate.ts';
export { readLinks, withProfiles } from './calibration/links.ts';
export type { Calibration, CalibrationLink, CalibrationOptions } from './calibration/types.ts';
