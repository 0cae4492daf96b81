/** Even steps along the viridis colour map, by van der Walt and Smith (CC0). */
const VIRIDIS = [0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962, 0xaddc30, 0xfde725];

/** The colour, as 0xRRGGBB, at a share of the way from 0 to 1. */
export function colourAt(share: number): number {
  const position = Math.max(0, Math.min(1, share || 0)) * (VIRIDIS.length - 1);
  const i = Math.min(VIRIDIS.length - 2, Math.floor(position));
  return [16, 8, 0].reduce((colour, shift) => {
    const [from, to] = [(VIRIDIS[i] >> shift) & 255, (VIRIDIS[i + 1] >> shift) & 255];
    return colour | (Math.round(from + (to - from) * (position - i)) << shift);
  }, 0);
}
