// A script as a user would write it against the real tables and operations. Conformance compiles and runs it, and the
// benchmark times its type check.
import { associate, bulk, callAction, callFunction, createClient, transaction } from "xrm-formwright";
import { type ClientOptions, getFormatted, resolveFetchFilter } from "xrm-formwright";
import { QualifyLead, WhoAmI } from "./operations.js";
import { account, annotation, contact, email, lead, opportunity, systemuser } from "./tables.js";

export async function run(options: Pick<ClientOptions, "url" | "fetch">) {
  const api = createClient({
    ...options,
    schema: { account, annotation, contact, email, lead, opportunity, systemuser },
  });
  const { UserId } = await callFunction(api, WhoAmI);
  const user = { entityType: "systemuser", id: UserId } as const;

  const kite = await api.create("account", { name: "Kite Works", primarycontactid: { lastname: "Abe" } });
  const ito = await api.create("contact", { lastname: "Ito", parentcustomerid: kite, ownerid: user });
  await api.update("contact", ito.id, { numberofchildren: 3, birthdate: new Date(1990, 4, 17) });
  const mail = await api.create("email", { from: [user], to: [ito, "kim@example.org"], regardingobjectid: kite });
  const prospect = await api.create("lead", { lastname: "Kim" });
  await associate(api, kite, "accountleads_association", prospect);
  await transaction(api, (changes) => {
    const deal = changes.create("opportunity", { name: "Kites", customerid: kite, estimatedvalue: 900 });
    changes.create("annotation", { subject: "Call back", objectid: deal });
  });
  await bulk(
    api,
    ["Mori", "Sato"].map((lastname) => ({
      type: "create",
      table: "contact",
      data: { lastname, parentcustomerid: kite },
    })),
  );

  const parents = await api.list("contact", {
    select: ["lastname", "parentcustomerid"],
    where: { parentcustomerid: kite, or: [{ fax: { startsWith: "0" } }, { numberofchildren: { gt: 2 } }] },
    orderBy: "lastname desc",
  });
  const company = await api.get("account", kite.id, {
    select: ["name"],
    expand: {
      primarycontactid: { select: ["lastname"] },
      contact_customer_accounts: { select: ["lastname"], orderBy: "lastname" },
    },
  });
  const { to } = await api.get("email", mail.id, { select: ["to"] });
  const qualified = await callAction(
    api,
    QualifyLead,
    { CreateAccount: false, CreateContact: true, CreateOpportunity: false, Status: 3 },
    { boundTo: prospect },
  );

  return {
    parents: parents.map((row) => [row.lastname, getFormatted(row, "parentcustomerid")]),
    primaryContact: company.primarycontactid?.lastname,
    staff: company.contact_customer_accounts.map(({ lastname }) => lastname),
    recipients: to.map((party) => (typeof party === "string" ? party : party.entityType)),
    notes: (await api.count("annotation", { where: { subject: { contains: "back" } } })).count,
    qualified: qualified.value.map(({ entityType }) => entityType),
    filter: await resolveFetchFilter(api, "opportunity", { estimatedvalue: { gt: 500 } }),
  };
}
