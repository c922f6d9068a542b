// Owns the engine's worker: starts it, stops or replaces a run, and brings it back after a fault.

/** A run that has not seen the stop flag after this long has its worker killed. Killed pools leak, so it is the last resort. */
const GRACE_MS = 500;
/** The plain engine shares no memory, so it cannot see a flag; this only lets a nearly finished run end. */
const PLAIN_GRACE_MS = 50;
const MOST_THREADS = 32;

/**
 * @typedef {{id: number, request: string, resume: string}} Run
 * @typedef {(kind: "ready" | "event" | "done" | "halted" | "fault", payload: string) => void} Listener
 */

export class EngineHost {
  /** @type {Worker | null} */
  #worker = null;
  /** 0 until the worker is ready. */
  #threads = 0;
  #mayUseThreads = crossOriginIsolated;
  /**
   * In the engine's shared memory: the last run to stop, and whether a pool thread has failed.
   * @type {Int32Array | null}
   */
  #flags = null;
  /**
   * The one run whose results the page wants.
   * @type {Run | null}
   */
  #current = null;
  /**
   * Runs that the worker was given and has not finished.
   * @type {Set<number>}
   */
  #unfinished = new Set();
  #lastId = 0;
  /** @type {Listener} */
  #listener = () => {};

  constructor() {
    this.#start();
    setInterval(() => {
      if (this.#flags && Atomics.load(this.#flags, 1)) this.#fail("One of the engine's threads failed, probably for want of memory.");
    }, 250);
  }

  /** @param {Listener} listener */
  listen(listener) {
    this.#listener = listener;
    if (this.#threads) listener("ready", String(this.#threads));
  }

  /**
   * Replaces any run in progress.
   * @param {string} request
   * @param {string} resume
   */
  run(request, resume) {
    this.#cancel();
    this.#current = { id: ++this.#lastId, request, resume };
    if (!this.#worker) this.#start();
    this.#send();
  }

  stop() {
    this.#cancel();
    if (this.#current && !this.#unfinished.has(this.#current.id)) this.#halt();
  }

  /** Stops the run, and says nothing more about it. */
  abandon() {
    this.#cancel();
    this.#current = null;
  }

  #halt() {
    this.#current = null;
    this.#listener("halted", "");
  }

  #cancel() {
    const [through, worker] = [this.#lastId, this.#worker];
    if (this.#flags) Atomics.store(this.#flags, 0, through);
    if (!this.#unfinished.size) return;
    const killIfStuck = () => {
      if (worker !== this.#worker || ![...this.#unfinished].some((id) => id <= through)) return;
      this.#start();
      if (this.#current && this.#current.id <= through) this.#halt();
    };
    setTimeout(killIfStuck, this.#flags ? GRACE_MS : PLAIN_GRACE_MS);
  }

  #send() {
    if (!this.#threads || !this.#current) return;
    this.#unfinished.add(this.#current.id);
    document.body.dataset.engine = "ready";
    this.#worker?.postMessage(this.#current);
  }

  #discard() {
    this.#worker?.terminate();
    this.#unfinished.clear();
    [this.#worker, this.#flags, this.#threads] = [null, null, 0];
  }

  #start() {
    this.#discard();
    document.body.dataset.engine = "starting";
    const worker = (this.#worker = new Worker(new URL("engine-worker.js", import.meta.url), { type: "module" }));
    worker.onmessage = ({ data }) => worker === this.#worker && this.#receive(worker, data);
    worker.onerror = (event) => {
      event.preventDefault();
      if (worker === this.#worker) this.#fail("The engine failed.");
    };
    worker.postMessage({ threads: this.#mayUseThreads ? Math.min(navigator.hardwareConcurrency || 1, MOST_THREADS) : 0 });
  }

  /**
   * @param {Worker} worker
   * @param {{kind: "ready" | "warm" | "event" | "done" | "fault", id: number, payload: string, threads: number, flags: Int32Array | null, lock: string}} message
   */
  #receive(worker, { kind, id, payload, threads, flags, lock }) {
    if (kind === "fault") return this.#fail(payload);
    if (kind === "warm") return void (document.body.dataset.engine = "ready");
    if (kind === "ready") {
      [this.#threads, this.#flags] = [threads, flags];
      // The worker holds this lock for life, and nothing else tells of its death.
      if (lock) navigator.locks.request(lock, () => worker === this.#worker && this.#fail("The engine was shut down by the browser.")).catch(() => {});
      this.#listener("ready", String(threads));
      return this.#send();
    }
    const isWanted = id === this.#current?.id;
    if (kind === "done") {
      this.#unfinished.delete(id);
      if (isWanted) this.#current = null;
    }
    if (isWanted) this.#listener(kind, payload);
  }

  /** @param {string} message */
  #fail(message) {
    const wasReady = this.#threads > 0;
    if (!wasReady && this.#mayUseThreads) {
      this.#mayUseThreads = false;
      return this.#start();
    }
    const wasRunning = this.#current !== null;
    this.#current = null;
    if (wasReady) {
      this.#start();
      if (wasRunning) this.#listener("fault", `${message} It has been restarted, and your input is kept.`);
    } else {
      // The next request tries again from the top.
      this.#discard();
      this.#mayUseThreads = crossOriginIsolated;
      document.body.dataset.engine = "failed";
      this.#listener("fault", "The engine could not be loaded. Check the connection and run it again; your input is kept.");
    }
  }
}
