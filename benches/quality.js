// How often answers are right, and how they compare with the published ones.
import { ask, ends, start } from "../scripts/browser.js";
import { EXAMPLES, cases, header, row } from "./bench.js";

/** @typedef {import("./bench.js").Bench} Bench */

/** @param {Bench} bench */
export async function gallery(bench) {
  header("Degree", "Algorithm", "Published iterations", "Here");
  await bench.onFreshPage(async (page) => {
    for (const [r, s, digits, pslq, multipair] of [[5, 5, 190, 5143, 558], [5, 6, 250, 9357, 840], [6, 6, 320, 15217, 1136]]) {
      for (const [algorithm, published] of Object.entries({ pslq, multipair })) {
        const { report } = await ask(page, { tool: "minpoly", x: `3^(1/${r}) - 2^(1/${s})`, degree: r * s, digits, algorithm, levels: 1 });
        row(r * s, algorithm, String(published), report.status === "found" ? String(report.iterations) : report.status);
      }
    }
  });
  console.log();
  header("Example", "Published", "Here");
  await bench.onFreshPage(async (page) => {
    for (const { title, request, published } of EXAMPLES.filter((example) => example.group && !example.slow)) {
      const { report } = await ask(page, request);
      const vector = report.relation ?? report.polynomial;
      const listed = vector && (vector.join().length < 90 ? vector.join(", ") : `${vector.length} coefficients, the first ${vector[0]}`);
      row(title, published, report.candidates ? `\`${report.candidates[0].formula}\`` : (listed ?? `norm at least ${report.bound}`));
    }
  });
}

/** @param {Bench} bench */
export async function hitRates(bench) {
  header("Set", "Digits", "Named first");
  await bench.onFreshPage(async (page) => {
    for (const set of ["identify-named-30", "identify-tables"]) {
      for (const digits of [30, 16]) {
        let hits = 0;
        for (const { expect } of cases(set)) {
          const calc = async (/** @type {string} */ x, /** @type {number} */ digits) => (await ask(page, { tool: "calc", x, digits })).report.value;
          const [best] = (await ask(page, { tool: "identify", x: await calc(`(${expect.truth})*cos(1)/cos(1)`, digits) })).report.candidates;
          hits += Number(Boolean(best) && Math.abs(Number(await calc(`1 + 10^90*((${best.formula})/(${expect.truth}) - 1)`, 3)) - 1) < 0.9);
        }
        row(set, digits, `${hits} of ${cases(set).length}`);
      }
    }
  });
}

/** @param {Bench} bench */
export async function falseAlarms(bench) {
  header("Digits", "Numbers", "Spare digits ≥ 0", "≥ 1", "≥ 2 (possible)", "≥ 5 (strong)");
  let state = 1n;
  const random = () => Number((state = (state * 6364136223846793005n + 1442695040888963407n) % 2n ** 64n) >> 11n) / 2 ** 53;
  await bench.onFreshPage(async (page) => {
    for (const [digits, count] of [[7, 1000], [8, 900], [10, 60], [12, 20], [16, 20]]) {
      /** @type {number[]} */
      const spares = [];
      for (let tried = 0; tried < count; tried++) {
        // Evenly in the logarithm, from 0.1 to 100.
        await start(page, { tool: "identify", x: (10 ** (3 * random() - 1)).toPrecision(digits) });
        await ends(page);
        // Reading the page is far quicker than a download.
        spares.push(Number(/(-?[\d.]+) spare digits/.exec((await page.locator("#result").evaluate(bestCandidate)) ?? "")?.[1] ?? -9));
      }
      row(digits, String(count), ...[0, 1, 2, 5].map((least) => String(spares.filter((spare) => spare >= least).length)));
    }
  });
}

/**
 * Runs in the page. Weak candidates are drawn only once their fold is opened.
 * @param {Element} result
 */
async function bestCandidate(result) {
  const fold = [...result.querySelectorAll("details")].find((details) => details.textContent?.includes("weak match"));
  if (fold && !fold.open) await new Promise((resolve) => Object.assign(fold, { open: true }).addEventListener("toggle", () => setTimeout(resolve)));
  return result.querySelector(".candidate .badge")?.parentElement?.textContent;
}
