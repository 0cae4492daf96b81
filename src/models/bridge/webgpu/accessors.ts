// WGSL that reads and writes records in an array of plain words, for a buffer that holds several kinds.
import type { Layout } from '../../../backends/records.ts';

/** Each field's name and type, and its lanes' words in `buffer`, for a record that starts at the word `at`. */
const fieldsOf = ({ fields }: Layout, buffer: string) =>
  Object.entries(fields).map(([name, { word, of, count = 1 }]) => ({
    name,
    type: count > 1 ? `vec${count}<${String(of)}>` : String(of),
    words: Array.from({ length: count }, (_, lane) => `${buffer}[at + ${word + lane}u]`),
  }));

/** For a struct `Row`: `ROW_WORDS` and `readRow(at)`. */
export function readerOf(struct: string, layout: Layout, buffer: string): string {
  const values = fieldsOf(layout, buffer).map(
    ({ type, words }) => `bitcast<${type}>(${words.length > 1 ? `vec${words.length}(${words})` : words})`,
  );
  return `const ${struct.toUpperCase()}_WORDS = ${layout.bytes / 4}u;
fn read${struct}(at: u32) -> ${struct} { return ${struct}(${values.join(', ')}); }`;
}

/** For a struct `Row`: `writeRow(at, value)`. */
export function writerOf(struct: string, layout: Layout, buffer: string): string {
  const stores = fieldsOf(layout, buffer).flatMap(({ name, words }) =>
    words.map((word, lane) => `${word} = bitcast<u32>(value.${name}${words.length > 1 ? `[${lane}]` : ''});`),
  );
  return `fn write${struct}(at: u32, value: ${struct}) { ${stores.join(' ')} }`;
}
