import { defineTable } from "../../../src/testing/index.js";
import { account, accountFetch, fetchPath, id, metadata, rows, sampleOrg } from "./sample-org.js";

describe("createDataverse, the rest of FetchXML", () => {
  const condition = (attributes) =>
    accountFetch(`<filter><condition attribute="name" operator="null" ${attributes}/></filter>`);
  const aggregate = (attributes) =>
    fetchPath(
      `<fetch aggregate="true"><entity name="account"><attribute name="revenue" alias="a" ${attributes}/></entity></fetch>`,
    );

  it("counts a row's children", async () => {
    const path = accountFetch('<attribute name="accountid" rowaggregate="CountChildren" alias="n"/>');
    expect(await sampleOrg().values(path, "n")).toEqual([1, 1, 0]);
  });

  it("searches the text that a quick find's lookups and choices show", async () => {
    const find = (column, text, flag = 1) =>
      accountFetch(
        `<attribute name="fax"/><filter isquickfindfields="${flag}"><condition attribute="${column}" operator="like" value="${text}%"/></filter>`,
      );
    const { values, get } = sampleOrg();
    expect(await values(find("industrycode", "App"), "fax")).toEqual(["2"]);
    expect(await values(find("primarycontactid", "Aiko"), "fax")).toEqual(["1"]);
    expect((await get(find("industrycode", "App", 0))).status).toBe(400);
  });

  it("keeps the order of linked rows when one of them is written", async () => {
    const { values, send } = sampleOrg();
    const path = accountFetch(
      '<link-entity name="contact" from="parentcustomerid" to="accountid"><attribute name="lastname" alias="l"/></link-entity>',
    );
    expect(await values(path, "l")).toEqual(["Ito", "O'Neil", "Berg"]);
    await send("PATCH", `contacts(${id(11)})`, { jobtitle: "Owner" });
    expect(await values(path, "l")).toEqual(["Ito", "O'Neil", "Berg"]);
  });

  it("keeps an alias beside all attributes, and ignores notes for designers", async () => {
    const notes =
      'version="1.0" mapping="logical" output-format="xml-platform" no-lock="true" utc-offset="" savedqueryid="1" xmlns:a="b"';
    const path = accountFetch('<all-attributes/><attribute name="fax" alias="f" addedby="x" groupby="false"/>', notes);
    expect(await sampleOrg().values(path, "f")).toEqual(["1", "2", undefined]);
  });

  it("says what it does not model", async () => {
    const { get } = sampleOrg();
    for (const path of [
      ...['utc-offset="60"', 'mapping="internal"', 'min-active-row-version="true"', 'output-format="xml-ado"'].map(
        (each) => accountFetch("", each),
      ),
      ...['column="name"', 'aggregate="count"', 'rowaggregate="countchildren"', 'alias="a"'].map(condition),
      ...['count="0"', 'page="0"', 'top="00"', 'dictinct="true"'].map((each) => accountFetch("", each)),
      condition('vaule="a"'),
      accountFetch('<order attribute="name" desc="true"/>'),
      accountFetch('<filter typ="or"/>'),
      accountFetch('<all-attributes but="fax"/>'),
      accountFetch('<link-entity name="contact" from="contactid" to="primarycontactid" linktype="outer"/>'),
      aggregate('aggregate="sum" distinct="true"'),
      accountFetch('<attribute name="fax" distinct="true"/>'),
      accountFetch('<link-entity name="contact"/>'),
      fetchPath('<fetch><entity name="account"/><order attribute="name"/></fetch>'),
    ]) {
      await expectAsync(get(path))
        .withContext(decodeURIComponent(path))
        .toBeRejectedWithError(/^not simulated/);
    }
  });

  it("refuses what makes no sense", async () => {
    const { get } = sampleOrg();
    for (const path of [
      accountFetch("", 'distinct="yes"'),
      accountFetch('<attribute name="createdon" dategrouping="year"/>'),
      accountFetch('<order attribute="name" alias="a"/>'),
      aggregate('groupby="true" dategrouping="year"'),
    ]) {
      expect((await get(path)).status)
        .withContext(decodeURIComponent(path))
        .toBe(400);
    }
  });

  it("takes a table by its type code, and not by its name", async () => {
    const { get } = sampleOrg({ rows: { email: [{ subject: "Hi" }] } });
    const ofType = (value) =>
      get(
        fetchPath(
          `<fetch><entity name="email"><filter><condition attribute="activitytypecode" operator="eq" value="${value}"/></filter></entity></fetch>`,
          "emails",
        ),
      );
    expect([(await ofType(4202)).json.value.length, (await ofType(4212)).json.value.length]).toEqual([1, 0]);
    expect((await ofType("email")).outcome).toBe("400 0x80040203");
    await expectAsync(ofType(10042)).toBeRejectedWithError(/^not simulated: the type code 10042/);
  });
});

