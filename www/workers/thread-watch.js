// Runs in every thread of the threaded engine. A pool thread that traps cannot tell its parent, which is blocked
// waiting for it, so it raises a flag in shared memory that the page watches.

/**
 * @param {WebAssembly.Memory} memory
 * @param {number} address
 */
export function raiseOnFault(memory, address) {
  self.addEventListener("unhandledrejection", ({ reason }) => {
    if (reason instanceof WebAssembly.RuntimeError || reason instanceof RangeError) Atomics.store(new Int32Array(memory.buffer, address, 1), 0, 1);
  });
}
