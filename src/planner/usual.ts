/** What the planner takes when neither the caller nor the scene says. */
export const USUAL = {
  withinM: 0.3,
  confidence: 0.9,
  share: 0.95,
  ranging: 'twr',
  tagHeightM: 1.2,
  chip: 'dw1000',
  channel: 5,
} as const;

export const MOST_PLACED = 100;
