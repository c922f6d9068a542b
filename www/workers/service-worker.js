// Keeps one whole release for offline use, and adds the headers that allow threads where the host sends none.
// scripts/assemble.js fills in the two constants.
const FOLDER = "APP_FOLDER";
const FILES = "APP_FILES".split(" ");

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
/** Other sites on this host share its caches. */
const PREFIX = `relata ${worker.registration.scope} `;
const CACHE = PREFIX + FOLDER;

async function install() {
  const page = await fetch("./", { cache: "no-cache" });
  // The site may have been updated again since this script was fetched.
  if (!(await page.clone().text()).includes(FOLDER)) throw new Error("the page is of another release");
  const cache = await caches.open(CACHE);
  await cache.addAll(FILES.map((file) => `${FOLDER}/${file}`));
  await cache.put("./", page);
}

/** The release before this one stays, for tabs that still have it open. */
async function prune() {
  const older = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  await Promise.all(older.slice(0, -1).map((name) => caches.delete(name)));
}

/**
 * The page comes from the network if it can, so updates show at once. A release's files never change.
 * @param {Request} request
 * @returns {Promise<Response>}
 */
async function respond(request) {
  const stored = (/** @type {RequestInfo} */ key, options = {}) => caches.match(key, options).catch(() => undefined);
  const response =
    request.mode === "navigate"
      ? await fetch(request, { cache: "no-cache" }).catch(() => stored("./", { cacheName: CACHE }))
      : ((await stored(request)) ?? (await fetch(request)));
  if (!response || response.status === 0) return response ?? Response.error();
  const headers = new Headers(response.headers);
  headers.set("Cross-Origin-Opener-Policy", "same-origin");
  headers.set("Cross-Origin-Embedder-Policy", "require-corp");
  return new Response(response.body, { status: response.status, statusText: response.statusText, headers });
}

worker.addEventListener("install", (event) => event.waitUntil(install().then(() => worker.skipWaiting())));
worker.addEventListener("activate", (event) => event.waitUntil(prune().then(() => worker.clients.claim())));
worker.addEventListener("fetch", (event) => {
  const { url } = event.request;
  const path = url.startsWith(worker.registration.scope) ? url.slice(worker.registration.scope.length).split(/[?#]/)[0] : null;
  if (path === "" || path === "index.html" || path?.startsWith("app-")) event.respondWith(respond(event.request));
});
