import { array, here, owned, placing } from "placing";

export type Open = (name: string) => Disposable;

@placing
export class Port {
  /** @owned */ readonly #handle: Disposable;
  readonly self: Port = here();

  constructor(open: Open, name: string) {
    this.#handle = open(name);
  }

  get isOpen(): boolean {
    return this.#handle !== undefined;
  }
}

export class Hub {
  @owned readonly power!: Disposable;
  @placing readonly ports!: Port[];

  @placing static async start(open: Open, names: string[]): Promise<Hub> {
    await Promise.resolve();
    return { power: open("power"), ports: array(names.length, (i) => new Port(open, names[i]!)) };
  }
}
