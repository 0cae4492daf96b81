import type { Program } from './programs.ts';

/** The bridge models' records. Their kernels are written by hand for each backend. */
export const BRIDGE: Program = {
  name: 'bridge',
  files: ['bridge/records.wgsl', 'bridge/ensemble/records.wgsl'],
  twins: [],
  layouts: 'src/models/bridge/layouts.ts',
  // prettier-ignore
  constants: [
    'FREE', 'REJECTION', 'EXACT', 'BROWNIAN', 'MULTIPLICATIVE', 'LANGEVIN', 'RECEIVER', 'CLEAR', 'EITHER_SIDE',
    'MIXED', 'CLUSTER', 'WORKGROUP_SIZE', 'NONE', 'TEAM', 'GROUP_REALIZATIONS', 'PHASE_STREAM',
  ],
  // prettier-ignore
  records: [
    'Job', 'Finish', 'Survivor', 'Bounce', 'Chain', 'Patch', 'Row', 'Choice', 'Fragment', 'Effort', 'Pending', 'Wait',
    'Queue', 'Wave', 'OrderSpan', 'Echo', 'BinSample', 'Summary',
  ],
};
