export const BRIDGE_KERNELS = 1;
