export { type ChannelNumber, HRP_CHANNELS } from './channels.ts';
export { channelPulse, type Pulse, pulseOf } from './pulse.ts';
export { delayStatistics } from './statistics.ts';
export * from './types.ts';
export { type AnchorRange, fixPosition, type PositionFix } from './position.ts';
