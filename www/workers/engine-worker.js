// Loads one of the two engines, and runs the page's requests one after another.

/** A pool that has not started by now has hung. */
const POOL_MS = 8000;

/**
 * Browsers compile WebAssembly on first use, and optimise it only once it has run a while. These small jobs get that
 * done while the user is still typing. A real request ends them.
 */
const WARM_UP = [
  { tool: "minpoly", x: "2^(1/4) + 3^(1/5)", degree: "20", digits: "200" },
  { tool: "identify", x: "0.6079271018540266287" },
  { tool: "digits", position: "150000" },
  { tool: "calc", x: "log(pi + 1)*sin(2)", digits: "4000" },
  { tool: "calc", x: "log(3) + zeta(7)", digits: "2000" },
  { tool: "calc", x: "sqrt(log(2))", digits: "20000" },
  { tool: "relation", x: "sqrt(k) + 1/(k + pi) for k in 1..24", digits: "300", algorithm: "multipair" },
];
/** Later than any run that the page will stop. */
const WARM_UP_ID = 2 ** 31;
let hasRealWork = false;

/** @type {(id: number, request: string, resume: string, emit: (event: string) => void) => string} */
let run;

/** @param {number} threads 0 for the plain engine. */
async function start(threads) {
  const lock = `relata-engine-${Math.random()}`;
  const locked = new Promise((held) => navigator.locks?.request(lock, () => new Promise(() => held(true))).catch(held) ?? held(false));
  const engine = await import(new URL(`${threads ? "threaded" : "plain"}/engine.js`, import.meta.url).href);
  const { memory } = await engine.default();
  // This worker computes too, so the pool has one thread less.
  if (threads > 1) await Promise.race([engine.initThreadPool(threads - 1), new Promise((_, reject) => setTimeout(reject, POOL_MS))]);
  run = (id, request, resume, emit) => engine.run(id, request, resume, Math.max(threads, 1), emit);
  const flags = threads ? new Int32Array(memory.buffer, engine.flags_address(), 2) : null;
  postMessage({ kind: "ready", threads: Math.max(threads, 1), flags, lock: (await locked) === true ? lock : "" });
  for (const request of WARM_UP) {
    await new Promise((resolve) => setTimeout(resolve, 10));
    if (hasRealWork) return;
    run(WARM_UP_ID, JSON.stringify(request), "null", () => {});
  }
  postMessage({ kind: "warm" });
}

self.onmessage = async ({ data }) => {
  try {
    if ("threads" in data) return await start(data.threads);
    hasRealWork = true;
    const payload = run(data.id, data.request, data.resume, (event) => postMessage({ kind: "event", id: data.id, payload: event }));
    postMessage({ kind: "done", id: data.id, payload });
  } catch (error) {
    console.error(error);
    postMessage({ kind: "fault", payload: "The engine ran out of memory or met an internal fault." });
  }
};
