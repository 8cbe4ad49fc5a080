// Builds examples/ownership with the real tspc, and runs it as its users would.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { type AddressInfo, createServer, type Server } from "node:net";
import path from "node:path";
import { beforeAll, describe, expect, test, vi } from "vitest";
import { checkout, createProject, plugin } from "./support/packed.js";

type Project = Awaited<ReturnType<typeof createProject>>;

const example = path.join(checkout, "examples/ownership");

const resource = `import { placing } from "placing";
export class Resource implements Disposable {
  readonly name!: string;
  @placing static open(name: string): Resource {
    if (name === "bad") throw new Error("cannot open");
    console.log("open", name);
    return { name };
  }
  [Symbol.dispose](): void {
    console.log("close", this.name);
    if (this.name.endsWith("!")) throw new Error("cannot close");
  }
}`;

/** Programs that use the examples, each with the lines that it prints. */
const scenarios: Record<string, { title: string; source: string; output: string[] }> = {
  list: {
    title: "a list's head points at itself, and items leave when they are disposed",
    source: `import { here, place, placing, slot } from "placing";
import { Link, List } from "../list.js";
class Job {
  readonly name!: string;
  @placing readonly link!: Link<Job>;
  readonly size!: number;
  @placing static new(list: List<Job>, name: string, size = 1): Job {
    return { name, link: Link.last(list, here<Job>()), size: new Array(size).length };
  }
}
const list = place(slot(List<Job>), new List<Job>());
const show = (): void =>
  console.log([...list].map((job) => job.name).join() || "empty", list.head.next === list.head, list.head.previous === list.head);
show();
const [, middle] = ["a", "b", "c"].map((name) => Job.new(list, name));
show();
middle[Symbol.dispose]();
show();
try {
  place(middle, Job.new(list, "failed", -1));
} catch {
  show();
}
place(middle, Job.new(list, "d"));
show();
for (const job of list) job[Symbol.dispose]();
show();`,
    output: [
      "empty true true",
      "a,b,c false false",
      "a,c false false",
      "a,c false false",
      "a,c,d false false",
      "empty true true",
    ],
  },
  mutex: {
    title: "a mutex admits one task at a time, in order, past aborts and throws",
    source: `import { setImmediate as pause } from "node:timers/promises";
import { Mutex } from "../mutex.js";
const mutex = new Mutex({ count: 0 });
async function work(name: string, signal?: AbortSignal): Promise<void> {
  using guard = await mutex.lock(signal);
  const { count } = guard.value;
  await pause();
  console.log(name, (guard.value.count = count + 1));
  if (name === "throws") throw new Error(name);
}
const waiting = new AbortController();
const tasks = [work("a"), work("aborted", waiting.signal), work("throws"), work("late", AbortSignal.abort()), work("b")];
waiting.abort();
console.log(mutex.isLocked);
console.log((await Promise.allSettled(tasks)).map(({ status }) => status).join(), mutex.isLocked);

// A waiter that is aborted just as its turn comes passes the turn on.
const held = await mutex.lock();
const racing = new AbortController();
const rest = [work("aborted", racing.signal), work("c")];
racing.abort();
held[Symbol.dispose]();
await Promise.allSettled(rest);
console.log(mutex.isLocked);`,
    output: ["true", "a 1", "throws 2", "b 3", "fulfilled,rejected,rejected,rejected,fulfilled false", "c 4", "false"],
  },
  ring: {
    title: "a ring buffer builds in its own slots, and only when there is room",
    source: `import { defer, placing } from "placing";
import { RingBuffer } from "../ring-buffer.js";
import { Resource } from "./resource.js";
const ring = new RingBuffer<Resource>(2);
const first = ring.push(defer(Resource.open("a")));
ring.push(defer(Resource.open("b!")));
console.log(ring.push(defer(Resource.open("never"))));
ring.shift();
try {
  ring.push(defer(Resource.open("bad")));
} catch {
  console.log(ring.size);
}
console.log(ring.push(defer(Resource.open("c"))) === first, ring.peek()?.name);
try {
  ring[Symbol.dispose]();
} catch (error) {
  console.log((error as Error).name, ring.peek());
}

@placing class Sample {
  constructor(readonly level: number) {}
}
const samples = new RingBuffer<Sample>(3);
const seen = new Set<Sample | null>();
for (let level = 0; level < 100; level++) {
  if (samples.size === samples.capacity) samples.shift();
  seen.add(samples.push(defer(new Sample(level))));
}
console.log(seen.size, samples.peek()?.level);`,
    output: [
      "open a",
      "open b!",
      "null",
      "close a",
      "1",
      "open c",
      "true b!",
      "close b!",
      "close c",
      "AggregateError null",
      "3 97",
    ],
  },
  service: {
    title: "a device's entries and leases go with it, and the service's slot starts again",
    source: `import { defer, place, slot } from "placing";
import { File } from "../service/debug.js";
import { Service } from "../service/service.js";
import { Resource } from "./resource.js";
const home = slot(Service.start);
const service = await place(home, Service.start(0, ["disk", "camera"], console.log));
async function get(page: string): Promise<void> {
  const response = await fetch("http://127.0.0.1:" + service.listener.port + page);
  console.log(response.status, await response.text());
}
const [disk, camera] = service.devices;
{
  using _note = File.under(disk.directory, "note", defer(Resource.open("note")));
  await get("/devices/disk/note");
}
await get("/devices/disk/note");

const [returned, frame] = ["returned", "frame"].map((name) => camera.lend(defer(Resource.open(name))));
const block = disk.lend(defer(Resource.open("block")));
returned[Symbol.dispose]();
await get("/devices/camera/statistics");
camera[Symbol.dispose]();
console.log(frame.access(), block.access()?.name);
frame[Symbol.dispose]();
await get("/devices");
await service[Symbol.asyncDispose]();
console.log(block.access());

await using again = await place(home, Service.start(0, ["tape"], console.log));
console.log(again === service);
await get("/traffic");`,
    output: [
      "attached disk",
      "attached camera",
      "registered",
      "open note",
      '200 {"name":"note"}',
      "close note",
      "404 Not found",
      "open returned",
      "open frame",
      "open block",
      "close returned",
      '200 {"leasesGranted":2}',
      "close frame",
      "detached camera",
      "null block",
      "200 disk",
      "unregistered",
      "close block",
      "detached disk",
      "null",
      "attached tape",
      "registered",
      "true",
      '200 {"requests":1}',
      "unregistered",
      "detached tape",
    ],
  },
};

