import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["dist", "target"] },
  js.configs.recommended,
  { files: ["www/*.js"], languageOptions: { globals: globals.browser } },
  { files: ["www/workers/*.js"], languageOptions: { globals: { ...globals.worker, ...globals.serviceworker } } },
  { files: ["*.js", "scripts/*.js"], languageOptions: { globals: globals.node } },
  // These run in Node, and hand functions to the page.
  { files: ["tests/**/*.js", "benches/*.js", "scripts/browser.js"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
