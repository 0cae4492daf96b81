/** Takes a message about input that was read, but maybe not as its author meant. */
export type Warn = (message: string) => void;

export type JsonPath = readonly (string | number)[];
/** Names a place in a document for a message, such as `room.json:12:5 objects[2].max`. */
export type Locate = (...path: JsonPath) => string;

/** A user's value in quotes, cut short and with control characters escaped, for a message. */
export function quoted(value: unknown): string {
  const plain = typeof value !== 'string' && (typeof value !== 'object' || value === null);
  let text: string;
  try {
    text = plain ? String(value) : JSON.stringify(value);
  } catch {
    text = 'that object';
  }
  return text.length > 60 ? `${text.slice(0, 59)}…` : text;
}
