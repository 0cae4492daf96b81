import * as z from 'zod/mini';
import type { Settings } from '../settings/index.ts';
import {
  type ClutterObject,
  clutterSchema,
  type PersonObject,
  personSchema,
  stackFields,
} from './contents-schema.ts';
import { between, coordinate, field, optional, point2, point3 } from './fields.ts';
import { LIMITS } from './limits.ts';
import { PRESET_NAMES } from './materials.ts';
import { planningSchemaOf } from './planning.ts';

export const METRES_PER_UNIT = { m: 1, cm: 0.01, mm: 0.001, in: 0.0254, ft: 0.3048 } as const;
export type Unit = keyof typeof METRES_PER_UNIT;
export const UNITS = Object.keys(METRES_PER_UNIT) as Unit[];

/** What a drawing's layer or block may be. */
export const ROLES = ['wall', 'door', 'window', 'column', 'furniture', 'annotation'] as const;
export type PlanRole = (typeof ROLES)[number];

const angle = between(-360, 360);
const offset = between(-10, 10);
const speed = between(-1000, 1000);
const fraction = between(0, 1);
const label = z.string().check(z.minLength(1), z.maxLength(200));
const names = z.array(z.string().check(z.maxLength(1000))).check(z.maxLength(10_000));
const filePath = z.string().check(z.minLength(1), z.maxLength(4096));

export const materialSchema = z.strictObject({
  preset: optional(
    z.enum(PRESET_NAMES),
    'The preset to start from: by default the one of this name, or concrete.',
  ),
  gamma: optional(
    z.strictObject({ mean: z.optional(fraction), sd: z.optional(fraction) }),
    'Bridge models: the energy left after a bounce. Default mean 0.6, sd 0.05.',
  ),
  capture: optional(between(0, 1e6), 'Bridge models: the relative chance of catching a bounce. Default 1.'),
  transmittance: optional(fraction, 'Bridge models: the energy left after passing through. Default 0.'),
  thickness: optional(between(0, 1000), 'Physical model: the thickness of the slab, in metres.'),
  scattering: optional(fraction, 'Physical model: S, where S² of the reflected power is diffuse.'),
  depolarization: optional(
    fraction,
    'Physical model: the diffuse power that changes polarization. Default 0.2.',
  ),
  permittivity: optional(between(1, 1e4), 'Physical model: the relative permittivity, at every frequency.'),
  conductivity: optional(between(0, 1e9), 'Physical model: the conductivity in S/m, at every frequency.'),
  ...stackFields,
});

const common = {
  name: optional(z.string().check(z.maxLength(200)), 'A name for people.'),
  material: optional(label, 'A preset, or a key of "materials". Default concrete.'),
};

export const objectSchemas = {
  box: z.strictObject({
    type: z.literal('box'),
    ...common,
    min: field(point3, 'The corner with the least x, y and z, in metres.'),
    max: field(point3, 'The opposite corner.'),
    solid: optional(z.boolean(), 'If true, a block of its material. By default a box is six sheets.'),
  }),
  wall: z.strictObject({
    type: z.literal('wall'),
    ...common,
    from: field(point2, 'One end, as [x, y] in metres.'),
    to: field(point2, 'The other end.'),
    bottom: field(coordinate, 'The z of the lower edge.'),
    top: field(coordinate, 'The z of the upper edge.'),
    thickness: optional(
      between(0.001, 100),
      'Makes the wall a solid this thick, in metres, centred on its line. By default it is a sheet.',
    ),
  }),
  polygon: z.strictObject({
    type: z.literal('polygon'),
    ...common,
    vertices: field(
      z.array(point3).check(z.minLength(3), z.maxLength(LIMITS.corners)),
      'The corners in order, all in one plane. The outline may be concave.',
    ),
  }),
  mesh: z.strictObject({
    type: z.literal('mesh'),
    ...common,
    file: field(
      filePath,
      'An OBJ, PLY, STL, glTF, GLB, Mitsuba XML or IFC model, or a plan as DXF, PDF, PNG, JPEG or the YAML of a ROS map, relative to the scene file.',
    ),
    unit: optional(z.enum(UNITS), "The file's unit of length. Default m, or the one that a DXF file states."),
    scale: optional(
      between(1e-9, 1e6),
      'Metres in one unit, pixel or point of the file, in place of "unit".',
    ),
    up: optional(z.enum(['z', 'y']), "The file's upward axis. Default z, but y for glTF and GLB."),
    materials: optional(
      z.record(z.string(), label),
      "From the file's material or layer names to the scene's.",
    ),
    layers: optional(
      names.check(z.minLength(1)),
      'The only layers, groups or materials to read. * stands for any text.',
    ),
    exclude: optional(names, 'The layers, groups or materials to leave out. * stands for any text.'),
    walls: optional(
      z.enum(['solid', 'sheets']),
      'solid: two faces close together are one slab of their drawn thickness. sheets: every face is a slab of the thickness of its material. Default solid, but sheets for Mitsuba XML.',
    ),
    solids: optional(names, 'The parts that are solid, whatever their shape. * stands for any text.'),
    sheets: optional(names, 'The parts whose faces stay sheets. * stands for any text.'),
    storey: optional(
      z.union([z.int(), label]),
      'IFC: the only storey to read, by name or by number from 0 for the lowest.',
    ),
    roles: optional(
      z.record(z.string(), z.enum(ROLES)),
      'DXF: what a layer or block is, by its name, which may hold *. Annotation is left out.',
    ),
    doors: optional(
      z.enum(['open', 'closed']),
      'A plan or IFC: whether a leaf fills each doorway. Default open for a plan, and closed for IFC.',
    ),
    page: optional(z.int().check(z.gte(1), z.lte(100_000)), 'PDF: the page to read. Default 1.'),
    crop: optional(
      z.tuple([coordinate, coordinate, coordinate, coordinate]),
      'Pictures and PDF: [left, top, right, bottom] of the plan, in pixels or points from the top left.',
    ),
    origin: optional(
      point2,
      'Pictures and PDF: the pixel or point that becomes (0, 0). Default: the bottom left corner.',
    ),
    wallStyle: optional(
      z.enum(['filled', 'double', 'single']),
      'Pictures and PDF: how the walls are drawn. By default it is guessed.',
    ),
    height: optional(between(0.001, 1000), 'A plan: the height of the walls, in metres. Default 3.'),
    floor: optional(
      z.union([z.boolean(), label]),
      'Adds a floor: true, or its material. A plan has one unless this is false.',
    ),
    ceiling: optional(
      z.union([z.boolean(), label]),
      'Adds a ceiling: true, or its material. A plan has one unless this is false.',
    ),
  }),
  clutter: clutterSchema,
  person: personSchema,
};

