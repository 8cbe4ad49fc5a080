export * from "./shapes.js";
export * from "./vec2.js";
