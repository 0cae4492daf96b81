import draw from '../../../../shaders/bridge/draw.wgsl?raw';
import channel from '../../../../shaders/bridge/ensemble/channel.wgsl?raw';
import profile from '../../../../shaders/bridge/ensemble/profile.wgsl?raw';
import ensembleRecords from '../../../../shaders/bridge/ensemble/records.wgsl?raw';
import statistics from '../../../../shaders/bridge/ensemble/statistics.wgsl?raw';
import team from '../../../../shaders/bridge/ensemble/team.wgsl?raw';
import exact from '../../../../shaders/bridge/exact.wgsl?raw';
import free from '../../../../shaders/bridge/free.wgsl?raw';
import job from '../../../../shaders/bridge/job.wgsl?raw';
import path from '../../../../shaders/bridge/path.wgsl?raw';
import queue from '../../../../shaders/bridge/queue.wgsl?raw';
import records from '../../../../shaders/bridge/records.wgsl?raw';
import stream from '../../../../shaders/bridge/stream.wgsl?raw';
import surface from '../../../../shaders/bridge/surface.wgsl?raw';
import random from '../../../../shaders/random.wgsl?raw';
import trace from '../../../../shaders/trace.wgsl?raw';
import { Bounce, Chain, Choice, Patch, Row, Survivor } from '../layouts.ts';
import { readerOf, writerOf } from './accessors.ts';

export const POINT_CAPACITIES = [5, 9, 32];
/** The kernels' limit on the surfaces that one path passes through. */
export const MOST_PASSES = 64;

export const SETTLE_SHADER = [records, readerOf('Survivor', Survivor, 'drawn'), queue].join('\n');
export const ENSEMBLE_SHADER = [
  random,
  stream,
  records,
  ensembleRecords,
  team,
  channel,
  profile,
  statistics,
].join('\n');

const DRAW_SHADER = [
  SETTLE_SHADER,
  writerOf('Survivor', Survivor, 'drawn'),
  readerOf('Bounce', Bounce, 'drawn'),
  writerOf('Bounce', Bounce, 'drawn'),
  ...Object.entries({ Chain, Patch, Row, Choice }).map(([name, layout]) => readerOf(name, layout, 'chain')),
  ...[random, trace, job, stream, surface, path, free, exact, draw],
].join('\n');

export const drawShader = (points: number, passes: number): string =>
  `const MOST_POINTS = ${points};\nconst MOST_PASSES = ${passes}u;\n${DRAW_SHADER}`;

/** Every source that a device can be given, for validation/shaders.ts. */
export const SHADERS: Record<string, string> = {
  'bridge settle': SETTLE_SHADER,
  'bridge ensemble': ENSEMBLE_SHADER,
  ...Object.fromEntries(
    POINT_CAPACITIES.flatMap((points) =>
      [1, MOST_PASSES].map((passes) => [
        `bridge draw, ${points} points, ${passes} passes`,
        drawShader(points, passes),
      ]),
    ),
  ),
};
