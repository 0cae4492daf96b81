export { AmbiguityError } from '../io/measured/reading.ts';
export { analyze, describeSkipped, isRangeLog } from './analyze.ts';
export { linksOfRanges } from './ranges.ts';
export { ANALYSIS_EXTENSIONS, exportAnalysis } from './export.ts';
export type { Analysis, AnalysisSettings, MeasuredLink, MeasuredRange } from './types.ts';
export { calibrate } from './calibration/calibrate.ts';
export { readLinks, withProfiles } from './calibration/links.ts';
export { readSurveyLinks } from './calibration/survey.ts';
export type { Calibration, CalibrationLink, CalibrationOptions } from './calibration/types.ts';
