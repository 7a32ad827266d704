import { createClient } from "xrm-formwright";
import { expectSame } from "./check.mjs";
import { createOrganisation, newContact, ORG_URL, schema } from "./contacts.mjs";

/** Pages through the test kit's own contacts, and writes a row between pages, as a migration does. */
export function pagingBetweenWrites(count) {
  const org = createOrganisation(Array.from({ length: count }, (_, number) => newContact(number)));
  const api = createClient({ url: ORG_URL, schema, fetch: org.fetch });
  return {
    async run() {
      let read = 0;
      for await (const page of api.pages("contact", { select: ["lastname"], orderBy: "lastname", pageSize: 500 })) {
        read += page.length;
        await api.update("contact", page[0].contactid, { firstname: "Seen" });
      }
      return read;
    },
    check: (read) => expectSame(read, count, "The number of rows"),
  };
}
