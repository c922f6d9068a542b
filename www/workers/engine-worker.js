// Loads one of the two engines, and runs the page's requests one after another.

/** A pool that has not started by now has hung. */
const POOL_MS = 8000;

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
}

self.onmessage = async ({ data }) => {
  try {
    if ("threads" in data) return await start(data.threads);
    const payload = run(data.id, data.request, data.resume, (event) => postMessage({ kind: "event", id: data.id, payload: event }));
    postMessage({ kind: "done", id: data.id, payload });
  } catch (error) {
    console.error(error);
    postMessage({ kind: "fault", payload: "The engine ran out of memory or met an internal fault." });
  }
};
