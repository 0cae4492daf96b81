import type { ChannelModel } from '../types.ts';

export const physicalModel: ChannelModel = {
  complete: (settings) => settings,
  simulateLink: () => Promise.reject(new Error('The physical models are not built yet.')),
};
