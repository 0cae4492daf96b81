// What the scene file's schemas are made of.
import * as z from 'zod/mini';
import { LIMITS } from './limits.ts';

/** A field with the help that editors show for it. */
export const field = <T extends z.ZodMiniType>(schema: T, help: string): T => schema.check(z.describe(help));
export const optional = <T extends z.ZodMiniType>(schema: T, help: string) => z.optional(field(schema, help));
export const between = (least: number, most: number) => z.number().check(z.gte(least), z.lte(most));

export const coordinate = between(-LIMITS.coordinateM, LIMITS.coordinateM);
export const point2 = z.tuple([coordinate, coordinate]);
export const point3 = z.tuple([coordinate, coordinate, coordinate]);
