import { account, accountFetch, id, rows, sampleOrg } from "./sample-org.js";

const CRM = "Microsoft.Dynamics.CRM.";
const condition = (column, operator, ...values) =>
  `<condition attribute="${column}" operator="${operator}">${values.map((value) => `<value>${value}</value>`).join("")}</condition>`;

/** The numbers of the accounts that match. */
async function matching({ values }, filter) {
  const path = filter.startsWith("<")
    ? accountFetch(`<filter>${filter}</filter>`)
    : `accounts?$filter=${encodeURIComponent(filter)}`;
  return (await values(path, "accountid")).map((each) => Number(each.slice(-2)));
}

function agree(options, cases) {
  for (const [odata, fetchXml, expected] of cases) {
    it(`${odata} gives [${expected}]`, async () => {
      const sample = sampleOrg(options);
      expect(await matching(sample, odata))
        .withContext("OData")
        .toEqual(expected);
      if (fetchXml)
        expect(await matching(sample, fetchXml))
          .withContext("FetchXML")
          .toEqual(expected);
    });
  }
}

describe("createDataverse, filters in OData and FetchXML", () => {
  const contacts = (type, content = "") =>
    `<link-entity name="contact" from="parentcustomerid" to="accountid" link-type="${type}"><filter>${content}</filter></link-entity>`;

  agree({}, [
    ["name eq 'KITE'", condition("name", "eq", "KITE"), [1]],
    ["fax ne '1'", condition("fax", "ne", 1), [2, 3]],
    ["not (fax eq '1')", condition("fax", "neq", 1), [2, 3]],
    ["fax eq null", condition("fax", "null"), [3]],
    ["not (fax eq null)", condition("fax", "not-null"), [1, 2]],
    ["revenue gt 20", condition("revenue", "gt", 20), [1]],
    ["20 ge revenue", condition("revenue", "le", 20), [2]],
    ["not (revenue gt 20)", undefined, [2]],
    ["name lt 'b'", condition("name", "lt", "b"), [3]],
    ["creditonhold eq true", condition("creditonhold", "eq", 1), [2]],
    ["not creditonhold", condition("creditonhold", "eq", "false"), [1, 3]],
    [
      `_parentaccountid_value eq ${id(1).toUpperCase()}`,
      condition("parentaccountid", "eq", `{${id(1).toUpperCase()}}`),
      [2],
    ],
    [`accountid eq '${id(2)}'`, condition("accountid", "eq", id(2)), [2]],
    ["revenue gt numberofemployees", '<condition attribute="revenue" operator="gt" valueof="numberofemployees"/>', [1]],
    ["fax eq '1' or fax eq '2' and revenue gt 100", undefined, [1]],
    [
      "fax eq '1' or fax eq '2'",
      `<filter type="or">${condition("fax", "eq", 1)}<filter/>${condition("fax", "eq", 2)}</filter>`,
      [1, 2],
    ],
    ["not (fax eq '1' or fax eq '2')", undefined, [3]],
    ["not (fax ne '1' and fax ne '2')", undefined, [1, 2]],
    ["contains(name,'r&d')", condition("name", "like", "%r&amp;d%"), [2]],
    ["contains(name,'%')", condition("name", "like", "%"), [1, 2, 3]],
    ["contains(name,'[%]')", condition("name", "like", "%[%]%"), [2]],
    ["contains(name,'[_][[]x]')", condition("name", "like", "%[_][[]x]%"), [3]],
    ["startswith(name,'k_t')", condition("name", "begins-with", "k_t"), [1]],
    ["startswith(name,'[a-k]')", condition("name", "like", "[a-k]%"), [1, 3]],
    ["endswith(name,'[^e]')", condition("name", "ends-with", "[^e]"), [2, 3]],
    ["not contains(fax,'1')", condition("fax", "not-like", "%1%"), [2]],
    ["startswith(fax,'1') eq false", condition("fax", "not-begin-with", 1), [2]],
    [`${CRM}In(PropertyName='industrycode',PropertyValues=["2","5"])`, condition("industrycode", "in", 2, 5), [2]],
    [
      `${CRM}In(PropertyName='parentaccountid',PropertyValues=['${id(2)}'])`,
      condition("parentaccountid", "in", id(2)),
      [3],
    ],
    [`${CRM}NotIn(PropertyName='fax',PropertyValues=["1"])`, condition("fax", "not-in", 1), [2]],
    [`${CRM}Between(PropertyName='revenue',PropertyValues=["20","21"])`, condition("revenue", "between", 20, 21), [2]],
    [
      `${CRM}NotBetween(PropertyName='revenue',PropertyValues=["20","21"])`,
      condition("revenue", "not-between", 20, 21),
      [1],
    ],
    [
      `${CRM}ContainValues(PropertyName='fab_colours',PropertyValues=["7","8"])`,
      condition("fab_colours", "contain-values", 7, 8),
      [1],
    ],
    [
      `${CRM}DoesNotContainValues(PropertyName='fab_colours',PropertyValues=["7"])`,
      condition("fab_colours", "not-contain-values", 7),
      [2],
    ],
    [`${CRM}Under(PropertyName='accountid',PropertyValue='${id(1)}')`, condition("accountid", "under", id(1)), [2, 3]],
    [
      `${CRM}AboveOrEqual(PropertyName='accountid',PropertyValue='${id(2)}')`,
      condition("accountid", "eq-or-above", id(2)),
      [1, 2],
    ],
    ["parentaccountid/primarycontactid/lastname eq 'Ito'", undefined, [2]],
    ["parentaccountid/name eq 'Kite'", condition("parentaccountidname", "eq", "Kite"), [2]],
    ["primarycontactid ne null", undefined, [1]],
    ["contact_customer_accounts/any()", contacts("any"), [1, 2]],
    [
      "not contact_customer_accounts/any(c:c/lastname eq 'O''Neil')",
      contacts("not any", condition("lastname", "eq", "O'Neil")),
      [2, 3],
    ],
    ["contact_customer_accounts/all(c:c/jobtitle eq 'Buyer')", undefined, [2, 3]],
    [
      "contact_customer_accounts/any() and contact_customer_accounts/all(c:c/lastname ne 'Ito')",
      contacts("all", condition("lastname", "eq", "Ito")),
      [2],
    ],
    [
      "account_parent_account/any(a:a/contact_customer_accounts/any(c:c/lastname eq 'Berg' and fax eq '1'))",
      undefined,
      [1],
    ],
  ]);

  describe("with the other assumptions about empty columns", () => {
    agree({ assume: { notEqualKeepsNull: false, negatedOperatorsKeepNull: true } }, [
      ["fax ne '1'", condition("fax", "ne", 1), [2]],
      ["not contains(fax,'1')", condition("fax", "not-like", "%1%"), [2, 3]],
    ]);
  });

  describe("about the caller", () => {
    const owned = [{ accountid: id(1) }, { accountid: id(2), ownerid: { entityType: "team", id: id(31) } }];
    agree({ rows: { account: owned }, user: { teams: [id(31)] } }, [
      [`${CRM}EqualUserId(PropertyName='ownerid')`, condition("ownerid", "eq-userid"), [1]],
      [`${CRM}NotEqualUserId(PropertyName='ownerid')`, condition("ownerid", "ne-userid"), [2]],
      [`${CRM}EqualUserTeams(PropertyName='ownerid')`, condition("ownerid", "eq-userteams"), [2]],
      [`${CRM}EqualUserOrUserTeams(PropertyName='ownerid')`, condition("ownerid", "eq-useroruserteams"), [1, 2]],
      [`createdby/${CRM}EqualBusinessId(PropertyName='businessunitid')`, undefined, [1, 2]],
      [`createdby/${CRM}NotEqualBusinessId(PropertyName='businessunitid')`, undefined, []],
    ]);
  });

  describe("about dates, for a user ten hours east of UTC on Monday 31 March 2031 at 08:00", () => {
    const visits = [
      "2031-03-30T14:00Z",
      "2031-03-30T13:59Z",
      "2031-03-31T14:00Z",
      "2031-02-27T14:00Z",
      "2030-12-31T13:00Z",
    ];
    const dated = visits.map((fab_visited, index) => ({
      accountid: id(index + 1),
      fab_visited,
      fab_founded: index ? null : "2031-03-31",
    }));
    const named = (name, operator, expected, value = undefined, column = "fab_visited") => [
      `${CRM}${name}(PropertyName='${column}'${value === undefined ? "" : `,PropertyValue=${typeof value === "string" ? `'${value}'` : value}`})`,
      condition(column, operator, ...(value === undefined ? [] : [value])),
      expected,
    ];
    agree({ rows: { account: dated }, now: "2031-03-30T22:00:00Z", user: { utcOffset: 600 } }, [
      named("Today", "today", [1]),
      named("Yesterday", "yesterday", [2]),
      named("Tomorrow", "tomorrow", [3]),
      named("Last7Days", "last-seven-days", [1, 2]),
      named("ThisWeek", "this-week", [1, 2, 3]),
      named("LastMonth", "last-month", [4]),
      named("NextMonth", "next-month", [3]),
      named("LastYear", "last-year", [5]),
      named("ThisFiscalPeriod", "this-fiscal-period", [1, 2, 4]),
      named("InFiscalPeriod", "in-fiscal-period", [5], 4),
      named("InFiscalYear", "in-fiscal-year", [5], 2030),
      named("LastXHours", "last-x-hours", [1], 8),
      named("LastXMonths", "last-x-months", [1, 2, 4], 1),
      named("NextXDays", "next-x-days", [3], 1),
      named("NextXDays", "next-x-days", [1], 1, "fab_founded"),
      named("OlderThanXMonths", "olderthan-x-months", [5], 1),
      named("On", "on", [2], "2031-03-30"),
      named("OnOrAfter", "on-or-after", [1, 3], "2031-03-31"),
      named("OnOrBefore", "on-or-before", [4, 5], "2031-02-28"),
      [
        `${CRM}InOrAfterFiscalPeriodAndYear(PropertyName='fab_visited',PropertyValue1=2,PropertyValue2=2031)`,
        condition("fab_visited", "in-or-after-fiscal-period-and-year", 2, 2031),
        [3],
      ],
      ["fab_visited ge 2031-03-31T00:00:00+10:00", condition("fab_visited", "ge", "2031-03-31"), [1, 3]],
      ["fab_visited ge 2031-03-31", undefined, [3]],
      ["fab_founded eq 2031-03-31", condition("fab_founded", "eq", "2031-03-31"), [1]],
    ]);
  });

  it("takes parameter aliases, and an unset one as null", async () => {
    const { values } = sampleOrg();
    expect(await values("accounts?$filter=name eq @n or fax eq @unset&@n='Kite'", "accountid")).toEqual([id(1), id(3)]);
  });

  it("reads a raw plus as a space", async () => {
    const { values } = sampleOrg({ rows: { account: [{ name: "a+b" }, { name: "a b" }] } });
    expect(await values("accounts?$filter=name eq 'a+b'", "name")).toEqual(["a b"]);
    expect(await values("accounts?$filter=name eq 'a%2Bb'", "name")).toEqual(["a+b"]);
  });

  it("sees a change to a column that it has filtered on before", async () => {
    const sample = sampleOrg({ rows });
    const filter = `_parentaccountid_value eq ${account(1).id}`;
    await matching(sample, filter);
    await sample.send("PATCH", `accounts(${id(3)})`, { "parentaccountid@odata.bind": `/accounts(${id(1)})` });
    await sample.send("PATCH", `accounts(${id(2)})`, { parentaccountid: null });
    expect(await matching(sample, filter)).toEqual([3]);
  });

  for (const [filter, message] of [
    ["nosuch eq 1", "Could not find a property named 'nosuch'"],
    ["Name eq 'x'", "Could not find a property named 'Name'"],
    [`primarycontactid eq ${id(11)}`, "navigation property"],
    [`_primarycontactid_value eq {${id(11)}}`, "character '{' is not valid"],
    ["name eq 5", "incompatible types"],
    ["industrycode eq '1'", "incompatible types"],
    ["fab_visited gt 2031-02-30", "incompatible types"],
    ["name eq 'O'Neil'", "Syntax error"],
    ["name in ('a')", "Syntax error"],
    ["not name eq 'x'", "needs a property"],
    ["tolower(name) eq 'x'", "not supported"],
    ["contains(revenue,'1')", "not valid for 'revenue'"],
    ["In(PropertyName='fax',PropertyValues=[\"1\"])", "unknown function"],
    [`${CRM}In(PropertyName='industrycode',PropertyValues=[1])`, "Syntax error"],
    [`${CRM}In(PropertyName='fax',PropertyValues=[])`, "at least 1"],
    [`${CRM}LastXYears(PropertyName='createdon',PropertyValue=999999)`, "out of range"],
    [`${CRM}InFiscalPeriod(PropertyName='createdon',PropertyValue='x')`, "whole number"],
    [`not ${CRM}Today(PropertyName='createdon')`, "Not operator"],
    ["parentaccountid/contact_customer_accounts/any()", "through a lookup"],
  ]) {
    it(`refuses ${filter}, even on an empty table`, async () => {
      const { status, json } = await sampleOrg({ rows: {} }).get(`accounts?$filter=${encodeURIComponent(filter)}`);
      expect(status).toBe(400);
      expect(json.error.message).toContain(message);
    });
  }
});
