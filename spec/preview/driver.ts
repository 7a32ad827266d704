import { chromium } from "playwright-core";
import { startPreview } from "../../src/preview/server/preview.js";
import { PATHS } from "../../src/preview/protocol.js";

const PATIENCE = 60_000;

/** `npm test` leaves the browser's path in CHROME_BIN. It resolves no name, so no spec can leave this machine. */
export function launchBrowser() {
  return chromium.launch({
    executablePath: process.env.CHROME_BIN,
    chromiumSandbox: process.getuid?.() !== 0,
    args: [
      "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
      "--disable-gpu",
      // No page lives long enough to gain by optimised code.
      "--js-flags=--no-maglev --no-opt",
    ],
  });
}

let launching;
afterAll(async () => (await launching)?.close());

/** One browser for all the suites of a run. */
export const sharedBrowser = () => (launching ??= launchBrowser());

/** A new window costs Chromium far more than a new tab, so a blank tab keeps the first one open. */
async function openTab(browser) {
  if (browser.contexts().length === 0) {
    await (await browser.newContext({ viewport: { width: 1440, height: 900 }, locale: "en-US" })).newPage();
  }
  return browser.contexts()[0].newPage();
}

/** Runs in the page. */
async function isAtRest() {
  await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
  const has = (selector) => document.querySelector(selector) !== null;
  return has("[role=dialog] footer") || (has("main") && !has("[aria-busy=true], progress"));
}

/**
 * A user at the preview in a tab of their own. Fields go by their labels and buttons by their texts. A verb waits until
 * the page has settled; with `{ wait: false }` it returns at once, for a look at a form whose request `org.hold()` keeps.
 */
