import { unzipSync } from 'fflate';

/** The arrays of an .npz file: each one's header fields, and its bytes. */
export function readNpz(bytes) {
  const entries = Object.entries(unzipSync(bytes)).map(([name, file]) => {
    const start = 10 + file[8] + 256 * file[9];
    const [, type, sizes] = /'descr': '(.*?)'.*'shape': \((.*)\)/.exec(
      Buffer.from(file.subarray(10, start)).toString(),
    );
    return [
      name.replace('.npy', ''),
      { type, start, shape: sizes.match(/\d+/g)?.map(Number) ?? [], buffer: file.slice(start).buffer },
    ];
  });
  return Object.fromEntries(entries);
}

export const doubles = ({ buffer }) => [...new Float64Array(buffer)];
export const unicode = ({ buffer }) => String.fromCodePoint(...new Uint32Array(buffer));
