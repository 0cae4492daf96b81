import { edgesOf } from './edges.ts';
import { Frame, type Segment } from './geometry.ts';
import type { Ink } from './ink.ts';
import type { Wall } from './types.ts';

/** A straight band of ink about its centre line: a pen's stroke, or a wall that is filled in. */
export interface Bar extends Wall {
  /** From 0 for white to 1 for black. */
  darkness: number;
}

const LEAST_CONTRAST = 0.1;

/** The ink across an edge at one place: where it starts, how far it goes, and how dark it is. */
interface Section {
  start: number;
  depth: number;
  darkness: number;
}

function sectionAt(ink: Ink, frame: Frame, along: number, grain: number, deepest: number): Section {
  const [x, y] = frame.at(along);
  const at = (across: number) => ink.at(x - across * frame.y, y + across * frame.x);
  const paper = Math.min(at(-0.6 * grain), at(-1.2 * grain), at(-1.8 * grain));
  const darkness = Math.max(at(0.4 * grain), at(0.8 * grain), at(1.3 * grain));
  const level = (paper + darkness) / 2;
  const step = grain / 2;
  let start: number | undefined;
  for (let across = -grain, last = at(across - step); darkness - paper >= LEAST_CONTRAST; across += step) {
    const value = at(across);
    const crossing = across - (step * (value - level)) / (value - last);
    if (start === undefined && last < level && value >= level) start = crossing;
    else if (start !== undefined && value < level) return { start, depth: crossing - start, darkness };
    if (start === undefined && across > 1.5 * grain) break;
    if (across > deepest) return { start: start ?? 0, depth: Infinity, darkness };
    last = value;
  }
  return { start: 0, depth: 0, darkness };
}

const median = (values: number[]) => values.sort((a, b) => (a < b ? -1 : 1))[values.length >> 1];

/**
 * Measures the ink behind every edge of a picture, in pixels. Each stretch of one depth is a bar, so a band that has
 * one clean edge is found whatever touches the other. `faces` are the edges of ink that is deeper than `deepest`,
 * and `outlines` are thin lines that other ink runs into for much of their length.
 */
export function barsOf(
  ink: Ink,
  grain: number,
  deepest: number,
): { bars: Bar[]; outlines: Bar[]; faces: Segment[] } {
  const [bars, outlines, faces]: [Bar[], Bar[], Segment[]] = [[], [], []];
  for (const edge of edgesOf(ink, grain)) {
    const frame = new Frame(edge);
    const count = Math.max(1, Math.round(frame.length / grain));
    const step = frame.length / count;
    const sections = Array.from({ length: count }, (_, i) =>
      sectionAt(ink, frame, (i + 0.5) * step, grain, deepest),
    );
    // Hatching leaves no stretch of one depth, but shows the outline's own between its lines.
    const pen = sections.toSorted((a, b) => (a.depth < b.depth ? -1 : 1))[count >> 2];
    if (count > 12 && pen.depth > 0 && pen.depth < 2.6 * grain) {
      const middle = median(sections.map(({ start }) => start)) + pen.depth / 2;
      outlines.push({
        ...frame.part([0, frame.length], middle),
        thickness: pen.depth,
        tag: 0,
        darkness: pen.darkness,
      });
    }
    // Lines that meet the band, or hatch it, are gone from the median.
    const depths = sections.map((_, i) =>
      median(sections.slice(Math.max(0, i - 3), i + 4).map(({ depth }) => depth)),
    );
    for (let first = 0, last = 1; first < count; first = last++) {
      let mean = depths[first];
      for (; last < count; last++) {
        if (depths[last] === mean) continue;
        if (mean === Infinity || Math.abs(depths[last] - mean) > grain + 0.05 * mean) break;
        mean += (depths[last] - mean) / (last - first + 1);
      }
      const run = sections.slice(first, last);
      const span: [number, number] = [first * step, last * step];
      const thickness = median(depths.slice(first, last));
      if (thickness === Infinity) faces.push(frame.part(span));
      // What is deeper than it is long is a wall's end, or the side of one that meets this.
      if (thickness === 0 || thickness === Infinity || run.length < 3 || span[1] - span[0] < 0.6 * thickness)
        continue;
      const even = run.filter(({ depth }) => Math.abs(depth - thickness) <= grain + 0.05 * thickness);
      // A row of letters is a band too, but a ragged one.
      if (thickness > 2.5 * grain && even.length < 0.7 * run.length) continue;
      const middle = median(run.map(({ start }) => start)) + thickness / 2;
      bars.push({
        ...frame.part(span, middle),
        thickness,
        tag: 0,
        darkness: median(run.map(({ darkness }) => darkness)),
      });
    }
  }
  return { bars, outlines, faces };
}
