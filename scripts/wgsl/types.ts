// WGSL's types, and where the specification puts them in memory.

/** `int` and `float` are the types of literals with no suffix, until they meet another. */
export type ScalarName = 'f32' | 'i32' | 'u32' | 'bool' | 'int' | 'float';

export interface Field {
  name: string;
  type: Type;
  offset: number;
}

export type Type =
  | { is: 'number'; of: ScalarName; lanes: 1 | 2 | 3 | 4 }
  | { is: 'array'; of: Type; count?: number }
  | { is: 'struct'; name: string; fields: Field[]; bytes: number; align: number }
  | { is: 'pointer'; to: Type }
  | { is: 'void' };

export type NumberType = Extract<Type, { is: 'number' }>;
export type StructType = Extract<Type, { is: 'struct' }>;

export const numberOf = (of: ScalarName, lanes = 1): NumberType => ({
  is: 'number',
  of,
  lanes: lanes as NumberType['lanes'],
});

export const roundUp = (bytes: number, align: number): number => Math.ceil(bytes / align) * align;

export function alignOf(type: Type): number {
  if (type.is === 'array') return alignOf(type.of);
  if (type.is === 'struct') return type.align;
  return type.is === 'number' ? [4, 8, 16, 16][type.lanes - 1] : 4;
}

/** An array with no stated length counts as empty. */
export function bytesOf(type: Type): number {
  if (type.is === 'array') return (type.count ?? 0) * strideOf(type.of);
  if (type.is === 'struct') return type.bytes;
  return type.is === 'number' ? 4 * type.lanes : 4;
}

export const strideOf = (type: Type): number => roundUp(bytesOf(type), alignOf(type));

export function structOf(name: string, members: { name: string; type: Type; align?: number }[]): StructType {
  let [end, align] = [0, 4];
  const fields = members.map((member) => {
    const own = member.align ?? alignOf(member.type);
    const offset = roundUp(end, own);
    end = offset + bytesOf(member.type);
    align = Math.max(align, own);
    return { name: member.name, type: member.type, offset };
  });
  return { is: 'struct', name, fields, bytes: roundUp(end, align), align };
}

/** Vectors are one SIMD value in AssemblyScript, and structs and arrays are addresses. */
export function assemblyName(type: Type): string {
  if (type.is === 'void') return 'void';
  if (type.is !== 'number') return 'usize';
  return type.lanes > 1 ? 'v128' : type.of;
}

/** Whether a struct is a few vectors of floats, such as complex numbers. Those are kept in locals, and not in memory. */
export function isUnpacked(type: Type): boolean {
  const isLanes = ({ type: of }: Field) =>
    of.is === 'number' ? of.of === 'f32' && of.lanes === 4 : isUnpacked(of);
  return type.is === 'struct' && type.bytes <= 64 && type.fields.every(isLanes);
}