// The manual's code blocks make one program, and its `// =>` comments are what that prints.
const manual = fs.readFileSync(path.join(checkout, "docs/ownership.md"), "utf8");
scenarios.manual = {
  title: "the code in docs/ownership.md prints what it says",
  source: Array.from(manual.matchAll(/^```ts\r?\n(.*?)^```/gms), ([, code]) => code).join("\n"),
  output: Array.from(manual.matchAll(/\/\/ => (.*)/g), ([, line]) => line!),
};

async function build(checks: boolean): Promise<Project> {
  const { compilerOptions } = JSON.parse(fs.readFileSync(path.join(example, "tsconfig.json"), "utf8"));
  const typeRoots = [path.join(checkout, "node_modules/@types")];
  const project = await createProject(
    { "src/console.d.ts": "", "src/scenarios/resource.ts": resource },
    { compilerOptions: { ...compilerOptions, typeRoots, ...(checks && { plugins: [{ ...plugin, checks }] }) } },
  );
  fs.cpSync(path.join(example, "src"), path.join(project.folder, "src"), { recursive: true });
  for (const [name, { source }] of Object.entries(scenarios)) project.write({ [`src/scenarios/${name}.ts`]: source });
  expect(await project.tspc()).toEqual({ ok: true, output: "" });
  return project;
}

async function occupyPort(): Promise<{ server: Server; port: number }> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  return { server, port: (server.address() as AddressInfo).port };
}

const linesOf = (text: string): string[] => text.trimEnd().split("\n");

describe.each([false, true])("with checks: %s", (checks) => {
  let project: Project;
  beforeAll(async () => {
    project = await build(checks);
  });

  function serve(port: number) {
    const child = spawn(process.execPath, ["dist/service/main.js", String(port)], {
      cwd: project.folder,
      // A process that leaks a handle must fail the test, and not outlive it.
      timeout: 60_000,
      killSignal: "SIGKILL",
    });
    const printed = { stdout: "", stderr: "" };
    child.stdout.on("data", (chunk: Buffer) => (printed.stdout += chunk));
    child.stderr.on("data", (chunk: Buffer) => (printed.stderr += chunk));
    return { child, printed, closed: once(child, "close") };
  }

  for (const [name, { title, output }] of Object.entries(scenarios)) {
    test(title, async () => {
      const outcome = await project.node(`dist/scenarios/${name}.js`);
      expect({ ok: outcome.ok, output: linesOf(outcome.output) }).toEqual({ ok: true, output });
    });
  }

  test("the service registers after its data is ready, and unregisters before it is disposed", async () => {
    const { server, port } = await occupyPort();
    await once(server.close(), "close");
    const { child, printed, closed } = serve(port);
    const address = `http://127.0.0.1:${port}/`;
    const get = async (page: string): Promise<string> => (await fetch(address + page)).text();
    try {
      await vi.waitFor(() => expect(printed.stdout, printed.stderr).toContain("serving"), 30_000);
      expect(await get("")).toBe("traffic\ndevices");
      expect(await get("devices")).toBe("disk\ncamera");
      expect(await get("devices/disk/statistics")).toBe('{"leasesGranted":0}');
      expect(await get("traffic/more")).toBe("Not found");
      expect(await get("traffic")).toBe('{"requests":5}');
    } finally {
      child.kill("SIGINT");
    }
    expect(await closed).toEqual([0, null]);
    expect(linesOf(printed.stdout)).toEqual([
      "attached disk",
      "attached camera",
      "registered",
      `serving ${address}`,
      "unregistered",
      "detached camera",
      "detached disk",
    ]);
  });

  test("the service rolls back if its port is taken, and the process ends by itself", async () => {
    const { server, port } = await occupyPort();
    const { printed, closed } = serve(port);
    expect(await closed.finally(() => server.close())).toEqual([1, null]);
    expect(linesOf(printed.stdout)).toEqual(["attached disk", "attached camera", "detached camera", "detached disk"]);
    expect(linesOf(printed.stderr)).toEqual([expect.stringContaining("EADDRINUSE")]);
  });
});
