import { build } from "esbuild";
import { once } from "node:events";
import { createServer } from "node:http";
import { chromium } from "playwright-core";
import { root } from "../scripts/lib/processes.mjs";

/** Only an isolated page has a clock finer than 0.1 ms. */
const ISOLATED = { "Cross-Origin-Opener-Policy": "same-origin", "Cross-Origin-Embedder-Policy": "require-corp" };

async function bundle(module) {
  const { outputFiles } = await build({
    absWorkingDir: root,
    entryPoints: [`bench/page/${module}.mjs`],
    // The repository's tsconfig.json would lead "xrm-formwright" to src/, and not to dist/.
    tsconfigRaw: {},
    bundle: true,
    format: "iife",
    globalName: "bench",
    write: false,
  });
  return outputFiles[0].text;
}

/** Chromium, and a loopback server that gives it an empty page. */
export async function openBrowser(executablePath) {
  const browser = await chromium.launch({
    executablePath,
    args: ["--js-flags=--expose-gc", "--enable-precise-memory-info", "--disable-background-networking"],
  });
  const server = createServer((_, response) =>
    response.writeHead(200, { "Content-Type": "text/html", ...ISOLATED }).end(),
  );
  await once(server.listen(0, "127.0.0.1"), "listening");

  return {
    version: browser.version(),

    /** Calls `measure` of bench/page/<module>.mjs in a page of its own, where no code has run yet. */
    async run(module, argument) {
      const page = await browser.newPage();
      try {
        await page.goto(`http://127.0.0.1:${server.address().port}/`);
        await page.addScriptTag({ content: await bundle(module) });
        return await page.evaluate((given) => globalThis.bench.measure(given), argument);
      } finally {
        await page.close();
      }
    },

    async close() {
      await browser.close();
      server.close();
    },
  };
}
