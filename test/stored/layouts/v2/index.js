/** In format 1, `isPoint` is a field, and the first parameter of `placing$make`. */
export class Point {
    x = 0;
    y = 0;
    constructor(x, y) {
        if (Point$isBlank)
            return;
        this.x = x;
        this.y = y;
    }
    static at(x, y) {
        return new Point(x, y);
    }
    static atUninit() {
        return Point.placing$make(0, 0);
    }
    static atInit(slot, x, y) {
        const point_x = x;
        const point_y = y;
        placing$copyKey(slot, "isPoint");
        slot.x = point_x;
        slot.y = point_y;
        return slot;
    }
    atInit(x, y) {
        return Point.atInit(this, x, y);
    }
    static newUninit() {
        return Point.placing$make(0, 0);
    }
    static newInit(slot, x, y) {
        const result_x = x;
        const result_y = y;
        placing$copyKey(slot, "isPoint");
        slot.x = result_x;
        slot.y = result_y;
        return slot;
    }
    static placing$make(x, y, self) {
        if (self === void 0) {
            Point.placing$blank(true);
            try {
                self = new Point(0, 0);
            }
            finally {
                Point.placing$blank(false);
            }
        }
        self.x = x;
        self.y = y;
        return self;
    }
    static placing$blank(isOn) {
        Point$isBlank = isOn;
    }
    placing$construct(x, y) {
        this.x = 0;
        this.y = 0;
        this.x = x;
        this.y = y;
    }
}
Point.prototype.isPoint = true;
/** In format 1, calling `fill` has it built in its target, so `orDefault` has no `$into` half. */
export class Matrix {
    cells = Matrix$isBlank ? void 0 : [0, 0];
    constructor(value) {
        if (Matrix$isBlank)
            return;
        this.cells.fill(value);
    }
    static filled(value) {
        return new Matrix(value);
    }
    static filledUninit() {
        return Matrix.placing$make([0, 0]);
    }
    static filledInit(slot, value) {
        return Matrix.newInit(slot, value);
    }
    filledInit(value) {
        return Matrix.filledInit(this, value);
    }
    orDefault(value) {
        return this.cells.some((cell) => cell !== 0) ? this : new Matrix(value);
    }
    orDefaultUninit() {
        return Matrix.placing$make([0, 0]);
    }
    orDefaultInit(slot, value) {
        let placed;
        if (this.cells.some((cell) => cell !== 0)) {
            let placed2;
            if (this == null) {
                placed2 = this;
            }
            else {
                const cells = this.cells;
                const cells2 = slot.cells;
                const value2 = cells[0];
                const value3 = cells[1];
                cells2[0] = value2;
                cells2[1] = value3;
                placed2 = slot;
            }
            placed = placed2;
        }
        else {
            placed = Matrix.newInit(slot, value);
        }
        return placed;
    }
    orDefault$into(slot, value) {
        let result = 0, result_inFrame, result_cells = 0;
        if (this.cells.some((cell) => cell !== 0)) {
            result = this;
            result_inFrame = false;
        }
        else {
            const cells = [0, 0];
            cells.fill(value);
            result_cells = cells;
            result_inFrame = true;
        }
        if (result_inFrame) {
            const cells2 = slot.cells;
            const value2 = result_cells[0];
            const value3 = result_cells[1];
            cells2[0] = value2;
            cells2[1] = value3;
            return slot;
        }
        else {
            return result;
        }
    }
    static newUninit() {
        return Matrix.placing$make([0, 0]);
    }
    static newInit(slot, value) {
        slot.placing$construct(value);
        return slot;
    }
    static placing$make(cells, self) {
        if (self === void 0) {
            Matrix.placing$blank(true);
            try {
                self = new Matrix(0);
            }
            finally {
                Matrix.placing$blank(false);
            }
        }
        self.cells = cells;
        return self;
    }
    static placing$blank(isOn) {
        Matrix$isBlank = isOn;
    }
    placing$construct(value) {
        const cells = this.cells;
        cells[0] = 0;
        cells[1] = 0;
        this.cells.fill(value);
    }
    placing$copy(source) {
        const cells = source.cells;
        const cells2 = this.cells;
        const value2 = cells[0];
        const value3 = cells[1];
        cells2[0] = value2;
        cells2[1] = value3;
    }
}
var Point$isBlank;
var Matrix$isBlank;
function placing$copyKey(target, key, source) {
    const { hasOwnProperty } = Object.prototype;
    if (source && hasOwnProperty.call(source, key))
        target[key] = source[key];
    else if (hasOwnProperty.call(target, key))
        delete target[key];
}
