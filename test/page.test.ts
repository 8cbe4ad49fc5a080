// Runs a copy of examples/particles on Vite's dev server, with the packed package, and drives it in Chromium.
// With SCREENSHOT=docs/particles.png, it also takes the README's picture. `optipng` then shrinks that.
import fs from "node:fs";
import path from "node:path";
import { type Browser, chromium, type Page } from "playwright-core";
import { build, createServer, preview, type ViteDevServer } from "vite";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { chromiumPath } from "./support/chromium.js";
import { checkout, installed, mustRun } from "./support/packed.js";

const EXAMPLE = "examples/particles";
const LIBRARIES = ["prismjs", "simple-statistics", "uplot"];
const NO_BROWSER = "Chromium was not found: put it on PATH, or set CHROMIUM to its path.";
const LAPTOP = { width: 1266, height: 800 };
const PHONE = { width: 360, height: 740 };
const patiently = { timeout: 90_000 };

/** Gives the root of a copy that is safe to edit. */
async function copyExample(): Promise<string> {
  const folder = fs.mkdtempSync(path.join(await installed(), "page-"));
  for (const name of [EXAMPLE, "bench/harness/unmark.ts", ...LIBRARIES.map((each) => `node_modules/${each}`)]) {
    fs.cpSync(path.join(checkout, name), path.join(folder, name), { recursive: true });
  }
  fs.writeFileSync(path.join(folder, "package.json"), JSON.stringify({ type: "module" }));
  return path.join(folder, EXAMPLE);
}

test("the example's types check", async () => {
  const cli = path.join(await installed(), "node_modules/placing/dist/esm/hosts/cli.js");
  await mustRun(process.execPath, [cli, "check", "-p", EXAMPLE], checkout);
});

test("there is a browser", ({ skip }) => {
  skip(!chromiumPath && !process.env.CI, NO_BROWSER);
  expect(chromiumPath, NO_BROWSER).toBeDefined();
});

