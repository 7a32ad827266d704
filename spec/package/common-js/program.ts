// `npm run check:package` compiles this to CommonJS with tsc, and runs it.
import { createClient } from "xrm-formwright";
import { CrmWebApiLib } from "xrm-formwright/classic";
import { openProject } from "xrm-formwright/project";
import { createDataverse } from "xrm-formwright/testing";

async function main(): Promise<void> {
  const { metadata } = await openProject();
  const org = createDataverse({ metadata });
  await createClient({ url: org.url, fetch: org.fetch }).create("account", { name: "Kite Works" });
  if (org.rows("account").length !== 1) throw new Error("The row was not stored.");
  if (typeof CrmWebApiLib.EntityReference !== "function") throw new Error("The classic entry is empty.");
}

void main();
