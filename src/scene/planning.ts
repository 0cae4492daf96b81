import * as z from 'zod/mini';
import { between, optional, point2 } from './fields.ts';
import { LIMITS } from './limits.ts';

export const MOST_ZONES = 200;
export const MOST_LAYOUTS = 20;
export const MOST_ANCHORS = 200;
const MOST_CORNERS = 1000;

/** The least and the most of each number that the planner takes. */
export const PLANNING_LIMITS = {
  withinM: [0.001, 100],
  confidence: [0.5, 0.999],
  share: [0.01, 1],
  heightM: [-LIMITS.coordinateM, LIMITS.coordinateM],
  stepM: [0.01, 1000],
  mountHeightM: [-LIMITS.coordinateM, LIMITS.coordinateM],
} as const;

export const PLANNING_CHOICES = {
  ranging: ['twr', 'tdoa', 'tdoa-wired'],
  mounts: ['both', 'walls', 'ceiling'],
} as const;

const number = (name: keyof typeof PLANNING_LIMITS, text: string) =>
  optional(between(PLANNING_LIMITS[name][0], PLANNING_LIMITS[name][1]), text);

const name = optional(z.string().check(z.maxLength(200)), 'A name for people.');
const outline = z
  .array(point2)
  .check(z.minLength(3), z.maxLength(MOST_CORNERS), z.describe('The corners in order, as [x, y] in metres.'));

const zoneSchema = z.strictObject({
  name,
  outline,
  withinM: number('withinM', "The error allowed in this zone, in place of the requirement's."),
});

/** The planner's part of a scene file. A kept layout is a list of `antenna`. */
export const planningSchemaOf = <Antenna extends z.ZodMiniType>(antenna: Antenna) =>
  z.strictObject({
    withinM: number('withinM', 'The horizontal position error allowed, in metres. Default 0.3.'),
    confidence: number('confidence', 'The probability with which a place has to be within it. Default 0.9.'),
    share: number('share', 'The share of each zone that has to pass. Default 0.95.'),
    heightM: number('heightM', "The tags' z. Default: the first receiver's, or 1.2 m above the floor."),
    stepM: number('stepM', "A cell's width in metres. Default 0.5, or more on a very large floor."),
    ranging: optional(
      z.enum(PLANNING_CHOICES.ranging),
      'Two-way ranging (default), or time difference of arrival with clocks kept by radio or by wire.',
    ),
    zones: optional(
      z.array(zoneSchema).check(z.maxLength(MOST_ZONES)),
      'Where the requirement has to hold. Default: wherever a tag can be.',
    ),
    mountHeightM: number('mountHeightM', 'The z of placed anchors. Default: 0.3 m under the ceiling.'),
    mounts: optional(z.enum(PLANNING_CHOICES.mounts), 'What anchors may be fixed to. Default both.'),
    keepOut: optional(
      z.array(z.strictObject({ name, outline })).check(z.maxLength(MOST_ZONES)),
      'Where no anchor may be placed.',
    ),
    layouts: optional(
      z
        .array(z.strictObject({ name, anchors: z.array(antenna).check(z.maxLength(MOST_ANCHORS)) }))
        .check(z.maxLength(MOST_LAYOUTS)),
      'Other layouts of anchors, kept for comparison.',
    ),
  });

export type Zone = z.infer<typeof zoneSchema>;
