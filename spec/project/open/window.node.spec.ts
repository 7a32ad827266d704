import { once } from "node:events";
import { createServer } from "node:http";
import { openProject } from "xrm-formwright/project";
import { useScratchProject } from "../../support/scratch-project.js";
import { HARBOUR, writeDepots } from "./depots.js";

describe("A form's window", () => {
  const scratch = useScratchProject();

  async function load(body, options = {}, extras = {}) {
    writeDepots(scratch, `async function onLoad(context) { const form = context.getFormContext(); ${body} }`, extras);
    return (await openProject()).openForm("fab_depot", options);
  }
  const texts = ({ dialogs }) => dialogs.map(({ text }) => text);

  it("has what a form's frame has", async () => {
    const form = await load(
      `document.body.innerHTML = "<p>Hi</p>";
      parent.sessionStorage.setItem("a", "b");
      alert([self === window, parent.Xrm === Xrm, top.Xrm === Xrm, top.parent === top, sessionStorage.a, document.querySelector("p").innerText]);
      alert(location.origin === GetGlobalContext().getClientUrl() && top.location.search);
      alert(form.getAttribute("fab_opened").getValue() instanceof Date && form.ui.tabs.get() instanceof Array);`,
      { id: HARBOUR },
    );
    expect(texts(form)).toEqual([
      "true,true,true,true,b,Hi",
      jasmine.stringMatching(`^\\?appid=[\\w-]+&pagetype=entityrecord&etn=fab_depot&id=${HARBOUR}$`),
      "true",
    ]);
  });

  it("answers confirm() as the spec says, and fails if it has not", async () => {
    const script = `alert(confirm("Sure?"));`;
    expect(texts(await load(script, { beforeLoad: (form) => form.answer("confirm", false) }))).toEqual([
      "Sure?",
      "false",
    ]);
    await expectAsync(load(script)).toBeRejectedWithError(/has not answered/);
  });

  it("sends XMLHttpRequest to the organisation, also through the jQuery of the page around it", async () => {
    const form = await load(`
      const request = new XMLHttpRequest();
      request.open("GET", "/api/data/v8.2/fab_regions", false);
      request.send();
      alert(JSON.parse(request.responseText).value[0].fab_name);
      parent.$.ajax({ url: "/api/data/v9.0/fab_depots", success: (data) => alert(data.value[0].fab_name + typeof $) });`);
    expect(texts(form)).toEqual(["North", "Harbourundefined"]);
    expect(form.warnings).toEqual([jasmine.stringMatching(/^parent\.\$ is undocumented/)]);
  });

  it("serves the project's web resources to requests and script elements", async () => {
    const form = await load(
      `alert(await (await fetch("/%7B63%7D/WebResources/fab_/more.js")).text());
      const script = Object.assign(document.createElement("script"), { src: "WebResources/FAB_/more.js" });
      await new Promise((resolve) => document.head.append(Object.assign(script, { onload: resolve })));`,
      {},
      { resources: { "fab_/more.js": "alert('more')" } },
    );
    expect(texts(form)).toEqual(["alert('more')", "more"]);
  });

  it("takes an id in braces in a filter, with a warning", async () => {
    const form = await load(
      `const filter = "?$filter=fab_depotid eq " + form.data.entity.getId();
      alert((await Xrm.WebApi.retrieveMultipleRecords("fab_depot", filter)).entities[0].fab_name);`,
      { id: HARBOUR },
    );
    expect(texts(form)).toEqual(["Harbour"]);
    expect(form.warnings).toEqual([jasmine.stringContaining("Remove the braces")]);
  });

  it("gives a web resource's window, with or without waiting", async () => {
    const form = await load(
      `const map = form.getControl("WebResource_map");
      alert([map.getObject().contentWindow.zoom(), (await map.getContentWindow()).zoom()]);`,
      {},
      { resources: { "fab_/map.html": "<script>var level = 0; function zoom() { return ++level; }</script>" } },
    );
    expect(texts(form)).toEqual(["1,2"]);
  });

  it("runs a handler that is declared with const, with a warning", async () => {
    writeDepots(scratch, `const onLoad = () => alert("Loaded");`);
    const form = await (await openProject()).openForm("fab_depot");
    expect(texts(form)).toEqual(["Loaded"]);
    expect(form.warnings).toEqual([jasmine.stringContaining("Declare it with var")]);
  });

  it("loses each connection to another origin, and lists it", async () => {
    let connections = 0;
    const server = createServer((_, response) => response.end()).on("connection", () => connections++);
    await once(server.listen(0, "127.0.0.1"), "listening");
    const other = `127.0.0.1:${server.address().port}`;
    try {
      const form = await load(`
        const fails = (target, start) => new Promise((resolve) => { target.onerror = resolve; start?.(target); });
        const add = (tag, url) => (element) => document.body.append(Object.assign(element, url));
        const send = (path) => (request) => { request.open("GET", "http://${other}/" + path); request.send(); };
        await fetch("http://${other}/fetch?key=secret").catch((error) => alert(error.message));
        await fails(new XMLHttpRequest(), send("xhr"));
        try { const request = new XMLHttpRequest(); request.open("GET", "http://${other}/sync", false); request.send(); }
        catch (error) { alert(error.name); }
        await fails(new WebSocket("ws://${other}/socket"));
        await fails(new EventSource("http://${other}/events"));
        await fails(new Image(), (image) => (image.src = "http://${other}/image"));
        await fails(document.createElement("script"), add("script", { src: "http://${other}/script" }));
        await fails(document.createElement("link"), add("link", { rel: "stylesheet", href: "http://${other}/style" }));
        await fails(document.createElement("iframe"), add("iframe", { src: "http://${other}/frame" }));
        navigator.sendBeacon("http://${other}/beacon");
        const inner = document.body.appendChild(document.createElement("iframe")).contentWindow;
        await fails(new inner.XMLHttpRequest(), send("inner"));
        await fails(new (window.open("").XMLHttpRequest)(), send("popup"));
        document.body.insertAdjacentHTML("beforeend", '<img src="http://${other}/markup">');`);
      expect(texts(form).slice(0, 2)).toEqual(["Failed to fetch", "NetworkError"]);
      expect(form.warnings.map((warning) => /:\d+\/(\S+) failed as a lost connection/.exec(warning)[1])).toEqual(
        "fetch xhr sync socket events image script style frame beacon inner popup markup".split(" "),
      );
      expect(connections).toBe(0);
    } finally {
      server.close();
    }
  });

  it("follows the spec's clock, reports what a timer throws, and stops its timers with the form", async () => {
    await load("");
    jasmine
      .clock()
      .install()
      .mockDate(new Date(2030, 0, 2));
    try {
      const form = await load(`alert(new Date().getFullYear()); setInterval(() => missing(), 1000);`);
      jasmine.clock().tick(1000);
      form.close();
      jasmine.clock().tick(5000);
      expect(texts(form)).toEqual(["2030"]);
      expect(form.errors.map(({ message }) => message)).toEqual(["missing is not defined"]);
    } finally {
      jasmine.clock().uninstall();
    }
  });
});
