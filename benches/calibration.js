// How often Identify is right, and how often it raises a false alarm. These use the command line: the same code, sooner.
import { execFile, execFileSync } from "node:child_process";
import { availableParallelism } from "node:os";
import { promisify } from "node:util";
import { cases, header, row } from "./bench.js";

const build = () => execFileSync("cargo", ["build", "--quiet", "--locked", "--release"], { stdio: "inherit" });

/**
 * @param {string} tool
 * @param {string} x
 * @param {string[]} options
 * @returns {Promise<any>} The report, whatever the exit status.
 */
async function relata(tool, x, ...options) {
  const { stdout } = await promisify(execFile)("target/release/relata", ["--json", "--threads=1", tool, ...options, "--", x]).catch((failure) => failure);
  return JSON.parse(stdout);
}

/**
 * One item a core at a time. The results are in no order.
 * @template T, R
 * @param {T[]} items
 * @param {(item: T) => Promise<R>} work
 */
async function onEachCore(items, work) {
  const queue = items.values();
  const drain = async () => {
    const results = [];
    for (const item of queue) results.push(await work(item));
    return results;
  };
  return (await Promise.all(Array.from({ length: availableParallelism() }, drain))).flat();
}

export async function hitRates() {
  build();
  header("Set", "Constants", "From 30 digits", "From 16");
  for (const set of ["identify-named-30", "identify-tables", "identify-sciences"]) {
    const counts = [];
    for (const digits of [30, 16]) {
      const hits = await onEachCore(cases(set), async ({ expect: { truth } }) => {
        // The cosines keep the zeros at the end of the rounded value.
        const [best] = (await relata("identify", (await relata("calc", `(${truth})*cos(1)/cos(1)`, `--digits=${digits}`)).value)).candidates;
        return Boolean(best) && Math.abs((await relata("calc", `1 + 10^90*((${best.formula})/(${truth}) - 1)`, "--digits=3")).value - 1) < 0.9;
      });
      counts.push(hits.filter(Boolean).length);
    }
    row(`\`${set}\``, cases(set).length, ...counts);
  }
}

export async function falseAlarms() {
  build();
  header("Digits", "Numbers", "Spare digits ≥ 0", "≥ 1", "≥ 2 (possible)", "≥ 5 (strong)");
  let state = 1n;
  const random = () => Number((state = (state * 6364136223846793005n + 1442695040888963407n) % 2n ** 64n) >> 11n) / 2 ** 53;
  for (const [digits, count] of [[7, 2000], [8, 2000], [10, 600], [12, 300]]) {
    // Evenly in the logarithm, from 0.1 to 100.
    const number = () => (10 ** (3 * random() - 1)).toPrecision(6) + Array.from({ length: digits - 6 }, () => Math.floor(10 * random())).join("");
    const spares = await onEachCore(Array.from({ length: count }, number), async (x) => (await relata("identify", x)).candidates[0]?.spare_digits ?? -Infinity);
    row(digits, String(count), ...[0, 1, 2, 5].map((least) => String(spares.filter((spare) => spare >= least).length)));
  }
}
