// The solver's kernels are made from shaders/physical. What is here beside them needs double precision.
export { bindBuffer, runKernel } from './generated';
export { confirmPaths } from './confirm';