describe.skipIf(!chromiumPath)("the particle page", () => {
  let root: string;
  let server: ViteDevServer;
  let browser: Browser;
  let page: Page;
  let url: string;
  const errors: string[] = [];
  const requests: string[] = [];

  const text = (selector: string) => page.locator(selector).innerText();
  const verdict = () => page.locator("#verdict").getAttribute("data-state");
  const frames = async (run: string) => Number(await text(`#${run} .frames`));

  async function expectBothToRun(count = 20) {
    for (const run of ["unmarked", "marked"]) {
      const from = await frames(run);
      await expect.poll(() => frames(run), patiently).toBeGreaterThan(from + count);
    }
    expect(await verdict()).toBe("same");
  }

  /** Gives a function that undoes the edit. */
  function edit(name: string, from: string, to: string) {
    const fileName = path.join(root, "src", name);
    const original = fs.readFileSync(fileName, "utf8");
    expect(original).toContain(from);
    fs.writeFileSync(fileName, original.replace(from, to));
    return () => fs.writeFileSync(fileName, original);
  }

  /** How many pixels of a canvas have a run's colour. */
  const pixelsOf = (selector: string, run: string) =>
    page.locator(selector).evaluate((canvas: HTMLCanvasElement, name) => {
      const colour = getComputedStyle(canvas).getPropertyValue(`--${name}`);
      const rgb = [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
      const { data } = canvas.getContext("2d")!.getImageData(0, 0, canvas.width, canvas.height);
      let count = 0;
      for (let i = 0; i < data.length; i += 4) if (rgb.every((value, c) => Math.abs(data[i + c]! - value) < 8)) count++;
      return count;
    }, run);

  beforeAll(async () => {
    root = await copyExample();
    server = await createServer({ root, logLevel: "silent", server: { host: "127.0.0.1", port: 0 } });
    await server.listen();
    url = server.resolvedUrls!.local[0]!;
    browser = await chromium.launch({
      executablePath: chromiumPath,
      args: ["--disable-gpu", "--disable-quic", "--disable-lcd-text"],
    });
    page = await browser.newPage({ viewport: LAPTOP });
    page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
    page.on("pageerror", (error) => errors.push(error.message));
    page.on("request", (request) => requests.push(request.url()));
    await page.goto(url, patiently);
  });

  afterAll(async () => {
    await browser?.close();
    await server?.close();
  });

  test("advances both builds, and they agree", () => expectBothToRun());

  test.runIf(process.env.SCREENSHOT)("poses for its picture", async () => {
    // By then the warm-up has left the chart.
    await expect.poll(() => frames("marked"), patiently).toBeGreaterThan(450);
    await page.getByLabel("Pause").check();
    await page.screenshot({ path: process.env.SCREENSHOT, fullPage: true, style: "footer { display: none }" });
    await page.getByLabel("Pause").uncheck();
  });

  test.each(["unmarked", "marked"])("draws and charts the %s build", async (run) => {
    expect(await pixelsOf(`#${run} canvas`, run)).toBeGreaterThan(100);
    expect(await pixelsOf("#chart canvas", run)).toBeGreaterThan(20);
    for (const figure of ["median", "p99"]) expect(await text(`#${run} .${figure}`)).toMatch(/^\d+\.\d\d ms$/);
  });

  test("shows the code before and after", async () => {
    expect(await text("#source-code")).toContain("place(p.pos, ");
    expect(await text("#unmarked-code")).toContain("new Vec3");
    expect(await text("#unmarked-code")).toContain("p.pos = p.pos.add(");
    expect(await text("#marked-code")).toMatch(/^function step\(/);
    expect(await text("#marked-code")).not.toMatch(/new Vec3|\.(add|sub|scale)\(/);
  });

  test("gives the baseline a class with no markers, and no fields that start as undefined", async () => {
    const baseline = await server.transformRequest("/src/simulation/vec3.ts?unmarked");
    expect(baseline?.code).toMatch(/class Vec3 \{\s*constructor\(/);
    expect(baseline?.code).not.toContain("placing");
  });

  test("pauses and goes on", async () => {
    await page.getByLabel("Pause").check();
    const paused = await frames("marked");
    await page.waitForTimeout(500);
    // The frame that was under way may still finish.
    expect(await frames("marked")).toBeLessThanOrEqual(paused + 1);
    await page.getByLabel("Pause").uncheck();
    await expectBothToRun(2);
  });

  test("fits a phone", async () => {
    await page.setViewportSize(PHONE);
    await expect
      .poll(() => page.locator("html").evaluate((html) => html.scrollWidth - html.clientWidth), patiently)
      .toBe(0);
    await page.setViewportSize(LAPTOP);
  });

  test("logs no errors, and asks nothing of other hosts", () => {
    expect(errors).toEqual([]);
    expect(requests.filter((each) => !each.startsWith(url))).toEqual([]);
  });

  test("follows an edit to an inlined callee", async () => {
    const undo = edit("simulation/vec3.ts", "this.z * k", "this.z * k * 0.875");
    await expect.poll(() => text("#marked-code"), patiently).toContain(".875");
    await expectBothToRun();
    undo();
    await expect.poll(() => text("#marked-code"), patiently).toMatch(/^function step(?!.*\.875)/s);
  });

  test("shows a diagnostic in the overlay until it is fixed", async () => {
    const overlay = page.locator("vite-error-overlay");
    const undo = edit("simulation/step.ts", "const d2 =", "stars[0] = { ...star, pos: gap };\nconst d2 =");
    await expect.poll(() => text("vite-error-overlay .message-body"), patiently).toContain("[placing/allocation]");
    await expect.poll(verdict, patiently).toBe("failed");
    undo();
    await expect.poll(verdict, patiently).toBe("same");
    expect(await overlay.count()).toBe(0);
    await expectBothToRun();
  });

  test("says so when the builds disagree", async () => {
    // Only `place` changes the object that `old` names.
    const store = "place(p.vel, p.vel.add(pull.scale(dt)));";
    const undo = edit("simulation/step.ts", store, `const old = p.vel;\n${store}\nplace(p.vel, old.scale(1));`);
    await expect.poll(verdict, patiently).toBe("different");
    undo();
    await expect.poll(verdict, patiently).toBe("same");
  });

  test("works as a production build", async () => {
    await build({ root, logLevel: "silent" });
    const built = await preview({ root, logLevel: "silent", preview: { host: "127.0.0.1", port: 0 } });
    try {
      await page.goto(built.resolvedUrls!.local[0]!);
      await expectBothToRun();
      expect(await text("#unmarked-code")).toContain("new Vec3");
      expect(await text("#marked-code")).not.toContain("new Vec3");
    } finally {
      await built.close();
    }
  });
});
