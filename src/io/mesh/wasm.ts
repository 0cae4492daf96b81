/**
 * In Node a library finds its own WebAssembly. In a page the bundler has to have copied it, and `find` gives the
 * module that knows where to. That is imported late, since a library build holds the whole file in it.
 */
export async function wasmLocator(find: () => Promise<{ url: string }>): Promise<(() => string) | undefined> {
  if (globalThis.process?.versions?.node) return undefined;
  const { url } = await find();
  return () => url;
}
