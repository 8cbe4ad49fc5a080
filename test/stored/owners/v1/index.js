import { rollback, own, vacant, begin, commit, owner, lifeOf, expectVacant } from "placing/internal";
export class Port {
    #handle;
    self = Port$isBlank ? void 0 : (() => {
        let value;
        try {
            value = this;
        }
        catch (error) {
            throw rollback(this, error);
        }
        return value;
    })();
    constructor(open, name) {
        if (Port$isBlank)
            return;
        try {
            own(this, "placing$owned1$handle");
            this.#handle = open(name);
            own(this, "placing$owned1$handle");
        }
        catch (error) {
            throw rollback(this, error);
        }
    }
    get isOpen() {
        return this.#handle !== undefined;
    }
    static newUninit() {
        return vacant(Port.placing$make(void 0, void 0));
    }
    static newInit(slot, open, name) {
        begin(slot);
        try {
            slot.placing$construct(open, name);
        }
        catch (error) {
            throw rollback(slot, error);
        }
        commit(slot);
        return slot;
    }
    static placing$make(handle, self, self2) {
        if (self2 === void 0) {
            Port.placing$blank(true);
            try {
                self2 = new Port(null, null);
            }
            finally {
                Port.placing$blank(false);
            }
        }
        self2.#handle = handle;
        self2.self = self;
        return self2;
    }
    static placing$blank(isOn) {
        Port$isBlank = isOn;
    }
    placing$initial1() {
        this.self = this;
    }
    placing$construct(open, name) {
        this.#handle = void 0;
        own(this, "placing$owned1$handle");
        this.placing$initial1();
        this.#handle = open(name);
        own(this, "placing$owned1$handle");
    }
    placing$clear() {
        this.#handle = void 0;
        this.self = void 0;
    }
    get placing$owned1$handle() { return this.#handle; }
    static { owner(this.prototype, {}); }
}
export class Hub {
    power;
    ports;
    static async start(open, names) {
        await Promise.resolve();
        const result = vacant(Hub.placing$make(void 0, vacant([])));
        begin(result);
        try {
            const power = open("power");
            result.power = power;
            own(result, "power");
            const ports = result.ports;
            const length = names.length;
            if (length >>> 0 !== length)
                throw new RangeError("Invalid array length");
            const parts = placing$parts(ports, Port);
            let index = 0;
            if (!lifeOf(ports).state) {
                vacant(ports);
            }
            begin(ports);
            try {
                for (; index < length; index++) {
                    const i = index;
                    const part = (parts[index] ??= Port.newUninit());
                    ports[index] = Port.newInit(part, open, names[i]);
                }
                ports.length = index;
            }
            catch (error) {
                ports.length = index;
                throw await rollback(ports, error, true);
            }
            commit(ports);
            own(result, "ports");
        }
        catch (error2) {
            throw await rollback(result, error2, true);
        }
        commit(result);
        return result;
    }
    static startUninit() {
        return vacant(Hub.placing$make(void 0, vacant([])));
    }
    static async startInit(slot, open, names) {
        expectVacant(slot);
        const life = lifeOf(slot);
        const turn = (life.turn = {});
        try {
            await Promise.resolve();
            life.turn = void 0;
            begin(slot);
            try {
                const power = open("power");
                slot.power = power;
                own(slot, "power");
                const ports = slot.ports;
                const length = names.length;
                if (length >>> 0 !== length)
                    throw new RangeError("Invalid array length");
                const parts = placing$parts(ports, Port);
                let index = 0;
                if (!lifeOf(ports).state) {
                    vacant(ports);
                }
                begin(ports);
                try {
                    for (; index < length; index++) {
                        const i = index;
                        const part = (parts[index] ??= Port.newUninit());
                        ports[index] = Port.newInit(part, open, names[i]);
                    }
                    ports.length = index;
                }
                catch (error) {
                    ports.length = index;
                    throw await rollback(ports, error, true);
                }
                commit(ports);
                own(slot, "ports");
            }
            catch (error2) {
                throw await rollback(slot, error2, true);
            }
            commit(slot);
            return slot;
        }
        finally {
            if (life.turn === turn) {
                life.turn = void 0;
            }
        }
    }
    startInit(open, names) {
        return Hub.startInit(this, open, names);
    }
    static placing$make(power, ports, self = new Hub()) {
        self.power = power;
        self.ports = ports;
        return self;
    }
    static placing$blank(isOn) {
    }
    static { owner(this.prototype, {}); }
}
var Port$isBlank;
function placing$parts(list, kind, copy) {
    if (list.placing$parts?.kind === kind)
        return list.placing$parts;
    const parts = Object.assign([], { kind });
    const copyTo = (target) => {
        const own = placing$parts(target, kind, copy);
        list.forEach((item, index) => {
            const isPart = copy && item && (item === parts[index] || parts.includes(item));
            target[index] = isPart ? (own[index] = copy(item, own[index])) : item;
        });
        target.length = list.length;
    };
    Object.defineProperties(list, {
        placing$parts: { value: parts, configurable: true },
        placing$copyTo: { value: copyTo, configurable: true },
    });
    return parts;
}
