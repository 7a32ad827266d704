import { handler, HARBOUR } from "../open/depots.js";
import { running, useCheckedSeeds } from "./seeded-project.js";

const filtering = (condition) => `var region = form.getControl("fab_regionid");
  region.addPreSearch(function () { region.addCustomFilter('<filter>${condition}</filter>'); });`;
const requesting = (path) => `var request = new XMLHttpRequest(); request.open("GET", "/api/data/v9.2/${path}", false);
  request.send();`;

/** `settings` stays undefined, since its table is another solution's. `use` runs in a later step. */
const lacking = (use) => `var settings;
  Xrm.WebApi.retrieveMultipleRecords("other_setting").then(function (all) { settings = all; }, function () {});
  form.getAttribute("fab_kind").addOnChange(function () { ${use} });`;

/** Each has one bug, what `check` says of it, and the line if that is not the first of its body. */
const ERRORS = {
  "a throw": { body: `throw new Error("Broken");`, says: /^New row, OnLoad: Broken\. Nothing catches it/ },
  "a thrown text": { body: `throw "Broken";`, says: /OnLoad: Broken/ },
  "an unhandled rejection": {
    body: `Promise.resolve().then(function () { undefined.length; });`,
    says: /Cannot read properties of undefined/,
  },
  "a throw in a timer": { body: `setTimeout(function () { nowhere(); }, 5000);`, says: /nowhere is not defined/ },
  "a control that is not on the form": {
    body: `form.getControl("fab_knd").setVisible(false);`,
    says: /fab_knd.*Did you mean "?fab_kind/,
  },
  "a section that is not on the form": {
    body: `form.ui.tabs.get("general").sections.get("gone").setVisible(false);`,
    says: /gone/,
  },
  "a lookup that is read after it is emptied": {
    event: "onchange fab_regionid",
    body: `form.getAttribute("fab_regionid").getValue()[0].id;`,
    says: /^New row, emptying fab_regionid: fab_regionid is empty.*Test its value for null first/,
  },
  "a slip behind one option": {
    event: "onchange fab_kind",
    body: `if (form.getAttribute("fab_kind").getValue() === 2) from.ui.close();`,
    says: /changing fab_kind to "Rail": ReferenceError: from is not defined/,
  },
  "a slip on a stored row": {
    body: `if (form.getAttribute("fab_name").getValue() === "Harbour") form.ui.setNotification("Hi");`,
    says: /^Stored row, OnLoad: .*setNotification is not a function/,
  },
  "a slip in OnSave": { event: "onsave", body: `context.getEventArgs().prevent();`, says: /saving.*not a function/ },
  "a slip for administrators": {
    body: `GetGlobalContext().userSettings.roles.forEach(function (role) { if (/Admin/.test(role.name)) unlock(); });`,
    says: /^Stored row with every role, OnLoad/,
  },
  "a slip that is caught and shown": {
    body: `try { form.getControl("fab_gone").setVisible(true); } catch (error) { alert(error.message); }`,
    says: /fab_gone.*shows it to the user/,
  },
  "a lookup filter that the service refuses": {
    body: filtering(`<condition attribute="fab_nmae" operator="eq" value="a"/>`),
    says: /searching fab_regionid: The service refuses.*fab_nmae/,
    line: 3,
  },
  "a query that the service refuses, though the script catches that": {
    body: `Xrm.WebApi.retrieveMultipleRecords("fab_depot", "?$select=fab_nmae").catch(function () {});`,
    says: /The service refuses.*Did you mean "?fab_name/,
  },
  "a column that the query does not ask for": {
    body: `Xrm.WebApi.retrieveRecord("fab_depot", "${HARBOUR}", "?$select=fab_code").then(function (row) { row.fab_name.trim(); });`,
    says: /The reply has no "fab_name"/,
  },
  "a read of the new row": {
    body: `Xrm.WebApi.retrieveRecord("fab_depot", form.data.entity.getId()).catch(function () {});`,
    says: /^New row, OnLoad: retrieveRecord is given an empty id/,
  },
  "a slip behind a value that the script compares with": {
    body: `var name = form.getAttribute("fab_name"); name.addOnChange(function () { if (name.getValue() === "Quay") nowhere(); });`,
    says: /changing fab_name: .*nowhere/,
  },
  "a slip for a role that only the script names": {
    body: `GetGlobalContext().userSettings.roles.forEach(function (role) { if (role.name === "Dock Master") nowhere(); });`,
    says: /^Stored row with every role, OnLoad/,
  },
  "a slip on an inactive row": { body: `if (form.ui.getFormType() === 4) nowhere();`, says: /^Inactive row, OnLoad/ },
  "a slip in autosave": {
    body: `form.data.entity.addOnSave(function (save) { if (save.getEventArgs().getSaveMode() === 70) save.preventDefault(); });`,
    says: /autosave: .*preventDefault is not a function/,
  },
  "a slip in a tag click": {
    body: `form.getControl("fab_regionid").addOnLookupTagClick(function () { nowhere(); });`,
    says: /clicking the row in fab_regionid/,
  },
  "a slip in a notification's action": {
    body: `form.getControl("fab_name").addNotification({ messages: ["Hi"], notificationLevel: "RECOMMENDATION", uniqueId: "a", actions: [{ actions: [function () { nowhere(); }] }] });`,
    says: /applying the notification of fab_name/,
  },
  "a misspelt member of an empty result": {
    body: `Xrm.WebApi.retrieveMultipleRecords("fab_region", "?$filter=fab_name eq 'West'").then(function (all) { all.value.length; });`,
    says: /no "value".*rows are in "entities"/,
  },
  "the client API's member on the service's own reply": {
    body: `fetch("/api/data/v9.2/fab_regions").then((reply) => reply.json()).then((all) => all.entities.length);`,
    says: /no "entities".*rows are in "value"/,
  },
  "a custom view with an unknown column": {
    body: `form.getControl("fab_regionid").addCustomView("${HARBOUR}", "fab_region", "Near", '<fetch><entity name="fab_region"><attribute name="fab_nmae"/></entity></fetch>', "<grid/>", true);`,
    says: /searching fab_regionid: The service refuses.*fab_nmae/,
  },
  "an inner member of the script's own that is not set yet": {
    body: `var state = {}; state._rows.length; state._rows = [];`,
    says: /state\._rows is undefined/,
  },
  "a list that is taken for its first row": {
    body: `Xrm.WebApi.retrieveMultipleRecords("fab_region").then(function (all) { all.entities.fab_name.trim(); });`,
    says: /A list has no "fab_name"/,
  },
  "a misspelt method of an empty result": {
    body: `Xrm.WebApi.retrieveMultipleRecords("fab_region", "?$filter=fab_name eq 'West'").then((all) => all.entities.foreach(alert));`,
    says: /Did you mean forEach\?/,
  },
  "a syntax error": { script: "function run() {\n  if (;\n}", says: /loading the libraries: SyntaxError/ },
};

