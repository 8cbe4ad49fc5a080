// A device lends resources. Those who hold them may outlive it, but the resources may not.
import { Box, defer, here, type Init, placing, zeroed } from "placing";
import { Directory, File } from "./debug.js";

/** A resource that ends when its holder is done with it or its device goes away, whichever is first. */
export class Lease<T> implements Disposable {
  readonly #resource: Box<T>;
  readonly #leases: Set<Disposable>;

  constructor(leases: Set<Disposable>, resource: Init<T>) {
    this.#resource = Box.new(resource);
    this.#leases = leases.add(this);
  }

  /** The resource, or `null` once it is revoked. Ask again after each `await`. */
  access(): T | null {
    return this.#resource.alive ? this.#resource.value : null;
  }

  // The box isn't `@owned`, because `access` must still work on a lease that has been disposed.
  [Symbol.dispose](): void {
    this.#leases.delete(this);
    this.#resource[Symbol.dispose]();
  }
}

export type Log = (event: string) => void;

class Statistics {
  leasesGranted!: number;

  @placing static new(): Statistics {
    return { ...zeroed<Statistics>() };
  }
}

export class Device implements Disposable {
  readonly log!: Log;
  readonly leases = new Set<Disposable>();
  @placing readonly directory!: Directory;
  @placing readonly statistics!: File<Statistics>;

  @placing static attach(parent: Directory, name: string, log: Log): Device {
    const device = {
      log,
      directory: Directory.under(parent, name),
      statistics: File.under(here<Device>().directory, "statistics", defer(Statistics.new())),
    } as Device;
    log(`attached ${name}`);
    return device;
  }

  lend<T>(resource: Init<T>): Lease<T> {
    const lease = new Lease(this.leases, resource);
    this.statistics.data.value.leasesGranted++;
    return lease;
  }

  // This runs before the fields are disposed, so a resource can still use its device while it closes.
  [Symbol.dispose](): void {
    for (const lease of [...this.leases].reverse()) lease[Symbol.dispose]();
    this.log(`detached ${this.directory.name}`);
  }
}
