export { type ChannelNumber, HRP_CHANNELS } from '../settings/channels.ts';

/** The spacing of a DW1000's or DW3000's taps. */
export const TAP_NS = 1 / 0.9984;
