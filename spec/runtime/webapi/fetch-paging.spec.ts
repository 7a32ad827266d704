import { createClient, fetchXml, fetchXmlPages } from "xrm-formwright";
import { guid, setUp } from "../../support/organisation.js";

describe("FetchXML that gives a row several times", () => {
  const account = [1, 2, 3].map((number) => ({ accountid: guid(number), name: `A${number}` }));
  const contact = account.flatMap(({ accountid: id, name }) =>
    [4, 3, 2, 1].map((number) => ({
      lastname: `${name}-${number}`,
      fax: "1",
      parentcustomerid: { entityType: "account", id },
    })),
  );
  const open = () => setUp({ rows: { account, contact, fab_depot: [] } });
  const link = (content = "", alias = "c") =>
    `<link-entity name="contact" from="parentcustomerid" to="accountid" alias="${alias}"><attribute name="lastname"/>${content}</link-entity>`;
  const query = (content, attributes = 'count="5"') =>
    `<fetch ${attributes}><entity name="account"><attribute name="accountid"/>${content}</entity></fetch>`;
  const names = (rows) => rows.map((row) => row["c.lastname"]).sort();
  const all = contact.map(({ lastname }) => lastname).sort();

  for (const [name, xml] of Object.entries({
    "a join": query(link()),
    "an ordered join": query(`<order attribute="name" descending="true"/>${link()}`),
    "a join ordered by a linked column that ties": query(link('<order attribute="fax"/>')),
    "a distinct join": query(link(), 'count="5" distinct="true"'),
    "pages of one": query(link(), 'count="1"'),
  })) {
    it(`gives each row of ${name} once`, async () => expect(names(await fetchXml(open().api, xml))).toEqual(all));
  }

  it("gives every pair of two joins, and a row for each match of a link without content", async () => {
    const rows = await fetchXml(open().api, query(link() + link("", "d"), 'count="7"'));
    expect([rows.length, new Set(rows.map((row) => row["c.lastname"] + row["d.lastname"])).size]).toEqual([48, 48]);
    const bare = '<link-entity name="contact" from="parentcustomerid" to="accountid"/>';
    expect((await fetchXml(open().api, query(bare))).length).toBe(12);
  });

  it("orders by every id, so that no two rows tie", async () => {
    const { api, lastPath } = open();
    await fetchXml(api, query(link()));
    expect(lastPath()).toContain('<order attribute="contactid"/></link-entity><order attribute="accountid"/></entity>');
  });

  it("is sent as it is if it fits a page, and by cookie if its links find one row", async () => {
    const { api, sent, lastPath } = open();
    await fetchXml(api, query(link(), ""));
    expect([sent().length, lastPath()]).toEqual([1, `accounts?fetchXml=${query(link(), "")}`]);
    const parent = '<link-entity name="account" from="accountid" to="parentcustomerid"/>';
    await fetchXml(api, `<fetch count="5"><entity name="contact">${parent}</entity></fetch>`);
    expect(lastPath()).toContain("paging-cookie");
  });

  it("is refused with the remedy where its order cannot be completed", async () => {
    const xml = query(link() + link('<order attribute="fax"/>', "d"));
    await expectAsync(fetchXml(open().api, xml)).toBeRejectedWithError(/Add <order attribute="contactid"\/>/);
  });

  describe("while the loop writes", () => {
    const ACTIVE = '<filter><condition attribute="statecode" operator="eq" value="0"/></filter>';
    const contacts = (mode, attributes) =>
      `<fetch count="5" ${mode}="true"><entity name="contact"><attribute name="lastname" alias="name" ${attributes}/>${ACTIVE}</entity></fetch>`;

    for (const [name, xml] of Object.entries({
      "a join": query(link(ACTIVE)),
      "a distinct query": contacts("distinct", ""),
      "an aggregate": contacts("aggregate", 'groupby="true"'),
    })) {
      it(`gives each row of ${name} once, though the rows leave its filter`, async () => {
        const { api, org } = open();
        const ids = new Map(org.rows("contact").map((row) => [row.lastname, row.contactid]));
        const [found, writes] = [[], []];
        for await (const page of fetchXmlPages(api, xml)) {
          const names = page.map((row) => row["c.lastname"] ?? row.name);
          found.push(...names);
          writes.push(...names.map((name) => api.update("contact", ids.get(name) as string, { statecode: 1 })));
          await writes.at(-names.length);
        }
        await Promise.all(writes);
        expect(found.sort()).toEqual(all);
      });
    }

    it("reads no further ahead until then, and not at all once the loop has ended", async () => {
      const { api, sent } = open();
      const pages = fetchXmlPages(api, contacts("distinct", ""));
      await pages.next();
      await pages.return();
      await api.create("contact", {});
      expect(sent().length).toBe(2);
    });

    it("gives a page's failure to the loop, and not to the write", async () => {
      const { api, org } = open();
      const pages = fetchXmlPages(api, contacts("distinct", ""));
      await pages.next();
      org.failNext({ status: 403 }, 'page="3"');
      await api.create("contact", {});
      expect((await pages.next()).value).toHaveSize(5);
      await expectAsync(pages.next()).toBeRejectedWithError(/403/);
    });
  });

  /** A service that answers every query with these rows. */
  function answering(value, morerecords) {
    const { org } = open();
    const page = { value, "@Microsoft.Dynamics.CRM.morerecords": morerecords };
    const fetch = async (url, init) => (url.includes("fetchXml") ? Response.json(page) : org.fetch(url, init));
    return createClient({ url: org.url, fetch });
  }

  it("is refused with the remedy past 50,000 rows, and where distinct pages overlap", async () => {
    const api = answering([{ name: "A" }], true);
    await expectAsync(fetchXml(api, query(link(), ""))).toBeRejectedWithError(/Query the table on the many side/);
    await expectAsync(fetchXml(api, query("", 'distinct="true"'))).toBeRejectedWithError(/Give it an <order>/);
  });

  it("reads no linked column as null because the service spells it otherwise", async () => {
    const unnamed = link().replace(' alias="c"', "");
    const first = link().replace("alias", 'link-type="matchfirstrowusingcrossapply" alias');
    for (const [content, wire, key] of [
      [link(), "c_x002e_lastname", "c.lastname"],
      [unnamed, "contact2.lastname", "contact1.lastname"],
      [first, "LastName", "c.lastname"],
    ]) {
      const [row] = await fetchXml(answering([{ [wire]: "Ito" }], false), query(content));
      expect(row[key]).withContext(wire).toBe("Ito");
    }
    const parties = '<fetch><entity name="email"><attribute name="to"/></entity></fetch>';
    await expectAsync(fetchXml(open().api, parties)).toBeRejectedWithError(/party list email.to. Use list/);
  });
});
