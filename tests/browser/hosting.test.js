import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdtempSync, readFileSync, readdirSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { gzipSync } from "node:zlib";
import { MACHIN, ask, blank, open, ready, site } from "./site.js";

const release = readdirSync("dist").find((name) => name.startsWith("app-"));
const scratch = mkdtempSync(join(tmpdir(), "relata-"));
after(() => rmSync(scratch, { recursive: true }));
const controlled = (page) => page.waitForFunction(() => navigator.serviceWorker.controller);

test("under Python's server, which sends no isolation headers, one reload gives threads", async (context) => {
  cpSync("dist", join(scratch, "tools/relata"), { recursive: true });
  const server = spawn("python3", ["-u", "-m", "http.server", "0", "--bind", "127.0.0.1"], { cwd: scratch, stdio: ["ignore", "pipe", "ignore"] });
  context.after(() => server.kill());
  const origin = `http://127.0.0.1:${/port (\d+)/.exec(await once(server.stdout, "data"))[1]}`;
  const page = await blank({ serviceWorkers: "allow" });
  await page.addInitScript(() => Object.defineProperty(navigator, "hardwareConcurrency", { value: 2 }));
  const requests = [];
  page.context().on("request", (request) => requests.push(request));
  await page.goto(`${origin}/tools/relata/`);
  await ready(page);
  assert.equal(await page.locator("#threads").innerText(), "2 threads");
  assert.equal((await ask(page, { tool: "identify", x: "0.27219826128795" })).report.candidates[0].formula, "pi*log(2)/8");
  assert.equal(requests.filter((request) => request.isNavigationRequest() && !request.serviceWorker()).length, 2);
  assert.deepEqual(requests.map((request) => request.url()).filter((url) => !url.replace("blob:", "").startsWith(origin)), []);
});

test("if isolation never comes, the page reloads only once", async () => {
  const page = await blank({ serviceWorkers: "allow" });
  await page.addInitScript(() => Object.defineProperty(window, "crossOriginIsolated", { value: false }));
  let loads = 0;
  page.on("domcontentloaded", () => loads++);
  await page.goto(site.url);
  await ready(page);
  assert.deepEqual([loads, await page.locator("#threads").innerText()], [2, "1 thread"]);
});

test("it works offline, and an update brings page and engine together", async () => {
  const folder = (site.hosting.folder = join(scratch, "updated"));
  cpSync("dist", folder, { recursive: true });
  const page = await open("", { serviceWorkers: "allow" });
  await controlled(page);
  const works = async (app) => {
    await page.goto("about:blank");
    await page.goto(site.url);
    await ready(page);
    assert.equal((await ask(page, MACHIN)).report.status, "found");
    const used = await page.evaluate(() => performance.getEntriesByType("resource").map((entry) => entry.name));
    assert.deepEqual([...new Set([...used, ...page.workers().map((worker) => worker.url())].flatMap((url) => url.match(/app-\w+/) ?? []))], [app]);
    assert.equal(await page.locator("#threads").innerText(), await page.evaluate(() => `${navigator.hardwareConcurrency} threads`));
  };
  const offline = async (app) => {
    site.hosting.missing = /./;
    await page.context().setOffline(true);
    await works(app);
    await page.context().setOffline(false);
    site.hosting.missing = undefined;
  };
  await offline(release);
  renameSync(join(folder, release), join(folder, "app-next"));
  for (const file of ["index.html", "service-worker.js"]) writeFileSync(join(folder, file), readFileSync(join(folder, file), "utf8").replaceAll(release, "app-next"));
  await works("app-next");
  await page.evaluate(async () => {
    const registration = await (await navigator.serviceWorker.ready).update();
    while (registration.installing || registration.waiting || registration.active.state !== "activated") await new Promise((resolve) => setTimeout(resolve, 50));
  });
  await offline("app-next");
});

test("the content security policy stops inline scripts", async () => {
  const page = await open();
  const blocked = await page.evaluate(() => new Promise((resolve) => {
    addEventListener("securitypolicyviolation", (event) => resolve(event.violatedDirective));
    document.head.append(Object.assign(document.createElement("script"), { textContent: "window.ran = true" }));
  }));
  assert.match(blocked, /script-src/);
});

test("the page and either engine are under 1 MB gzipped, and name no build path", () => {
  const files = readdirSync("dist", { recursive: true }).map((file) => join("dist", file)).filter((file) => statSync(file).isFile());
  for (const other of ["plain", "threaded"]) {
    const size = files.filter((file) => !file.includes(`/${other}/`)).reduce((sum, file) => sum + gzipSync(readFileSync(file), { level: 9 }).length, 0);
    assert.ok(size < 1e6, `${size} bytes without the ${other} engine`);
  }
  const home = process.env.CARGO_HOME ?? join(homedir(), ".cargo");
  assert.deepEqual(files.filter((file) => readFileSync(file).includes(home)), []);
});
