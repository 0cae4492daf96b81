import type { ChannelModel } from '../types.ts';

export const statisticalModel: ChannelModel = {
  complete: (settings) => settings,
  simulateLink: () => Promise.reject(new Error('The statistical models are not built yet.')),
};
