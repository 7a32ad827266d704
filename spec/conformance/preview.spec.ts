import { ensureBrowser } from "../../scripts/lib/browser.mjs";
import { startPreview } from "../../src/preview/server/preview.js";
import { readFormXml } from "../../src/solution/forms/form-xml.js";
import { useScratchProject } from "../support/scratch-project.js";
import { launchBrowser, visit } from "../preview/driver.js";
import { dataPath, readText } from "./real-data.js";

const TABLES = {
  "account-main.xml": "account",
  "engagementopportunity-main-big.xml": "msnfp_engagementopportunity",
  "participation-quickcreate.xml": "msnfp_participation",
};

describe("the preview, with real forms and metadata,", () => {
  const project = useScratchProject();
  let browser, preview, user;

  beforeAll(async () => {
    ensureBrowser();
    browser = await launchBrowser();
  });
  afterAll(() => browser.close());
  beforeEach(async () => {
    const forms = Object.entries(TABLES).map(([file, table]) => ({ table, file: dataPath("forms", file) }));
    const metadata = dataPath("metadata", "entity-definitions-v9.0");
    project.configure({ forms, metadata, rows: "rows.json" }, { "rows.json": { account: [] } });
    preview = await startPreview({ port: 0 });
    user = await visit(browser, preview);
  });
  afterEach(() => Promise.all([user.page.close(), preview.stop()]));

  for (const [file, table] of Object.entries(TABLES)) {
    it(`draws every visible control of ${file}`, async () => {
      const { tabs, controls } = readFormXml(readText("forms", file));
      const visible = (parts) => parts.filter((part) => part.visible);
      const outsideTabs = controls.filter(({ place }) => place !== "body");
      const isComposite = ({ name }) => controls.some(({ partOf }) => partOf === name);
      await user.open({ table });

      for (const [index, tab] of visible(tabs).entries()) {
        await user.page.getByRole("tab").nth(index).click();
        const expected = visible([...outsideTabs, ...visible(tab.sections).flatMap((section) => section.controls)]);
        const drawn = await user.page
          .locator("[data-control]")
          .evaluateAll((all) => all.map((it) => it.dataset.control));
        expect(drawn)
          .withContext(tab.name)
          .toEqual(
            jasmine.arrayWithExactContents(expected.filter((control) => !isComposite(control)).map(({ name }) => name)),
          );
      }
      expect(await user.errors()).toEqual([]);
    });
  }

  it("saves an account with a parent", async () => {
    const begin = async (name) => {
      await user.open({ table: "account" });
      await user.page.locator("#control-name").fill(name);
      // The real metadata requires these two parts of the address.
      for (const part of ["line1", "country"]) await user.page.locator(`input[id$="_address1_${part}"]`).fill("x");
    };
    await begin("Kite Works");
    await user.press("Save");
    await begin("Kite Sails");
    await user.pick("Parent Account", "Kite Works");
    await user.press("Save");
    expect(user.org.rows("account").map((row) => row.parentaccountid?.name)).toEqual([undefined, "Kite Works"]);
  });
});
