import { InputError } from '../../core/errors.ts';
import { isPreset } from '../../scene/materials.ts';
import { type MaterialEntry, materialSchema } from '../../scene/schema.ts';
import { boxFaces } from '../../scene/shapes.ts';
import { quoted } from '../../core/messages.ts';
import { readXml, type XmlElement } from '../xml.ts';
import { transformPoints } from './affine.ts';
import { Mesh, type MeshSource } from './mesh.ts';
import { applyDefaults, numbersOf, property, transformOf } from './mitsuba-values.ts';
import { readObj } from './obj.ts';
import { readPly } from './ply.ts';

/** Sionna RT's names for the properties of a radio material, and ours. */
const PROPERTIES = {
  thickness: 'thickness',
  scattering_coefficient: 'scattering',
  xpd_coefficient: 'depolarization',
  relative_permittivity: 'permittivity',
  conductivity: 'conductivity',
} as const;

/** The properties that a radio material states. An older file has only a name, such as `mat-itu_brick`. */
function entryOf(bsdf: XmlElement, { warn }: MeshSource): MaterialEntry | undefined {
  const entry: MaterialEntry = {};
  const named = /itu_([a-z_]+)/.exec(bsdf.attributes.id ?? '')?.[1];
  const preset =
    bsdf.attributes.type === 'itu-radio-material' ? property(bsdf, 'type')?.attributes.value : named;
  if (preset !== undefined && isPreset(preset)) entry.preset = preset;
  else if (preset !== named)
    warn(`${bsdf.place()}: there is no preset ${quoted(preset ?? '')}, so concrete stands in.`);
  for (const [theirs, ours] of Object.entries(PROPERTIES)) {
    const element = property(bsdf, theirs);
    if (!element) continue;
    entry[ours] = numbersOf(element, 'value', [1])[0];
    if (!materialSchema.safeParse(entry).success) {
      throw new InputError(element.place(), `${theirs} is out of range: ${entry[ours]}.`);
    }
  }
  const isOnlyName = Object.keys(entry).every((key) => key === 'preset') && entry.preset === named;
  return isOnlyName || Object.keys(entry).length === 0 ? undefined : entry;
}

/** A shape's material: its own `<bsdf>`, or the one that it refers to. */
function bsdfOf(shape: XmlElement, declared: Map<string | undefined, XmlElement>): XmlElement | undefined {
  const child = shape.children.find(
    ({ tag, attributes }) => tag === 'bsdf' || (tag === 'ref' && (attributes.name ?? 'bsdf') === 'bsdf'),
  );
  if (child?.tag !== 'ref') return child;
  const bsdf = declared.get(child.attributes.id);
  if (bsdf) return bsdf;
  throw new InputError(child.place(), `there is no <bsdf> with the id ${quoted(child.attributes.id ?? '')}.`);
}

/** A shape's triangles before its transform. */
async function geometryOf(shape: XmlElement, source: MeshSource): Promise<Mesh> {
  const { type = '' } = shape.attributes;
  if (type === 'ply' || type === 'obj') {
    const path = property(shape, 'filename')?.attributes.value;
    if (!path) throw new InputError(shape.place(), 'the shape has no "filename".');
    return (type === 'ply' ? readPly : readObj)(await source.open(path, shape.place));
  }
  if (type !== 'cube' && type !== 'rectangle') {
    const reason = `a shape of type ${quoted(type)} cannot be read. Use ply, obj, rectangle or cube.`;
    throw new InputError(shape.place(), reason);
  }
  const mesh = new Mesh(source.fileName);
  const faces =
    type === 'cube' ? boxFaces([-1, -1, -1], [1, 1, 1]) : boxFaces([-1, -1, 0], [1, 1, 0]).slice(0, 1);
  for (const face of faces) mesh.triangles.addPolygon(face, 0);
  return mesh;
}

/** A Mitsuba scene as Sionna RT uses it: shapes with their transforms and radio materials. */
export async function readMitsuba(source: MeshSource): Promise<Mesh> {
  const { bytes, fileName, warn } = source;
  const scene = readXml(bytes, fileName, warn).find(({ tag }) => tag === 'scene');
  if (!scene) throw new InputError(fileName, 'is not a Mitsuba scene: it has no <scene> element.');
  applyDefaults(scene);
  const tagged = (wanted: string) => scene.children.filter(({ tag }) => tag === wanted);
  const [include] = tagged('include');
  if (include)
    throw new InputError(include.place(), '<include> is not read. List that file as a mesh of its own.');
  const declared = new Map(tagged('bsdf').map((bsdf) => [bsdf.attributes.id, bsdf]));
  const mesh = new Mesh(fileName);
  for (const shape of tagged('shape')) {
    const bsdf = bsdfOf(shape, declared);
    const id = shape.attributes.id ?? '';
    const entry = bsdf && entryOf(bsdf, source);
    const name = bsdf?.attributes.id?.replace(/^mat-/, '') ?? (entry ? id || 'material' : '');
    const { triangles } = await geometryOf(shape, source);
    transformPoints(triangles.positions.subarray(0, 9 * triangles.count), transformOf(shape));
    triangles.tags.fill(mesh.tag(name, [id, bsdf?.attributes.id ?? ''], entry));
    mesh.triangles.append(triangles);
  }
  return mesh;
}
