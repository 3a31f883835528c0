export const isMap = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/**
 * Lays a style over the one that it extends: maps are merged, anything else is replaced, and `null` removes a key.
 * Only the list `ignoreClasses` grows.
 */
export function merge(base: unknown, changes: unknown): unknown {
  if (!isMap(changes)) return changes;
  const merged = new Map(Object.entries(isMap(base) ? base : {}));
  for (const [key, value] of Object.entries(changes)) {
    if (value === null) merged.delete(key);
    else if (key === "ignoreClasses" && Array.isArray(value)) merged.set(key, [merged.get(key) ?? [], value].flat());
    else merged.set(key, merge(merged.get(key), value));
  }
  return Object.fromEntries(merged);
}
