// `node dist/service/main.js [port]` serves until it is interrupted.
import { once } from "node:events";
import { Service } from "./service.js";

try {
  await using service = await Service.start(Number(process.argv[2] ?? 0), ["disk", "camera"], console.log);
  const interrupted = once(process, "SIGINT");
  console.log(`serving http://127.0.0.1:${service.listener.port}/`);
  await interrupted;
} catch (error) {
  console.error(String(error));
  // No `process.exit`: nothing is left open, so the process ends by itself.
  process.exitCode = 1;
}
