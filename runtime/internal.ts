// `placing/internal`: what generated code imports. Published libraries call these, so their signatures never change.
export { begin, commit, expectVacant, own, refuseCopy, rollback, vacant } from "./building.js";
export { drop } from "./drop.js";
export { lifeOf } from "./life.js";
export { owner } from "./owner.js";
