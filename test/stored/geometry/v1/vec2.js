const TINY = 1e-12;
function inverse(n) {
    return 1 / n;
}
export class Vec2 {
    constructor(x, y) {
        this.x = x;
        this.y = y;
    }
    add(other) {
        return new Vec2(this.x + other.x, this.y + other.y);
    }
    addUninit() {
        return new Vec2(0, 0);
    }
    addInit(slot, other) {
        const vec2_x = this.x + other.x;
        const vec2_y = this.y + other.y;
        slot.x = vec2_x;
        slot.y = vec2_y;
        return slot;
    }
    scale(factor) {
        return new Vec2(this.x * factor, this.y * factor);
    }
    scaleUninit() {
        return new Vec2(0, 0);
    }
    scaleInit(slot, factor) {
        const vec2_x = this.x * factor;
        const vec2_y = this.y * factor;
        slot.x = vec2_x;
        slot.y = vec2_y;
        return slot;
    }
    turn() {
        return new Vec2(-this.y, this.x);
    }
    turnUninit() {
        return new Vec2(0, 0);
    }
    turnInit(slot) {
        const vec2_x = -this.y;
        const vec2_y = this.x;
        slot.x = vec2_x;
        slot.y = vec2_y;
        return slot;
    }
    unit() {
        const length = Math.hypot(this.x, this.y);
        return length < TINY ? this : new Vec2(this.x / length, this.y / inverse(inverse(length)));
    }
    unitUninit() {
        return new Vec2(0, 0);
    }
    unitInit(slot) {
        const length = Math.hypot(this.x, this.y);
        let placed;
        if (length < TINY) {
            let placed2;
            if (this == null) {
                placed2 = this;
            }
            else {
                const x = this.x;
                const y = this.y;
                slot.x = x;
                slot.y = y;
                placed2 = slot;
            }
            placed = placed2;
        }
        else {
            const vec2_x = this.x / length;
            const vec2_y = this.y / inverse(inverse(length));
            slot.x = vec2_x;
            slot.y = vec2_y;
            placed = slot;
        }
        return placed;
    }
    unit$into(slot) {
        const length = Math.hypot(this.x, this.y);
        let result = 0, result_inFrame, result_x = 0, result_y = 0;
        if (length < TINY) {
            result = this;
            result_inFrame = false;
        }
        else {
            const result2_x = this.x / length;
            const result2_y = this.y / inverse(inverse(length));
            result_x = result2_x;
            result_y = result2_y;
            result_inFrame = true;
        }
        if (result_inFrame) {
            slot.x = result_x;
            slot.y = result_y;
            return slot;
        }
        else {
            return result;
        }
    }
    static newUninit() {
        return new Vec2(0, 0);
    }
    static newInit(slot, x, y) {
        const result_x = x;
        const result_y = y;
        slot.x = result_x;
        slot.y = result_y;
        return slot;
    }
}
