// Gets the page isolated if it can, then starts the engine and the page side by side.
import { EngineHost } from "./engine-host.js";

/** A slower install is left to finish in the background, and this visit uses the plain engine. */
const INSTALL_MS = 4000;
const RELOADED = "relata-reloaded";

/** @returns {Promise<boolean>} Whether the page is reloading to come under the service worker's isolation headers. */
async function isolate() {
  const registration = navigator.serviceWorker.register("service-worker.js").catch(() => undefined);
  if (crossOriginIsolated) {
    sessionStorage.removeItem(RELOADED);
    return false;
  }
  // If one reload did not help, a second will not.
  if (sessionStorage.getItem(RELOADED) || !(await registration)) return false;
  const isActive = await Promise.race([navigator.serviceWorker.ready, new Promise((resolve) => setTimeout(resolve, INSTALL_MS))]);
  if (!isActive) return false;
  sessionStorage.setItem(RELOADED, "yes");
  location.reload();
  return true;
}

// A trap in the page's own module leaves its controls dead. The text stays, so it can be copied before a reload.
addEventListener("error", ({ error }) => {
  if (!(error instanceof WebAssembly.RuntimeError) || document.querySelector(".boot")) return;
  const textContent = "The page has failed. Copy your input, then reload.";
  document.body.prepend(Object.assign(document.createElement("p"), { className: "boot", role: "alert", textContent }));
});

// Service workers or storage may be missing or blocked; the page then runs as it is.
if (!(await isolate().catch(() => false))) {
  try {
    Object.assign(globalThis, { relataEngine: new EngineHost() });
    const page = await import(new URL("page.js", import.meta.url).href);
    await page.default();
  } catch {
    const notice = document.querySelector(".boot");
    if (notice) notice.textContent = "Relata could not start. Reload the page; it needs a browser with WebAssembly.";
  }
}
