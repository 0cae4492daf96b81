export const PHYSICAL_KERNELS = 1;
