import { readdirSync, readFileSync } from "node:fs";
import { schemaErrors } from "./xsd.js";

describe("the sample's", () => {
  for (const [folder, schema] of Object.entries({ forms: "FormXml.xsd", ribbons: "RibbonCore.xsd" })) {
    for (const file of readdirSync(`webresources/${folder}`)) {
      it(`${folder}/${file} is valid under ${schema}`, async () => {
        expect(await schemaErrors(readFileSync(`webresources/${folder}/${file}`, "utf8"), schema)).toEqual([]);
      });
    }
  }
});
