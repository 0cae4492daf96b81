/** Hands the user a file. */
export function download(name: string, contents: Blob | Uint8Array | string): void {
  const url = URL.createObjectURL(new Blob([contents as BlobPart]));
  Object.assign(document.createElement('a'), { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}

/** Asks the user for files. The list is empty if they choose none. */
export function chooseFiles(accept = '', multiple = false): Promise<File[]> {
  const input = Object.assign(document.createElement('input'), { type: 'file', accept, multiple });
  return new Promise((resolve) => {
    input.onchange = input.oncancel = () => resolve([...(input.files ?? [])]);
    input.click();
  });
}

/** A copy of a file that stays readable after the original is moved or changed. */
export const keep = (file: Blob): Promise<Blob> =>
  new Response(file.stream(), { headers: { 'content-type': file.type } }).blob();
