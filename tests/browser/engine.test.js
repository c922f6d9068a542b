import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import { ENDLESS, MACHIN, ask, blank, ends, engineMegabytes, fragment, open, reaches, site, start, visit } from "./site.js";

const native = (request) => JSON.parse(execFileSync("target/debug/relata", ["--json", fragment(request)], { encoding: "utf8" }));

test("two threads share the work, and one does when asked", async () => {
  const page = await blank();
  await page.addInitScript(() => Object.defineProperty(navigator, "hardwareConcurrency", { value: 2 }));
  await visit(page);
  assert.equal(await page.locator("#threads").innerText(), "2 threads");
  assert.equal(page.workers().length, 2);
  // A report counts the threads that took a share of its work.
  assert.equal((await ask(page, { tool: "digits", position: "1e7" })).report.threads, 2);
  assert.equal((await ask(page, { tool: "digits", position: "1e6", threads: 1 })).report.threads, 1);
});

test("both engines' SIMD kernels give what the portable twins give", async () => {
  // A shard is an exact sum, so one differing bit would show; these reach the narrow, wide and long kernels.
  const shards = ["pi", "catalan"].flatMap((constant) => ["1e6", "1e12"].map((position) => ({ tool: "digits", constant, position, shard: position === "1e6" ? "2/9" : "1/20000000" })));
  const others = [
    { tool: "digits", position: "1e12", shard: "77/20000000" },
    { tool: "calc", x: "exp(pi)/3", digits: 30000 },
    ...["lll", "multipair"].map((algorithm) => ({ tool: "minpoly", x: "3^(1/6) - 2^(1/7)", degree: 42, digits: 410, algorithm })),
  ];
  const essence = ({ checkpoint, value, polynomial }) => ({ checkpoint, value, polynomial });
  const expected = [...shards, ...others].map((request) => [request, essence(native(request))]);
  for (const isolated of [true, false]) {
    site.hosting.isolated = isolated;
    const page = await open();
    assert.equal(await page.evaluate(() => crossOriginIsolated), isolated);
    for (const [request, wanted] of expected) {
      assert.ok(wanted.value || wanted.polynomial || wanted.checkpoint.sum.length > 8);
      assert.deepEqual(essence((await ask(page, request)).report), wanted);
    }
  }
});

test("200 runs and stops leave the workers and the memory as they were", async () => {
  const page = await open();
  // Each needs little memory however late its stop falls.
  const requests = [{ ...ENDLESS, degree: 30, digits: 20000 }, { tool: "digits", position: "1e9" }, { tool: "relation", x: "sqrt(k + pi) for k in 1..45", digits: 20000 }, { tool: "calc", x: "zeta(5,3)", digits: 20000 }];
  const cycle = async (count) => {
    for (let run = 0; run < count; run++) {
      await start(page, { ...requests[run % requests.length], run: `${count}-${run}` });
      await page.waitForTimeout(20);
      await page.evaluate(() => document.getElementById("stop").click());
      await reaches(page, ["stopped"]);
    }
    const session = await page.context().newCDPSession(page);
    await session.send("HeapProfiler.collectGarbage");
    return { workers: page.workers().length, engine: await engineMegabytes(page), heap: (await session.send("Runtime.getHeapUsage")).usedSize / 1e6 };
  };
  const [before, after] = [await cycle(20), await cycle(200)];
  assert.equal(after.workers, before.workers);
  // A stop falls at a different moment each time, so the peak may move a little; a leak of 100 kB a run would show.
  assert.ok(after.engine < before.engine + 16 && after.heap < before.heap + 4, JSON.stringify({ before, after }));
  await start(page, MACHIN);
  await ends(page);
  assert.equal(await page.locator("#result").getAttribute("data-state"), "done");
});
