import type { Shape } from "./nodes.js";

/** Whether a load can be answered from the frame. A missing key is `undefined`, unless a prototype may have it. */
export function canLoad(shape: Shape, key: string): boolean {
  if (shape.keys.includes(key)) return true;
  if (shape.kind === "array") return key === "length" || /^\d+$/.test(key);
  return shape.kind === "object" && !shape.isPartial && !(key in Object.prototype) && /^[^\uffff]/.test(key);
}

export const shapeAfter = (shape: Shape, key: string): Shape =>
  shape.keys.includes(key) ? shape : (shape.adding?.(key) ?? shape);
