export {
  exportMap,
  exportResult,
  MAP_EXTENSIONS,
  type MapExportOptions,
  RESULT_EXTENSIONS,
  type ResultExportOptions,
} from './export.ts';
export { type NamedPosition, readPositions } from './positions.ts';
