// Runs Vite on the project in the working folder, as plain JavaScript so that no loader is measured with it.
//
//   build with | without     a production build
//   serve                    prints, as JSON, the seconds spent in the plugin for each hot update
import fs from "node:fs";
import { build, createServer } from "vite";

const [command, variant = "with"] = process.argv.slice(2);
const plugins = variant === "with" ? [(await import("placing/vite")).default()].flat() : [];
const config = { configFile: false, logLevel: "error", plugins };

if (command === "build") await build({ ...config, build: { outDir: "out", sourcemap: true } });
else console.log(JSON.stringify(await hotUpdates()));

async function hotUpdates() {
  const clock = { seconds: 0 };
  for (const plugin of plugins) timeHooks(plugin, clock);
  const server = await createServer({
    ...config,
    server: { middlewareMode: true, ws: false, watch: null, preTransformRequests: false },
    optimizeDeps: { noDiscovery: true },
  });
  const { client } = server.environments;
  // As a browser would after a reload. Vite answers from its cache for the modules that the update left alone.
  const urls = fs
    .readdirSync("src", { recursive: true })
    .filter((name) => name.endsWith(".ts"))
    .map((name) => `/src/${name.replaceAll("\\", "/")}`);
  const loadAll = async () => {
    for (const url of urls) await client.transformRequest(url);
  };
  await loadAll();

  async function edit(name, before, after, witness) {
    const file = `${server.config.root}/${name}`;
    const text = fs.readFileSync(file, "utf8");
    const times = [];
    for (const mark of ["1001", "1002", "1003"]) {
      fs.writeFileSync(file, text.replace(before, after(mark)));
      clock.seconds = 0;
      await Promise.all(server.watcher.listeners("change").map((listener) => listener(file)));
      await new Promise((resolve) => setTimeout(resolve, 50));
      await loadAll();
      times.push(clock.seconds);
      const { code } = await client.transformRequest(witness);
      if (!code.includes(mark)) throw new Error(`An edit to ${name} did not reach ${witness}.`);
    }
    return times;
  }
  const user = await edit("src/part0/World0.ts", "(40 *", (mark) => `(${mark} *`, "/src/part0/World0.ts");
  const callee = await edit("src/vec3.ts", "this.x * k", (mark) => `this.x * k * ${mark}`, "/src/part0/World0.ts");
  await server.close();
  return { user, callee };
}

/** Adds up the time for which any of a plugin's hooks is running. */
function timeHooks(plugin, clock) {
  let running = 0;
  let start = 0;
  const leave = () => {
    if (--running === 0) clock.seconds += (performance.now() - start) / 1000;
  };
  for (const [name, hook] of Object.entries(plugin)) {
    const [holder, key] = typeof hook?.handler === "function" ? [hook, "handler"] : [plugin, name];
    const original = holder[key];
    if (typeof original !== "function") continue;
    holder[key] = function (...args) {
      if (running++ === 0) start = performance.now();
      const result = original.apply(this, args);
      if (result instanceof Promise) return result.finally(leave);
      leave();
      return result;
    };
  }
}
