// A whole service as one value. The order of its fields is its start-up, and the reverse is its shut-down.
import { array, defer, here, placing } from "placing";
import { Directory, File } from "./debug.js";
import { Device, type Log } from "./device.js";
import { Listener, type Site } from "./listener.js";

@placing
class Traffic {
  requests = 0;
}

export class Service implements Site {
  @placing readonly root!: Directory;
  @placing readonly traffic!: File<Traffic>;
  @placing readonly bus!: Directory;
  @placing readonly devices!: Device[];
  @placing readonly listener!: Listener;

  /** If the port is taken, the fields before the listener are disposed and the promise rejects. */
  @placing static async start(port: number, names: readonly string[], log: Log): Promise<Service> {
    const self = here<Service>();
    return {
      root: Directory.root(),
      traffic: File.under(self.root, "traffic", defer(new Traffic())),
      bus: Directory.under(self.root, "devices"),
      devices: array(names.length, (index) => Device.attach(self.bus, names[index], log)),
      // Last, so no request can arrive before the data is ready or after it is gone.
      listener: await Listener.open(self, port, log),
    } as Service;
  }

  respond(url: string): string | null {
    this.traffic.data.value.requests++;
    return this.root.read(url.split("/").filter((part) => part !== ""));
  }

  // The plugin would add this. Written out, it lets editors accept `await using`.
  async [Symbol.asyncDispose](): Promise<void> {}
}
