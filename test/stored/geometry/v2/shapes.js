import { Vec2 } from "./vec2.js";
export class Ray {
    origin;
    direction;
    bounces = 0;
    static new(origin, direction) {
        const origin2_x = origin.x;
        const origin2_y = origin.y;
        const direction2_x = direction.x;
        const direction2_y = direction.y;
        const origin2 = new Vec2(origin2_x, origin2_y);
        const direction2 = new Vec2(direction2_x, direction2_y);
        const result = Ray.placing$make(origin2, direction2, 0);
        return result;
    }
    static newUninit() {
        return Ray.placing$make(new Vec2(0, 0), new Vec2(0, 0), 0);
    }
    static newInit(slot, origin, direction) {
        const origin2_x = origin.x;
        const origin2_y = origin.y;
        const direction2_x = direction.x;
        const direction2_y = direction.y;
        const origin3 = slot.origin;
        const direction3 = slot.direction;
        origin3.x = origin2_x;
        origin3.y = origin2_y;
        direction3.x = direction2_x;
        direction3.y = direction2_y;
        slot.bounces = 0;
        return slot;
    }
    newInit(origin, direction) {
        return Ray.newInit(this, origin, direction);
    }
    static placing$make(origin, direction, bounces, self = new Ray()) {
        self.origin = origin;
        self.direction = direction;
        self.bounces = bounces;
        return self;
    }
    static placing$blank(isOn) {
    }
    placing$copy(source) {
        const origin2 = source.origin;
        const origin3 = this.origin;
        const x = origin2.x;
        const y = origin2.y;
        const direction2 = source.direction;
        const direction3 = this.direction;
        const x2 = direction2.x;
        const y2 = direction2.y;
        const bounces = source.bounces;
        origin3.x = x;
        origin3.y = y;
        direction3.x = x2;
        direction3.y = y2;
        this.bounces = bounces;
    }
}
export function bounds({ x, y }) {
    return { low: Math.min(x, y), high: Math.max(x, y) };
}
export function boundsUninit() {
    return { low: 0, high: 0 };
}
export function boundsInit(slot, { x, y }) {
    const result_low = Math.min(x, y);
    const result_high = Math.max(x, y);
    slot.low = result_low;
    slot.high = result_high;
    return slot;
}
export function halved(v, times) {
    let chosen;
    if (times === 0) {
        chosen = new Vec2(v.x, v.y);
    }
    else {
        const scale_x = v.x * 0.5;
        const scale_y = v.y * 0.5;
        const times2 = times - 1;
        const scale2 = borrowVec2();
        scale2.x = scale_x;
        scale2.y = scale_y;
        const halved2 = halved(scale2, times2);
        returnVec2(scale2);
        chosen = halved2;
    }
    return chosen;
}
export function halvedUninit() {
    return new Vec2(0, 0);
}
export function halvedInit(slot, v, times) {
    let placed;
    if (times === 0) {
        const vec2_x = v.x;
        const vec2_y = v.y;
        slot.x = vec2_x;
        slot.y = vec2_y;
        placed = slot;
    }
    else {
        const scale_x = v.x * 0.5;
        const scale_y = v.y * 0.5;
        const times2 = times - 1;
        const scale2 = borrowVec2();
        scale2.x = scale_x;
        scale2.y = scale_y;
        const halved2 = halvedInit(slot, scale2, times2);
        returnVec2(scale2);
        placed = halved2;
    }
    return placed;
}
var spareVec2s;
var spareVec2Count;
function borrowVec2() {
    if (spareVec2Count > 0)
        return spareVec2s[--spareVec2Count];
    if (!spareVec2s)
        [spareVec2s, spareVec2Count] = [[], 0];
    return new Vec2(0, 0);
}
function returnVec2(spare) {
    if (spareVec2s[spareVec2Count] !== spare)
        spareVec2s[spareVec2Count] = spare;
    spareVec2Count++;
}
