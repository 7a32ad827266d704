import { fetchXml, resolveFetchFilter, toFetchFilter } from "xrm-formwright";
import { braced, ito, kite, north, oneil, sales, setUp } from "../../support/organisation.js";

describe("where", () => {
  const CRM = "Microsoft.Dynamics.CRM";
  const cases = [
    [{ lastname: "O'Neil" }, "lastname eq 'O''Neil'", ["O'Neil"]],
    [{ numberofchildren: null }, "numberofchildren eq null", ["Ito"]],
    [{ fax: "" }, "fax eq null", ["Ito", "O'Neil"]],
    [{ numberofchildren: { ne: 3 } }, "numberofchildren ne 3 or numberofchildren eq null", ["Ito"]],
    [{ numberofchildren: { between: [1, 3] } }, "numberofchildren ge 1 and numberofchildren le 3", ["O'Neil"]],
    [{ not: { numberofchildren: { gt: 2 } } }, "numberofchildren le 2 or numberofchildren eq null", ["Ito"]],
    [{ parentcustomerid: kite }, `_parentcustomerid_value eq ${kite.id}`, ["Ito"]],
    [{ parentcustomerid: [{ ...kite, id: braced(kite.id) }] }, `_parentcustomerid_value eq ${kite.id}`, ["Ito"]],
    [{ contactid: braced(ito.id) }, `contactid eq ${ito.id}`, ["Ito"]],
    [
      { lastname: { in: ["Ito", 'a"b'] } },
      `${CRM}.In(PropertyName='lastname',PropertyValues=["Ito","a\\"b"])`,
      ["Ito"],
    ],
    [{ lastname: { in: [] } }, "contactid eq null", []],
    [{ or: [] }, "contactid eq null", []],
    [{ lastname: { startsWith: "O'" } }, "startswith(lastname,'O''')", ["O'Neil"]],
    [{ lastname: { contains: "%_[" } }, "contains(lastname,'[%][_][[]')", []],
    [{ createdon: { lastXDays: 2 } }, `${CRM}.LastXDays(PropertyName='createdon',PropertyValue=2)`, ["Ito", "O'Neil"]],
    [{ createdon: { yesterday: true } }, `${CRM}.Yesterday(PropertyName='createdon')`, []],
    [{ ownerid: { equalUserId: true } }, `${CRM}.EqualUserId(PropertyName='ownerid')`, ["Ito", "O'Neil"]],
    [
      { statecode: 0, or: [{ fax: "1" }, { gendercode: 2 }] },
      "statecode eq 0 and (fax eq '1' or gendercode eq 2)",
      ["Ito"],
    ],
    [
      { fab_depotid: { where: { fab_row: 4 } } },
      "fab_DepotId/fab_depotid ne null and fab_DepotId/fab_row eq 4",
      ["O'Neil"],
    ],
    [
      { contact_contacts: { some: { numberofchildren: 3 } } },
      "contact_contacts/any(r0:r0/numberofchildren eq 3)",
      ["Ito"],
    ],
    [{ contact_contacts: { none: {} } }, "not contact_contacts/any()", ["O'Neil"]],
  ];
  for (const [where, odata, names] of cases) {
    it(`${JSON.stringify(where)} is ${odata}, and finds the same rows as FetchXML`, async () => {
      const { api, lastPath } = setUp();
      const rows = await api.list("contact", { select: ["lastname"], where });
      expect(lastPath()).toBe(`contacts?$select=lastname&$filter=${odata}`);
      expect(rows.map((row) => row.lastname).sort()).toEqual(names);

      const filter = await resolveFetchFilter(api, "contact", where);
      const fetched = await fetchXml(
        api,
        `<fetch><entity name="contact"><attribute name="lastname"/>${filter}</entity></fetch>`,
      );
      expect(fetched.map((row) => row.lastname).sort()).toEqual(names);
    });
  }

  it("takes a raw filter, alone or as an operand", async () => {
    const { api, lastPath } = setUp();
    expect(await api.list("contact", { select: [], where: "lastname eq 'R&D #1+'" })).toEqual([]);
    const where = { and: ["fax eq '1' or numberofchildren eq 3"], statecode: 0 };
    expect(await api.list("contact", { select: [], where })).toEqual([{ contactid: oneil.id }]);
    expect(lastPath()).toContain("(fax eq '1' or numberofchildren eq 3) and statecode eq 0");
  });

  it("compiles every date and user function to an operator that the service knows, in both dialects", async () => {
    // A clock that ran on between the two queries could move the rows out of "next".
    const { api } = setUp({ org: { now: new Date() } });
    const names = (...lists) => lists.reduce((all, list) => all.flatMap((start) => list.map((end) => start + end)));
    const plain = [
      "today",
      "tomorrow",
      "last7Days",
      "next7Days",
      ...names(["last", "this", "next"], ["Week", "Month", "Year"]),
    ];
    const counted = [
      "olderThanXMinutes",
      ...names(["lastX", "nextX", "olderThanX"], ["Hours", "Days", "Weeks", "Months", "Years"]),
    ];
    const wheres = [
      ...plain.map((name) => ({ createdon: { [name]: true } })),
      ...counted.map((name) => ({ createdon: { [name]: 1 } })),
      ...["on", "onOrAfter", "onOrBefore"].map((name) => ({ createdon: { [name]: new Date() } })),
      ...["equalUserId", "equalUserTeams", "equalUserOrUserTeams"].map((name) => ({ ownerid: { [name]: true } })),
      { not: { ownerid: { equalUserId: true } } },
    ];
    for (const where of wheres) {
      const fetched = await fetchXml(api, `<fetch><entity name="contact">${toFetchFilter(where)}</entity></fetch>`);
      expect(fetched.length)
        .withContext(JSON.stringify(where))
        .toBe((await api.list("contact", { where })).length);
    }
  });

  const refusals = [
    [{ fax: undefined }, /fax is undefined/],
    [{ or: [{ fax: { eq: undefined } }] }, /fax: "eq" is undefined/],
    [{ fax: { in: [undefined] } }, /fax cannot be compared/],
    [{ and: [undefined] }, /A where is an object/],
    [{ fax: {} }, /fax has no operator/],
    [{ fax: { like: "a" } }, /"like" is not an operator/],
    [{ fax: ["a", "b"] }, /fax cannot be compared/],
    [{ numberofchildren: "1 or true" }, /numberofchildren cannot be compared/],
    [{ numberofchildren: NaN }, /cannot be compared/],
    [{ numberofchildren: { gt: null } }, /cannot be compared/],
    [{ birthdate: "2031-01-01 or true" }, /cannot be compared/],
    [{ birthdate: new Date(NaN) }, /the date is invalid/],
    [{ parentcustomerid: "x or true" }, /is not a GUID/],
    [{ fab_depotid: sales }, /contact.fab_depotid cannot point at "team". Its targets are fab_depot/],
    [{ parentcustomerid: { where: {} } }, /needs a table. Its targets are account, contact/],
    [{ not: { createdon: { today: true } } }, /cannot be negated/],
    [{ lastnam: "Ito" }, /contact has no column "lastnam". Nearest: lastname/],
  ];
  for (const [where, message] of refusals) {
    it(`refuses ${message} before sending`, async () => {
      const { api, sent } = setUp();
      await expectAsync(api.list("contact", { where })).toBeRejectedWithError(message);
      expect(sent()).toEqual([]);
    });
  }
});