export async function visit(browser, preview) {
  const page = await openTab(browser);
  page.setDefaultTimeout(PATIENCE);
  const pending = new Set();
  let requests = 0;
  page.on("request", (request) => {
    if (request.isNavigationRequest() && request.frame() === page.mainFrame()) pending.clear();
    if (!request.url().includes(PATHS.events)) pending.add(request);
    requests++;
  });
  page.on("requestfinished", (request) => pending.delete(request));
  page.on("requestfailed", (request) => pending.delete(request));

  const named = (scope, role, name) => scope.getByRole(role, { name, exact: true });
  const main = page.getByRole("main");
  const dialog = page.getByRole("dialog");
  const texts = async (locator) => (await locator.allTextContents()).map((text) => text.trim());
  const done = (options) => (options?.wait === false ? undefined : user.settled());

  const user = {
    page,
    dialog,
    get org() {
      return preview.org;
    },
    panel: (title) => named(page, "region", title),
    /** The first control with this label: the header's, if it is there too. */
    field: (label) => main.getByLabel(label, { exact: true }).and(page.locator("[id^=control-]")).first(),
    button: (text) => named(main, "button", text),

    /** Until no request is in flight, and nothing is loading or in progress other than behind a question. */
    async settled() {
      const deadline = Date.now() + PATIENCE;
      for (let seen = -1; seen !== requests || pending.size > 0;) {
        if (Date.now() > deadline) throw new Error(`Still waiting for ${[...pending].map((request) => request.url())}`);
        seen = pending.size > 0 ? -1 : requests;
        // A page that reloads meanwhile gives no answer.
        if (!(await page.evaluate(isAtRest).catch(() => false))) seen = -1;
      }
    },

    /** `{ table, form?, id?, readOnly? }` opens a form, and `{ rows: table }` the stored rows. By default the first form. */
    async open(route = {}, options?) {
      await page.goto(`${preview.url}?${new URLSearchParams(route)}`);
      await done(options);
    },
    async type(label, text, options?) {
      await user.field(label).fill(text);
      await user.field(label).blur();
      await done(options);
    },
    async choose(label, option, options?) {
      await user.field(label).selectOption({ label: option });
      await done(options);
    },
    /** Opens a lookup's list, and leaves it open. */
    async search(label, text = "") {
      await user.field(label).click();
      if (text) await user.field(label).fill(text);
      await page.locator("[role=listbox][aria-busy=false]").waitFor({ state: "attached" });
      const options = page.getByRole("listbox").getByRole("option");
      return options.evaluateAll((found) => found.map((option) => option.ariaLabel));
    },
    /** The names of the rows that a lookup offers. */
    async offered(label, text = "") {
      const names = await user.search(label, text);
      await user.field(label).press("Escape");
      return names;
    },
    async pick(label, name, options?) {
      const names = await user.search(label);
      if (!names.includes(name)) throw new Error(`${label} does not offer "${name}". It offers: ${names.join(", ")}.`);
      await named(page.getByRole("listbox"), "option", name).first().click();
      await done(options);
    },
    async press(button, options?) {
      await user.button(button).click();
      await done(options);
    },
    async selectTab(label) {
      await named(main, "tab", label).click();
      await user.settled();
    },
    /** Presses a button of the open dialog. Gives the dialog's message. */
    async answer(button = "OK", options?) {
      await named(dialog, "button", button).waitFor();
      const message = (await texts(dialog.locator("p"))).join("\n");
      await named(dialog, "button", button).click();
      await done(options);
      return message;
    },
    /** Presses a button whose command picks a file. `file` is a path, or `{ name, mimeType, buffer }`. */
    async pickFile(button, file, options?) {
      const [chooser] = await Promise.all([page.waitForEvent("filechooser"), user.button(button).click()]);
      await chooser.setFiles(file);
      await dialog.getByLabel("File", { exact: true }).waitFor({ state: "detached" });
      await done(options);
    },
    async setLatency(milliseconds) {
      await page.getByLabel("Latency (ms)").fill(String(milliseconds));
      await user.settled();
    },
    /** `fault` is a value of the list beside the switch: "500", "403", "429", "503" or "lost". */
    async failNextRequest(fault = "500") {
      await named(page, "combobox", "Failure").selectOption(fault);
      await user.settled();
      await page.getByLabel("Fail the next request").check();
      await user.settled();
    },
    /** The page reloads. */
    async setOffline(offline) {
      const box = named(page, "switch", "Offline");
      if ((await box.isChecked()) !== offline) await Promise.all([page.waitForEvent("load"), box.click()]);
      await user.settled();
    },

    valueOf: (label) => user.field(label).inputValue(),
    isLocked: (label) => user.field(label).isDisabled(),
    saveState: () => named(main, "status", "Save state").textContent(),
    commands: () => texts(named(main, "toolbar", "Commands").getByRole("button")),
    notifications: () => texts(user.panel("Notifications").locator(".notice")),
    /** The messages beneath a field. */
    messages: async (label) =>
      texts(page.locator(`[id="${await user.field(label).getAttribute("aria-describedby")}"] p`)),
    errors: async () =>
      (await named(page, "list", "Script errors").locator("li").allInnerTexts()).map((text) => text.trim()),
    warnings: () => texts(named(page, "list", "Warnings").locator("li")),
  };
  return user;
}

/** Leaves the preview, and forgets all that the tab has kept of it. A new tab would cost Chromium a new process. */
async function emptyTab(page) {
  await page.unrouteAll({ behavior: "ignoreErrors" });
  if (page.url() === "about:blank") return;
  await page.evaluate(() => [sessionStorage, localStorage].forEach((storage) => storage.clear()));
  await page.goto("about:blank");
}

/**
 * Previews a project, given by its folder, for the specs of one `describe`. Each spec gets the sample rows, a sound
 * network and an empty tab. The result has the members of `visit` while a spec runs.
 */
export function usePreview(project) {
  let preview, current;
  beforeAll(async () => {
    const onBuild = ({ errors }) => errors.forEach((error) => fail(error));
    preview = await startPreview({ project, port: 0, typeCheck: false, onBuild });
    current = await visit(await sharedBrowser(), preview);
  });
  beforeEach(async () => {
    await emptyTab(current.page);
    const body = JSON.stringify({ latency: 0, failNext: false, offline: false });
    await fetch(new URL(PATHS.network, preview.url), { method: "PATCH", body });
    await fetch(new URL(PATHS.rows, preview.url), { method: "DELETE" });
  });
  afterAll(() => Promise.all([current?.page.close(), preview?.stop()]));
  return new Proxy({}, { get: (_, member) => current[member] }) as Awaited<ReturnType<typeof visit>>;
}
