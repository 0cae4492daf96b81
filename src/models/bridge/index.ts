import type { ChannelModel } from '../types.ts';

export const bridgeModel: ChannelModel = {
  complete: (settings) => settings,
  simulateLink: () => Promise.reject(new Error('The bridge models are not built yet.')),
};
