/// <reference types="vite/client" />
import {
  createDataverse,
  type Dataverse,
  defineTable,
  type EntityDefinition,
  type TableSpec,
} from "xrm-formwright/testing";
import rows from "../rows.json";

// A table's file holds either a short definition or what `formwright pull` has saved.
const files = import.meta.glob<TableSpec | EntityDefinition>(["../metadata/*.json", "!**/*.snapshot.json"], {
  eager: true,
  import: "default",
});
const metadata = Object.entries(files).map(([path, table]) =>
  "LogicalName" in table ? table : defineTable(path.slice("../metadata/".length, -".json".length), table),
);

/** A new organisation in memory, with the project's tables and sample rows. */
export function createOrganisation(): Dataverse {
  return createDataverse({ metadata, rows });
}
