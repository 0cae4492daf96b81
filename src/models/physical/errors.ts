export const DB_PER_NEPER_OF_POWER = 10 / Math.LN10;

/** What small changes in Σp, Σp·t and Σp·t², each over the total power, do to the RMS delay spread. */
export const spreadWeights = (mean: number, spread: number): number[] =>
  [mean * mean - spread * spread, -2 * mean, 1].map((weight) => (spread > 0 ? weight / (2 * spread) : 0));

/** Where exact paths bring this share of free space's power, whatever rays have missed is small beside them. */
export const LIT_SHARE = 0.1;