export const antennaSchema = z.strictObject({
  name: optional(label, 'Names the antenna in results, and keys its random numbers.'),
  position: field(point3, '[x, y, z] in metres, with z up.'),
  pattern: optional(
    z.union([z.enum(['isotropic', 'dipole']), z.strictObject({ file: filePath })]),
    'Physical model: isotropic (default), a half-wave dipole, or { "file": "gain.csv" }.',
  ),
  polarization: optional(
    z.enum(['V', 'H', 'both']),
    'Physical model: default V. "both" is for receivers only.',
  ),
  orientationDeg: optional(z.tuple([angle, angle, angle]), 'Physical model: [yaw, pitch, roll] in degrees.'),
  facing: optional(point3, '[x, y, z]: the side that the antenna is on, if it lies on a surface.'),
  elements: optional(
    z.array(z.tuple([offset, offset, offset])).check(z.minLength(1), z.maxLength(LIMITS.elements)),
    "Physical model: the offsets [x, y, z] of an array's elements, in metres in the antenna's own frame.",
  ),
  velocityMps: optional(z.tuple([speed, speed, speed]), 'Physical model: [x, y, z] in metres a second.'),
  locked: optional(z.boolean(), 'Planner: this anchor is already installed, so "place" keeps it.'),
});

export const planningSchema = planningSchemaOf(antennaSchema);

const { box, wall, polygon, mesh, clutter, person } = objectSchemas;
const antennas = z.array(antennaSchema).check(z.maxLength(LIMITS.antennas));

export const sceneSchema = z.strictObject({
  $schema: optional(z.string(), 'Where editors find this schema. Bridgewave does not read it.'),
  version: optional(z.literal(1), 'The version of the scene format.'),
  name: optional(z.string().check(z.maxLength(1000)), 'A title for people.'),
  materials: optional(z.record(z.string(), materialSchema), "The scene's own materials, by name."),
  objects: field(
    z
      .array(z.discriminatedUnion('type', [box, wall, polygon, mesh, clutter, person]))
      .check(z.maxLength(LIMITS.objects)),
    'The surfaces. Where two overlap in one plane, the later wins. An empty list is free space.',
  ),
  transmitters: field(antennas, 'Each is linked with every receiver.'),
  receivers: field(antennas, 'Each is linked with every transmitter.'),
  planning: optional(planningSchema, 'The requirement that "assess" and "place" work to.'),
  // Settings have their own declarations and checks.
  settings: z.optional(z.unknown()),
});

export type MaterialEntry = z.infer<typeof materialSchema>;
export type AntennaEntry = z.infer<typeof antennaSchema>;
export type BoxObject = z.infer<typeof box>;
export type WallObject = z.infer<typeof wall>;
export type PolygonObject = z.infer<typeof polygon>;
export type MeshObject = z.infer<typeof mesh>;
export type SceneObject = BoxObject | WallObject | PolygonObject | MeshObject | ClutterObject | PersonObject;
export type { ClutterObject, PersonObject };

/** What a scene file holds. */
export interface SceneFile extends Omit<z.infer<typeof sceneSchema>, 'settings'> {
  settings?: Partial<Settings>;
}
