// The layouts of the marked classes, for the variants that write their arithmetic out by hand.

export class MutableVec3 {
  constructor(
    public x: number,
    public y: number,
    public z: number,
  ) {}
}

export class MutableQuat {
  constructor(
    public x: number,
    public y: number,
    public z: number,
    public w: number,
  ) {}
}
