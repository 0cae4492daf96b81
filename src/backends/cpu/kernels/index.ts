// The CPU backend's inner loops, in AssemblyScript. The caller lays out all memory above `heapBase`.
export { setGeometry } from './geometry';
export { traceRays } from './trace';
export * from './bridge';
export * from './physical';

export function heapBase(): usize {
  return __heap_base;
}