describe("toFetchFilter", () => {
  const condition = (rest) => `<filter type="and"><condition ${rest}/></filter>`;

  it("keeps text as text", () => {
    expect(toFetchFilter({ name: `O'Brien & <Sons> "x"\n` })).toBe(
      condition('attribute="name" operator="eq" value="O&apos;Brien &amp; &lt;Sons&gt; &quot;x&quot;&#10;"'),
    );
    expect(toFetchFilter({ name: { endsWith: "100%" } })).toBe(
      condition('attribute="name" operator="like" value="%100[%]"'),
    );
  });

  it("takes a lookup as the form gives it, a yes/no and a date", () => {
    expect(toFetchFilter({ a: [{ ...north, id: braced(north.id) }] })).toContain(`value="${north.id}"`);
    expect(toFetchFilter({ a: true })).toContain('value="1"');
    expect(toFetchFilter({ a: new Date(0) })).toContain('value="1970-01-01T00:00:00.000Z"');
  });

  it("writes an empty in as a contradiction, and no conditions as an empty filter", () => {
    expect(toFetchFilter({ a: { in: [] } })).toBe(
      '<filter type="and"><condition attribute="a" operator="null"/><condition attribute="a" operator="not-null"/></filter>',
    );
    expect(toFetchFilter({})).toBe('<filter type="and"/>');
  });

  it("refuses what needs metadata or OData", () => {
    expect(() => toFetchFilter({ a: { where: {} } })).toThrowError(/Use resolveFetchFilter/);
    expect(() => toFetchFilter({ and: ["a eq 1"] })).toThrowError(/no FetchXML form/);
    expect(() => toFetchFilter({ a: undefined })).toThrowError(/a is undefined/);
  });
});
