import { readFileSync } from "node:fs";
import { createDataverse, createForm } from "xrm-formwright/testing";
import { dataPath, listFiles, readEntityDefinitions, readText } from "./real-data.js";

const open = (file, options) =>
  createForm({ table: "account", formXml: readFileSync(dataPath("forms", file)), ...options });
const names = (collection) => collection.get().map((item) => item.getName());

describe("Every real form", () => {
  for (const file of listFiles("forms", ".xml")) {
    const text = readText("forms", file);
    const matches = (pattern) => [...text.matchAll(pattern)].map(([, value]) => value);

    it(`loads and saves, with all that its file holds: ${file}`, async () => {
      const form = open(file);
      await form.load(() => {});
      const { ui, data } = form.formContext;
      expect(new Set(names(ui.controls)).size).toBe(matches(/<control /g).length);
      expect(ui.tabs.getLength()).toBe(matches(/<tab[ >]/g).length);
      expect(ui.tabs.get().flatMap((tab) => tab.sections.get())).toHaveSize(matches(/<section /g).length);
      expect(new Set(names(data.entity.attributes))).toEqual(new Set(matches(/datafieldname="([^"]+)"/g)));
      expect((await form.save()).saved).toBeTrue();
    });

    it(`knows the type of each column without metadata: ${file}`, () => {
      const attributes = open(file).formContext.getAttribute((attribute) => attribute.controls.getLength() > 0);
      for (const attribute of attributes)
        expect(attribute.getAttributeType).withContext(attribute.getName()).not.toThrow();
    });
  }
});

describe("The real quick create form", () => {
  it("calls one window-prefixed function for OnLoad and for a lookup's OnChange", async () => {
    const OnLoad = jasmine.createSpy();
    const form = open("participation-quickcreate.xml", { scripts: { ParticipationForm: { OnLoad } } });
    await form.load();
    await form.change("msnfp_engagementopportunityid", { entityType: "msnfp_engagementopportunity", id: "1" });
    expect(OnLoad.calls.allArgs().map(([context]) => context.getEventSource())).toEqual([
      form.formContext.ui,
      form.attribute("msnfp_engagementopportunityid"),
    ]);
  });
});

describe("Over real metadata", () => {
  const metadata = readEntityDefinitions();

  it("the account form has repeated header controls and a quick view, and searches and saves", async () => {
    const org = createDataverse({ metadata, rows: { contact: [{ firstname: "Kim", lastname: "Ito" }] } });
    const form = open("account-main.xml", { org });
    await form.load();
    expect(names(form.attribute("ownerid").controls)).toEqual(["header_ownerid", "header_ownerid1"]);
    const types = form.attribute("primarycontactid").controls.get();
    expect(types.map((control) => control.getControlType())).toEqual(["lookup", "quickform"]);

    expect((await form.save()).reason).toBe("required");
    await form.change("name", "Fabrikam");
    await form.pick("primarycontactid", "Kim Ito");
    expect((await form.save()).saved).toBeTrue();
    expect(org.rows("account")[0].primarycontactid.name).toBe("Kim Ito");
  });

  it("every writable lookup is saved and cleared, for each target", async () => {
    const id = "0a1b2c3d-0000-4000-8000-000000000001";
    const rows = Object.fromEntries(metadata.map((table) => [table.LogicalName, [{ [table.PrimaryIdAttribute]: id }]]));
    const isWritable = (column) => column.IsValidForCreate && column.IsValidForUpdate && !column.AttributeOf;
    let count = 0;
    for (const { LogicalName: table, Attributes } of metadata) {
      const org = createDataverse({ metadata, rows });
      for (const { LogicalName: name, Targets = [], AttributeType } of Attributes.filter(isWritable)) {
        for (const entityType of Targets.filter((target) => target in rows)) {
          const form = createForm({ org, table, columns: [{ name, required: false }] });
          const saveAs = async (value) => {
            await form.change(name, value);
            const { message } = await form.save();
            return message ?? form.attribute(name).getValue()?.[0].entityType;
          };
          const context = `${table}.${name} to ${entityType}`;
          expect(await saveAs({ entityType, id }))
            .withContext(context)
            .toBe(entityType);
          if (AttributeType !== "Owner")
            expect(await saveAs(null))
              .withContext(context)
              .toBeUndefined();
          count++;
        }
      }
    }
    expect(count).toBeGreaterThan(100);
  });
});
