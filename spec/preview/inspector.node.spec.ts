import { usePreview } from "./driver.js";
import { FIXTURE, NORTH } from "./fixture.js";

describe("the preview's inspector", () => {
  const user = usePreview(FIXTURE);
  const request = (text) => user.panel("Requests").getByRole("listitem").filter({ hasText: text });
  beforeEach(() => user.open());

  it("lists the scripts' requests and the form's saves, with their bodies", async () => {
    await user.pick("Region", "North");
    await user.type("Name", "Quay");
    await user.press("Save");

    await request(`200 GET fab_regions(${NORTH})?$select=fab_code`).locator("summary").click();
    expect(await request("fab_regions(").getByRole("figure", { name: "Reply" }).innerText()).toContain(
      '"fab_code": "N"',
    );
    await request("204 POST fab_depots").locator("summary").click();
    expect(await request("POST").getByRole("figure", { name: "Request body" }).innerText()).toContain(
      '"fab_name": "Quay"',
    );

    expect(await request("fab_regions?fetchXml").count()).toBe(0);
    await user.page.getByLabel("Show the form's own searches").check();
    expect(await request("fab_regions?fetchXml").count()).toBe(1);
  });

  it("delays the scripts' requests, and not the form's searches", async () => {
    await user.setLatency(60_000);
    expect(user.org.latency()).toBe(60_000);
    expect(await user.offered("Region")).toEqual(["North", "South"]);
    await user.setLatency(1500);
    await user.pick("Region", "North", { wait: false });
    await request("waiting GET fab_regions").waitFor();
    await request("200 GET fab_regions").waitFor();
  });

  it("marks a request that its script has given up", async () => {
    const held = user.org.hold();
    await user.page.evaluate(() => {
      window.reading = new AbortController();
      fetch("/api/data/v9.2/fab_vans", { signal: window.reading.signal }).catch(() => {});
    });
    await held.arrived;
    await user.page.evaluate("reading.abort()");
    await request("aborted GET fab_vans").waitFor();
    expect(await user.errors()).toEqual([]);
  });

  for (const [fault, message] of [
    ["500", "The preview was told to fail this request."],
    ["lost", "Failed to fetch"],
  ]) {
    it(`fails the next request of a script (${fault}), and only that one`, async () => {
      await user.failNextRequest(fault);
      await user.pick("Region", "North");
      await request(`${fault} GET fab_regions`).waitFor();
      expect(await user.notifications()).toEqual([message]);
      expect(await user.page.getByLabel("Fail the next request").isChecked()).toBeFalse();

      await user.pick("Region", "South");
      expect(await user.notifications()).toEqual([]);
    });
  }

  it("shows a handler's error, and one that no handler threw", async () => {
    await user.type("Seats", "13");
    await user.page.evaluate(
      "document.head.append(Object.assign(document.createElement('script'), { text: 'nope()' }))",
    );
    await user.settled();
    expect(await user.errors()).toEqual(["Thirteen is unlucky.", "nope is not defined"]);
  });

  it("shows the file and the line where an error was written", async () => {
    await user.type("Seats", "13");
    const problems = user.panel("Problems");
    expect(await problems.locator("[data-place]").getAttribute("data-place")).toBe("src/depot.js:33");
    expect(await problems.locator("pre").textContent()).toMatch(/onSeatsChange.*\(src\/depot.js:33:\d+\)$/);
  });

  it("shows what is not simulated, although the script swallows the reply", async () => {
    const status = await user.page.evaluate(async () => (await fetch("/api/data/v9.2/$metadata")).status);
    await request("501 GET").waitFor();
    expect(status).toBe(501);
    expect(await user.errors()).toEqual([jasmine.stringContaining("not simulated")]);
  });
});