const WARNINGS = {
  "an unknown event": { event: "onlaod", body: "", says: /no event "onlaod".*onload/ },
  "a library that the form does not list": { body: "", libraries: [], says: /not among the form's libraries/ },
  "OnChange of a column that is not on the form": { event: "onchange fab_gone", body: "", says: /not on the form/ },
  "a deprecated call": { body: `Xrm.Utility.alertDialog("Hi");`, says: /deprecated.*openAlertDialog/ },
  "a synchronous request": { body: requesting("fab_regions"), says: /synchronous request/ },
  "a row that is dirty after loading": {
    body: `form.getAttribute("fab_name").setValue("A");`,
    says: /dirty.*fab_name/,
  },
  "a slip that is caught and passed over": {
    body: `try { form.getControl("fab_gone").setVisible(true); } catch (error) {}`,
    says: /fab_gone.*skips the rest/,
  },
  "a save that can fail": {
    body: `form.getAttribute("fab_name").setRequiredLevel("required"); form.data.save();`,
    says: /does not handle that this call can fail/,
  },
  "an empty lookup filter": {
    body: `var region = form.getControl("fab_regionid"); region.addPreSearch(function () { region.addCustomFilter(""); });`,
    says: /may let it pass/,
  },
  "a script's own method on a date of the form": {
    body: `Date.prototype.next = function () {}; form.getAttribute("fab_opened").getValue()?.next();`,
    says: /adds it to a prototype/,
  },
  "a reload": { body: `parent.location.reload();`, says: /reloads a page/ },
  "a whole number in quotes": {
    body: `Xrm.WebApi.createRecord("fab_depot", { fab_kind: "1" });`,
    says: /Send it without quotes/,
  },
  "a lookup with the web client's names": {
    body: `form.getAttribute("fab_regionid").setValue([{ id: "${HARBOUR}", name: "A", typename: "fab_region" }]);`,
    says: /may let it pass/,
  },
  "a slip behind a locked column": { event: "onchange fab_code", body: `nowhere();`, says: /may never get here/ },
};

const SLIP = `form.getControl("fab_gone").setVisible(true);`;
const REJECTED = `Promise.resolve().then(function () { ${SLIP} })`;
const REPLIED = `Xrm.WebApi.retrieveMultipleRecords("fab_region").then(function () { ${SLIP} })`;
const HIDDEN_SLIPS = {
  "catch {}": `try { ${SLIP} } catch {}`,
  "a catch that takes the error apart": `try { ${SLIP} } catch ({ message }) {}`,
  "a finally that returns": `try { ${SLIP} } finally { return; }`,
  "a finally that drops what the catch throws": `try { throw 1; } catch { ${SLIP} } finally { return; }`,
  "a catch around an await": `(async () => { try { await ${REPLIED}; } catch {} })();`,
  "a promise's catch without a parameter": `${REPLIED}.catch(function () {});`,
  "a promise's catch with a default": `${REPLIED}["catch"]((error = null) => error);`,
  "console.error": `${REPLIED}.catch(console.error);`,
  "the second function of then": `${REPLIED}.then(null, () => {});`,
  "handlers that are spread": `${REJECTED}.then(...[null, () => {}]);`,
  "Promise.allSettled": `Promise.allSettled([${REPLIED}]);`,
  "Promise.any": `Promise.any([${REJECTED}, 1]);`,
  "window.onerror": `onerror = () => true; document.body.onclick = () => { ${SLIP} }; document.body.click();`,
};
for (const [name, body] of Object.entries(HIDDEN_SLIPS))
  WARNINGS[`a slip that is hidden by ${name}`] = { body, says: /fab_gone.*skips the rest/ };

const SLIPS_OF_LANGUAGE = {
  "Assignment to constant": "const size = 1; size = 2;",
  "before initialization": "size; let size;",
  "Cannot convert undefined or null": "Object.keys(null);",
  "without 'new'": "(class Depot {})();",
  "Cannot create property": `(() => { "use strict"; "a".size = 1; })();`,
};
for (const [text, slip] of Object.entries(SLIPS_OF_LANGUAGE))
  WARNINGS[`a hidden "${text}"`] = {
    body: `try { ${slip} } catch {}`,
    says: new RegExp(`${text}[^.]*\\. The script catches`),
  };

const executing = (operationName, operationType, members) => `Xrm.WebApi.online.execute({ ${members},
  getMetadata: () => ({ operationName: "${operationName}", operationType: ${operationType}, parameterTypes: { Site: {} } }),
}).catch(function () {});`;

const MISSING_DATA = {
  "a function of a script that could not be loaded": {
    body: `var Fab = {}, script = document.createElement("script"); script.src = "/WebResources/other_/fab.js";
      script.onerror = function () { Fab.lock(); }; document.head.append(script);`,
    says: /lock is not a function.*other_\/fab\.js/,
  },
  "another solution's library, though the script hides the failure": {
    body: `try { Sales.prepare(); } catch {}`,
    moreLibraries: ["msdyn_/sales.js"],
    says: /Sales is not defined.*msdyn_\/sales\.js/,
  },
  "another solution's table in a request object": {
    body: executing("Create", 2, `etn: "other_site", payload: {}`),
    says: /no table "other_site"/,
  },
  "another solution's table as an action's target": {
    body: `Xrm.Utility.invokeProcessAction("fab_Visit", { Target: { entityType: "other_site", id: "${HARBOUR}" } }).catch(() => {});`,
    says: /no table "other_site"/,
  },
  "a function of a page that the project lacks, in whatever step it is called": {
    body: `form.getControl("WebResource_map").getContentWindow().then(function (page) {
        form.getAttribute("fab_kind").addOnChange(function () { page.redraw(); });
      });`,
    says: /changing fab_kind.*redraw is not a function.*fab_\/map\.html/,
  },
  "another solution's table in a parameter": {
    body: executing("fab_Visit", 0, `Site: { entityType: "other_site", id: "${HARBOUR}" }`),
    says: /no table "other_site"/,
  },
  "a row that the script's save expects, though it hides the failure": {
    body: `if (form.getAttribute("fab_regionid").getValue()?.[0].name === "Far") return;
      form.getAttribute("fab_regionid").setValue([{ entityType: "fab_region", id: "00000000-0000-4000-8000-00000000ffff", name: "Far" }]);
      form.getAttribute("fab_name").setValue("A");
      form.data.save().catch(function () {});`,
    event: "onchange fab_kind",
    says: /expects a row of fab_region/,
  },
  "another solution's table, and what follows from it": {
    body: `Xrm.WebApi.retrieveMultipleRecords("other_site").catch(function () {}).then(function (all) { all.entities; });`,
    says: /no table "other_site"/,
  },
  "another solution's library": {
    body: `Sales.prepare();`,
    moreLibraries: ["msdyn_/sales.js"],
    says: /msdyn_\/sales\.js/,
  },
  "a row that the script expects": {
    body: `Xrm.WebApi.retrieveRecord("fab_region", "00000000-0000-4000-8000-00000000ffff");`,
    says: /expects a row of fab_region/,
  },
  "the first row of an empty result": {
    body: `Xrm.WebApi.retrieveMultipleRecords("fab_region", "?$filter=fab_name eq 'West'").then(function (all) { all.entities[0].fab_name; });`,
    says: /found no row/,
  },
  "the first row of an empty result, after a look for another member": {
    body: `Xrm.WebApi.retrieveMultipleRecords("fab_region", "?$filter=fab_name eq 'West'").then(function (all) { (all.value || all.entities)[0].fab_name; });`,
    says: /found no row/,
  },
  "what another page puts in storage": { body: `JSON.parse(sessionStorage.getItem("trip")).id;`, says: /no "trip"/ },
  "another solution's process flow": {
    body: `form.data.process.getActiveStage().getName();`,
    says: /no active process flow of fab_depot/,
  },
  "a custom API that nothing answers": {
    body: `fetch("/api/data/v9.2/fab_Recount", { method: "POST", body: "{}" });`,
    says: /Nothing answers the custom API fab_Recount/,
  },
};

const USES_OF_SETTINGS = [
  "Object.keys(settings);",
  `"rate" in settings;`,
  "JSON.parse(settings);",
  "settings();",
  `if (!settings) throw new Error("Not loaded");`,
  `if (typeof settings === "undefined") throw "Not loaded";`,
];
for (const use of USES_OF_SETTINGS)
  MISSING_DATA[`a later step's ${use}`] = { body: lacking(use), says: /changing fab_kind.*follows from this/ };

/** Each is the script's own fault, although something that the project lacks comes before it. */
const DESPITE_GAP = {
  "a misspelt method": `Xrm.WebApi.retrieveMultipleRecords("other_site").catch(() => {});
    var name = form.getControl("fab_name"); name.setVisable(true);`,
  "a control's method on a column": `Xrm.WebApi.retrieveMultipleRecords("other_site").catch(() => {});
    var name = form.getAttribute("fab_name"); name.setVisible(true);`,
  "a function that its namespace lacks": `var Fab = { unlock() {} };
    Xrm.WebApi.retrieveMultipleRecords("other_site").catch(() => Fab.lock());`,
  "an empty column that was read before": `var region = form.getAttribute("fab_regionid").getValue();
    Xrm.WebApi.retrieveMultipleRecords("other_site").catch(() => {});
    if (form.ui.getFormType() === 1) region[0].id;`,
  "an assignment to a constant": `const size = 1; Xrm.WebApi.retrieveMultipleRecords("other_site").catch(() => size++);`,
  "a throw for a value": lacking(`if (form.getAttribute("fab_kind").getValue() === 2) throw new Error("Rail");`),
  "a throw for an empty column": lacking(`if (!form.getAttribute("fab_kind").getValue()) throw new Error("None");`),
};

const NOT_SIMULATED = {
  "a global of the app, though the script hides the failure": {
    body: `Promise.resolve().then(() => Mscrm.Utilities).catch(console.error);`,
    says: /Mscrm/,
  },
  "an inner member of the app's objects": { body: `form._entityName.length;`, says: /may have form\._entityName/ },
  "the window that opened this one": { body: `parent.opener.Xrm;`, says: /may have parent\.opener/ },
  "a method of a frame's element": {
    body: `form.getControl("WebResource_map").getObject().setAttribute("scrolling", "no");`,
    says: /frame's element\.setAttribute/,
  },
  "a global of the app, though the script throws an error of its own for it": {
    body: `try { Mscrm.Utilities.refresh(); } catch { throw new Error("No refresh"); }`,
    says: /No refresh\. It follows from this: .*Mscrm/,
  },
  "an upsert": { body: executing("Upsert", 2, `etn: "fab_depot"`), says: /the CRUD request Upsert/ },
  "a file as a request's body": {
    body: `var request = new XMLHttpRequest(); request.open("POST", "/api/data/v9.2/fab_depots");
      try { request.send(new Blob(["a"])); } catch {}`,
    says: /a Blob as the body/,
  },
  "another origin, though the script catches that": {
    body: `fetch("https://maps.example/find").catch(function () {});`,
    says: /maps\.example\/find failed as a lost connection/,
  },
  "the app's own page": {
    body: `parent.document.getElementById("crmRibbon").remove();`,
    says: /app's own page/,
  },
  "a frame of the app's page": { body: `top.frames[0].Xrm;`, says: /app's own page/ },
  "a global of the app": { body: `Mscrm.Utilities.refresh();`, says: /Mscrm/ },
};

const CHANCE = `var format = new Intl.DateTimeFormat("en", { year: "numeric" });
  var signal = AbortSignal.timeout(5000);
  signal.addEventListener("abort", () => Promise.reject(JSON.stringify([
    format.format(), format.formatToParts()[0].value, new Date(performance.timeOrigin).getFullYear(), performance,
    [...crypto.getRandomValues(new Uint32Array(2))], crypto.randomUUID(), Math.random(), performance.now(),
    new Event("a").timeStamp, document.lastModified,
  ])));`;

const OTHERS = {
  ...Object.fromEntries(Object.entries(DESPITE_GAP).map(([name, body]) => [name, { body }])),
  sound: {
    body: `${filtering(`<condition attribute="fab_name" operator="ne" value="a"/>`)}
      var absent = form.getControl("fab_gone");
      if (absent) absent.setVisible(false);
      navigator.clipboard.writeText(URL.createObjectURL(new Blob([matchMedia("print").matches])));
      Xrm.WebApi.retrieveMultipleRecords("fab_region").then(structuredClone);
      length = 3;
      fetch("/api/data/v9.2/systemusers(" + GetGlobalContext().userSettings.userId.slice(1, -1) + ")/Microsoft.Dynamics.CRM.RetrievePrincipalAccess(Target=@row)?@row={'@odata.id':'fab_depots(${HARBOUR})'}")
        .then((reply) => reply.json()).then((access) => access.AccessRights.match(/WriteAccess/)[0]);
      (function poll() { setTimeout(poll, 100); })();
      if (confirm("Sure?")) Xrm.Navigation.openConfirmDialog({ text: "Really?" });`,
  },
  meantFailures: {
    body: `try { JSON.parse("{"); } catch {}
      outer: for (var round of [1, 2]) try { continue outer; } finally { function hoisted() {} }
      Promise.reject(new Error("Meant")).then(hoisted).catch(({ message }) => message.length).then(undefined, undefined);`,
  },
  twoAlike: {
    body: `Promise.resolve().then(() => nowhere()).then(Boolean).finally(Boolean);\nPromise.resolve().then(() => nowhere()).finally(Boolean);`,
  },
  chance: { body: CHANCE },
  chanceAgain: { body: CHANCE },
  borrowedJQuery: { body: `parent.$("#fab_name")[0].remove();` },
  misnamed: { script: "function runs() {}\nfunction Run() {}" },
  withoutContext: { body: "", passesContext: false },
  disabled: { script: running(""), events: [handler("onsave", "gone").replace('enabled="true"', 'enabled="false"')] },
};

describe("What check finds", () => {
  const checked = useCheckedSeeds({ ...ERRORS, ...WARNINGS, ...MISSING_DATA, ...NOT_SIMULATED, ...OTHERS });

  for (const [name, { says, line = 2 }] of Object.entries(ERRORS)) {
    it(`has one error, with its place, for ${name}`, () => {
      const { findings, file } = checked(name);
      expect(findings).toEqual([{ kind: "error", message: jasmine.stringMatching(says), file, line }]);
    });
  }

  for (const [kind, seeds] of [
    ["warning", WARNINGS],
    ["missing-data", MISSING_DATA],
    ["not-simulated", NOT_SIMULATED],
  ]) {
    for (const [name, { says }] of Object.entries(seeds)) {
      it(`has nothing but ${kind} for ${name}`, () => {
        const { findings } = checked(name);
        expect(findings.filter((finding) => finding.kind !== kind)).toEqual([]);
        expect(findings.map(({ message }) => message)).toContain(jasmine.stringMatching(says));
      });
    }
  }

  for (const name of Object.keys(DESPITE_GAP)) {
    it(`has an error for ${name} after a gap`, () => {
      expect(checked(name).findings.map(({ kind }) => kind)).toEqual(["missing-data", "error"]);
    });
  }

  it("has nothing for a sound script, or for a handler that is switched off", () => {
    expect([...checked("sound").findings, ...checked("disabled").findings]).toEqual([]);
  });

  it("has nothing for failures that a script means to catch", () => {
    expect(checked("meantFailures").findings).toEqual([]);
  });

  it("has an error for each of two rejections with one message", () => {
    expect(
      checked("twoAlike")
        .findings.map(({ kind, line }) => `${kind} ${line}`)
        .sort(),
    ).toEqual(["error 2", "error 3"]);
  });

  it("gives scripts the same time and the same chance on every run", () => {
    const [first, second] = ["chance", "chanceAgain"].map((name) =>
      checked(name).findings.map(({ message }) => message),
    );
    expect(first[0]).toContain('["2025","2025",2025,');
    expect(second).toEqual(first);
  });

  it("blames no script for an element that the page's jQuery does not find", () => {
    const kinds = checked("borrowedJQuery").findings.map(({ kind }) => kind);
    expect(new Set(kinds)).toEqual(new Set(["warning", "not-simulated"]));
  });

  it("has an error for a registered function that does not exist", () => {
    const { findings, file } = checked("misnamed");
    expect(findings).toEqual([{ kind: "error", message: jasmine.stringMatching(/run does not exist.*Run\?/), file }]);
  });

  it("has a warning, and the error that follows, for a function that is not passed the execution context", () => {
    expect(checked("withoutContext").findings.map(({ kind, message }) => `${kind}: ${message}`)).toEqual([
      jasmine.stringMatching(/^warning: run needs the execution context/),
      jasmine.stringMatching(/^error: .*not passed the execution context/),
    ]);
  });
});
