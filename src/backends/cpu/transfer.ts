const given = new WeakSet<ArrayBufferLike>();
/** How far down in a task's output arrays are looked for. */
const DEPTH = 3;

/**
 * Marks an array in a task's output to be moved to the caller rather than copied. The worker loses it, so only the
 * task can tell that this is safe: nothing may keep it. A window on a larger buffer is copied out first.
 */
export function handOver<T extends ArrayBufferView & { slice(): T }>(array: T): T {
  const whole = array.byteLength === array.buffer.byteLength ? array : array.slice();
  given.add(whole.buffer);
  return whole;
}

/** The buffers in a task's output that were handed over. */
export function handedOver(output: unknown): ArrayBuffer[] {
  const found = new Set<ArrayBuffer>();
  const visit = (value: unknown, depth: number) => {
    if (ArrayBuffer.isView(value)) {
      if (given.has(value.buffer)) found.add(value.buffer as ArrayBuffer);
    } else if (depth > 0 && typeof value === 'object' && value !== null) {
      for (const part of Object.values(value)) visit(part, depth - 1);
    }
  };
  visit(output, DEPTH);
  return [...found];
}