describe("createDataverse, tables that the platform fills", () => {
  it("lists every activity in activitypointer, which cannot be written", async () => {
    const email = [{ activityid: id(31), subject: "Hi", regardingobjectid: account(1) }];
    const { send, values } = sampleOrg({
      metadata: [...metadata, defineTable("task", { activity: true })],
      rows: { ...rows, email },
    });
    await send("POST", "tasks", { activityid: id(32), subject: "Call" });
    expect(await values("activitypointers", "activitytypecode")).toEqual(["email", "task"]);
    expect(await values(`accounts(${id(1)})/Account_ActivityPointers`, "subject")).toEqual(["Hi"]);
    await send("PATCH", `tasks(${id(32)})`, { subject: "Ring" });
    await send("DELETE", `emails(${id(31)})`);
    expect(await values("activitypointers", "subject")).toEqual(["Ring"]);
    expect((await send("DELETE", `activitypointers(${id(32)})`)).outcome).toBe("400 0x80040800");
  });

  it("does not pass off the others as empty, unless the test says that they are", async () => {
    const withTable = [...metadata, defineTable("customeraddress")];
    for (const { get } of [sampleOrg(), sampleOrg({ metadata: withTable })]) {
      for (const path of ["", `(${id(1)})`, `(${id(1)})/name`]) {
        await expectAsync(get(`customeraddresses${path}`)).toBeRejectedWithError(/^not simulated: .* customeraddress/);
      }
    }
    expect(
      (await sampleOrg({ metadata: withTable, rows: { customeraddress: [] } }).get("customeraddresses")).json.value,
    ).toEqual([]);
  });

  it("does not say that a row of theirs is missing, or make it up in an upsert", async () => {
    const withTable = [defineTable("usersettings", { entitySet: "usersettingscollection" })];
    const path = `usersettingscollection(${id(1)})`;
    for (const [method, body] of [["GET"], ["PATCH", {}], ["DELETE"]]) {
      const reply = sampleOrg({ metadata: withTable, rows: {} }).send(method, path, body);
      await expectAsync(reply).toBeRejectedWithError(/^not simulated: .* usersettings/);
    }
    expect((await sampleOrg({ metadata: withTable, rows: { usersettings: [] } }).get(path)).status).toBe(404);
  });

  it("does not deny that there are pointers and parties when no activity table is defined", async () => {
    const { get } = sampleOrg({ metadata: [defineTable("account")], rows: {} });
    const linked = accountFetch('<link-entity name="activitypointer" from="regardingobjectid" to="accountid"/>');
    for (const path of ["activitypointers", `activitypointers(${id(1)})`, "activityparties", linked]) {
      await expectAsync(get(path)).toBeRejectedWithError(/^not simulated: activity\w+ without an activity table/);
    }
  });
});

describe("createDataverse, the service's own ways", () => {
  it("takes a sloppy URL", async () => {
    const { org, get } = sampleOrg();
    const path =
      "//api/data/V8.1/accounts? $select = name, fax& $top= 1&$expand=primarycontactid($select = lastname;)&";
    expect((await get(org.url + path)).json.value[0].primarycontactid.lastname).toBe("Ito");
  });

  it("refuses a key that holds #", async () => {
    expect((await sampleOrg().get("accounts(accountnumber='K%237')")).status).toBe(400);
  });

  it("can leave a nested collection of one row empty", async () => {
    const { get } = sampleOrg({ assume: { rowUrlFillsNestedCollections: false } });
    const { json } = await get(
      `contacts(${id(11)})?$expand=parentcustomerid_account($expand=contact_customer_accounts)`,
    );
    expect(json.parentcustomerid_account.contact_customer_accounts).toEqual([]);
  });

  it("names an elastic row by its partition, and does not roll it back", async () => {
    const { org, root, send } = sampleOrg({ metadata: [defineTable("fab_reading", { elastic: true })], rows: {} });
    const { headers } = await send("POST", "fab_readings", { fab_readingid: id(1), partitionid: "m-7" });
    expect(headers.get("OData-EntityId")).toBe(`${root}/fab_readings(fab_readingid=${id(1)},partitionid='m-7')`);
    const part = (number) =>
      `--c\r\nContent-Type: application/http\r\nContent-Transfer-Encoding: binary\r\nContent-ID: ${number}\r\n\r\n` +
      `POST ${root}/fab_readings HTTP/1.1\r\nContent-Type: application/json\r\n\r\n{"fab_readingid":"${id(number)}"}\r\n`;
    const body = `--b\r\nContent-Type: multipart/mixed; boundary=c\r\n\r\n${part(2)}${part(1)}--c--\r\n--b--\r\n`;
    const { status } = await send("POST", "$batch", body, { "Content-Type": "multipart/mixed; boundary=b" });
    expect([status, org.rows("fab_reading").length]).toEqual([412, 2]);
  });
});
