// An IFC file as web-ifc opens it, with the few entities that are read besides geometry.
import type { IfcAPI } from 'web-ifc';
import { InputError } from '../../core/errors.ts';
import { checkLimit, LIMITS } from '../../scene/limits.ts';
import { decodeText } from '../text.ts';
import { fromColumns, transformPoints } from './affine.ts';
import type { MeshSource } from './mesh.ts';
import { wasmLocator } from './wasm.ts';

/** An attribute: a value or a reference in a wrapper, a list of them, or nothing. */
type Attribute = { value: unknown } | { value: unknown }[] | null | undefined;

const PREFIXES: Record<string, number> = { MILLI: 1e-3, CENTI: 1e-2, DECI: 0.1, KILO: 1e3 };
/** web-ifc gives y up. */
const TO_Z_UP = fromColumns([1, 0, 0], [0, 0, 1], [0, -1, 0]);

export class IfcModel {
  private readonly api: IfcAPI;
  private readonly id: number;

  constructor(api: IfcAPI, id: number) {
    [this.api, this.id] = [api, id];
  }

  /** The entities of a class, such as `IfcWall`, and of those derived from it. */
  all(name: string): number[] {
    const ids = this.api.GetLineIDsWithType(this.id, this.api.GetTypeCodeFromName(name.toUpperCase()), true);
    return Array.from({ length: ids.size() }, (_, i) => ids.get(i));
  }

  classOf(entity: number): string {
    return this.api.GetNameFromTypeCode(this.api.GetLineType(this.id, entity) as number);
  }

  private values(entity: number | undefined, name: string): unknown[] {
    const line =
      entity && this.api.GetLineType(this.id, entity)
        ? (this.api.GetLine(this.id, entity) as Record<string, Attribute>)
        : undefined;
    return [line?.[name] ?? []].flat().map((attribute) => attribute?.value);
  }

  /** An attribute's numbers, or the entities that it refers to. */
  numbers(entity: number | undefined, name: string): number[] {
    return this.values(entity, name).filter((value) => typeof value === 'number');
  }

  text(entity: number | undefined, name: string): string {
    return String(this.values(entity, name)[0] ?? '');
  }

  /** The metres in the file's unit of length. */
  unit(): number {
    const [assignment] = this.numbers(this.all('IfcProject')[0], 'UnitsInContext');
    const unit = this.numbers(assignment, 'Units').find(
      (each) => this.text(each, 'UnitType') === 'LENGTHUNIT',
    );
    const [factor] = this.numbers(unit, 'ConversionFactor');
    const base = factor ? this.numbers(factor, 'UnitComponent')[0] : unit;
    return (this.numbers(factor, 'ValueComponent')[0] ?? 1) * (PREFIXES[this.text(base, 'Prefix')] ?? 1);
  }

  /** The z of an entity's origin, in the file's unit. */
  levelOf(entity: number): number {
    const [placement] = this.numbers(entity, 'ObjectPlacement');
    return placement
      ? this.api.GetWorldTransformMatrix(this.id, placement)[14]
      : (this.numbers(entity, 'Elevation')[0] ?? 0);
  }

  /** Gives each element's triangles, with its openings cut out: nine numbers each, in metres with z up. */
  forEachShape(elements: number[], visit: (element: number, corners: Float64Array) => void): void {
    const { api, id } = this;
    for (const element of elements) {
      const { geometries } = api.GetFlatMesh(id, element);
      const pieces = Array.from({ length: geometries.size() }, (_, i) => {
        const { geometryExpressID, flatTransformation: m, geomType } = geometries.get(i);
        const geometry = api.GetGeometry(id, geometryExpressID);
        // Each vertex is followed by its normal.
        const vertices = api.GetVertexArray(geometry.GetVertexData(), geometry.GetVertexDataSize());
        const indices =
          geomType === 0 ? api.GetIndexArray(geometry.GetIndexData(), geometry.GetIndexDataSize()) : [];
        const corners = Float64Array.from(
          { length: 3 * indices.length },
          (_value, k) => vertices[6 * indices[Math.floor(k / 3)] + (k % 3)],
        );
        geometry.delete();
        transformPoints(
          corners,
          [0, 1, 2].flatMap((row) => [m[row], m[4 + row], m[8 + row], m[12 + row]]),
        );
        return corners;
      });
      const corners = new Float64Array(pieces.reduce((sum, { length }) => sum + length, 0));
      pieces.reduce((at, piece) => (corners.set(piece, at), at + piece.length), 0);
      transformPoints(corners, TO_Z_UP);
      visit(element, corners);
    }
  }
}

/** The file's text in UTF-8 with no mark, checked to be whole: web-ifc reads a part of one without a word. */
function contentOf({ bytes, fileName }: MeshSource): Uint8Array {
  checkLimit(bytes.length, LIMITS.ifcBytes, 'bytes', fileName);
  if (bytes[0] === 0x50 && bytes[1] === 0x4b)
    throw new InputError(fileName, 'is a zip file. Unzip it, and open the .ifc file in it.');
  const text = decodeText(bytes, fileName).trim();
  if (!text.slice(0, 10_000).includes('ISO-10303-21'))
    throw new InputError(fileName, 'is not an IFC file: it does not start with ISO-10303-21.');
  if (!text.slice(-10_000).includes('END-ISO-10303-21'))
    throw new InputError(fileName, 'is cut short: it does not end with END-ISO-10303-21.');
  return new TextEncoder().encode(text);
}

/** Opens a file for as long as `read` runs. Each gets its own WebAssembly instance, whose memory then goes with it. */
export async function withIfcModel<T>(source: MeshSource, read: (model: IfcModel) => T): Promise<T> {
  const content = contentOf(source);
  const library = await import('web-ifc');
  const api = new library.IfcAPI();
  await api.Init(await wasmLocator(() => import('./ifc-wasm.ts')), true);
  api.SetLogLevel(library.LogLevel.LOG_LEVEL_OFF);
  try {
    const id = api.OpenModel(content, { COORDINATE_TO_ORIGIN: false });
    if (id < 0)
      throw new InputError(
        source.fileName,
        'has a schema that is not read. Export it as IFC2X3, IFC4 or IFC4X3.',
      );
    return read(new IfcModel(api, id));
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      source.fileName,
      'is damaged, or too large for the IFC reader. Export it again, or a part of it.',
    );
  }
}
