export interface HrpChannel {
  centreGhz: number;
  widthMhz: number;
  /** Tp of the reference pulse. */
  pulseNs: number;
}

const narrow = (centreGhz: number): HrpChannel => ({ centreGhz, widthMhz: 499.2, pulseNs: 2 });

/** The HRP UWB channels of IEEE 802.15.4. */
export const HRP_CHANNELS = {
  1: narrow(3.4944),
  2: narrow(3.9936),
  3: narrow(4.4928),
  4: { centreGhz: 3.9936, widthMhz: 1331.2, pulseNs: 0.75 },
  5: narrow(6.4896),
  6: narrow(6.9888),
  7: { centreGhz: 6.4896, widthMhz: 1081.6, pulseNs: 0.92 },
  8: narrow(7.488),
  9: narrow(7.9872),
  10: narrow(8.4864),
  11: { centreGhz: 7.9872, widthMhz: 1331.2, pulseNs: 0.75 },
  12: narrow(8.9856),
  13: narrow(9.4848),
  14: narrow(9.984),
  15: { centreGhz: 9.4848, widthMhz: 1354.97, pulseNs: 0.74 },
} satisfies Record<number, HrpChannel>;

export type ChannelNumber = keyof typeof HRP_CHANNELS;
