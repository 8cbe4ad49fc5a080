import { once } from "node:events";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { placing } from "placing";
import type { Log } from "./device.js";

export interface Site {
  /** `null` if there is no such page. */
  respond(url: string): string | null;
}

/** A site's registration with an HTTP server on loopback. While it lives, requests may arrive. */
export class Listener implements AsyncDisposable {
  readonly server!: Server;
  readonly port!: number;
  readonly log!: Log;

  @placing static async open(site: Site, port: number, log: Log): Promise<Listener> {
    const server = createServer((request, response) => {
      const page = site.respond(request.url ?? "/");
      response.writeHead(page === null ? 404 : 200, { "content-type": "text/plain" }).end(page ?? "Not found");
    });
    await once(server.listen(port, "127.0.0.1"), "listening");
    log("registered");
    return { server, port: (server.address() as AddressInfo).port, log } as Listener;
  }

  async [Symbol.asyncDispose](): Promise<void> {
    const closed = once(this.server.close(), "close");
    this.server.closeAllConnections();
    await closed;
    this.log("unregistered");
  }
}
