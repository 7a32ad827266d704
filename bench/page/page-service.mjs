import { expectSame } from "./check.mjs";
import { accountOf, contactId, createOrganisation, newContact, SERVICE_ROOT } from "./contacts.mjs";
import { encode, responseOf } from "./transport.mjs";

export const PAGE_ROWS = 5000;
const TEXTS = ["firstname", "lastname", "emailaddress1"];
export const SELECT = [...TEXTS, "preferredcontactmethodcode", "lastonholdtime", "parentcustomerid", "ownerid"];
export const WIRE_SELECT = SELECT.map((name) => (name.endsWith("id") ? `_${name}_value` : name));

const timeOf = (number) => Date.UTC(2024, 0, 1) + number * 60_000;

/** Each row, as a library's `view` must give it. */
export function expectRows(rows, view, subject) {
  expectSame(rows.length, PAGE_ROWS, `${subject}, the number of rows`);
  rows.forEach((row, number) => {
    const { accountid, name } = accountOf(number);
    const own = [contactId(number), `Last ${number}`, timeOf(number), number % 2 ? "Email" : "Any"];
    expectSame(view(row), [own, ["account", accountid, name]], `${subject}, row ${number}`);
  });
}

/** A full page with all annotations, as the test kit's service writes it. */
export async function recordPage() {
  const org = createOrganisation(
    Array.from({ length: PAGE_ROWS }, (_, number) => ({
      ...newContact(number),
      contactid: contactId(number),
      preferredcontactmethodcode: 1 + (number % 2),
      lastonholdtime: new Date(timeOf(number)),
    })),
  );
  const headers = { Prefer: 'odata.include-annotations="*"' };
  const response = await org.fetch(`${SERVICE_ROOT}contacts?$select=${WIRE_SELECT}&$orderby=lastonholdtime`, {
    headers,
  });
  return response.json();
}

/** Gives `page` as each of `count` pages. It keeps nothing of a request. */
export function pageService(page, count) {
  const bodies = Array.from({ length: count }, (_, number) => {
    const next = number + 1 < count ? `${SERVICE_ROOT}contacts?$skiptoken=${number + 1}` : undefined;
    return encode(JSON.stringify({ ...page, "@odata.nextLink": next }));
  });
  return ({ url }) =>
    responseOf(bodies[/skiptoken=(\d+)/.exec(url)?.[1] ?? 0], "application/json; odata.metadata=minimal");
}
