import { defineTable } from "xrm-formwright/testing";

const job = (stageid) =>
  defineTable("fab_job", {
    columns: {
      fab_size: "integer",
      fab_photo: "image",
      fab_accountid: { type: "lookup", target: "account" },
      primaryentity: "entityname",
      stageid,
    },
  });
const managed = { LogicalName: "iscustomizable", AttributeType: "ManagedProperty" };

/** `metadata-cache.json` is the `sessionStorage` that release 0.1 left after it had worked with these tables. */
export const cachedTables = [
  { ...job({ type: "lookup", target: "processstage" }), Attributes: [...job("guid").Attributes, managed] },
  defineTable("fab_reading", { elastic: true }),
  defineTable("processstage"),
  defineTable("account"),
];
