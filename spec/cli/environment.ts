import { createDataverse, defineTable } from "../../src/testing/index.js";
import { useLoopbackServer } from "./loopback-server.js";
import { CLIENT_ID, SECRET, useTokenServer } from "./token-server.js";

const text = (maxLength) => ({ type: "memo", maxLength });
const system = (name, columns, more) => defineTable(name, { ownership: "organization", columns, ...more });

const SYSTEM_TABLES = [
  system(
    "webresource",
    {
      name: text(256),
      displayname: text(200),
      description: text(2000),
      content: text(1_073_741_823),
      dependencyxml: text(5000),
      webresourcetype: "integer",
      languagecode: "integer",
      ismanaged: "boolean",
      isenabledformobileclient: "boolean",
      isavailableformobileoffline: "boolean",
    },
    { entitySet: "webresourceset" },
  ),
  system("publisher", {
    uniquename: "text",
    friendlyname: "text",
    customizationprefix: "text",
    customizationoptionvalueprefix: "integer",
  }),
  system("solution", {
    uniquename: "text",
    friendlyname: "text",
    description: text(2000),
    version: "text",
    ismanaged: "boolean",
    publisherid: { type: "lookup", target: "publisher" },
  }),
  system("solutioncomponent", {
    objectid: "guid",
    componenttype: "integer",
    solutionid: { type: "lookup", target: "solution" },
  }),
  system(
    "systemform",
    {
      type: "integer",
      objecttypecode: "text",
      formactivationstate: "integer",
      formxml: text(1e9),
      ismanaged: "boolean",
    },
    { primaryId: "formid" },
  ),
  system("importjob", { progress: "double" }),
  system(
    "asyncoperation",
    { friendlymessage: text(1e5), message: text(1e5) },
    {
      states: {
        2: { label: "Locked", statuses: { 20: "In Progress" } },
        3: { label: "Completed", statuses: { 30: "Succeeded", 31: "Failed", 32: "Canceled" } },
      },
    },
  ),
];

function addSolutionComponent({ parameters, rows, create, refuse }) {
  const solution = rows("solution").find(({ uniquename }) => uniquename === parameters.SolutionUniqueName);
  if (!solution) refuse("No such solution.");
  const solutionid = { entityType: "solution", id: solution.solutionid };
  return {
    id: create("solutioncomponent", {
      solutionid,
      objectid: parameters.ComponentId,
      componenttype: parameters.ComponentType,
    }).id,
  };
}

/** The in-memory Dataverse with the tables of a deployment, on loopback, and a sign-in to it by client secret. */
export function useEnvironment(project) {
  const entra = useTokenServer();
  const server = useLoopbackServer(async (request) => {
    await environment.before?.(request);
    const body = request.body && (await request.clone().json());
    const [, entitySet, id] = /(webresourceset|systemforms)(?:\((.*)\)$|\?)/.exec(request.url) ?? [];
    if (id && request.method === "PATCH") await keepPublished(entitySet, id);
    const response = await environment.org.fetch(request);
    if (entitySet && !id && response.ok) return asPublished(await response.json());
    // The in-memory Dataverse knows nothing of solutions.
    const SolutionUniqueName = request.headers.get("MSCRM.SolutionUniqueName");
    if (SolutionUniqueName && response.ok) {
      const component = { SolutionUniqueName, ComponentId: body.webresourceid, ComponentType: 61 };
      return environment.send("POST", "AddSolutionComponent", component);
    }
    return response;
  });

  // The in-memory Dataverse has each row as it was last saved. By id, this has what was published before that.
  const behindDrafts = new Map();

  async function keepPublished(entitySet, id) {
    if (!behindDrafts.has(id))
      behindDrafts.set(id, await (await environment.send("GET", `${entitySet}(${id})`)).json());
  }

  function asPublished(page) {
    return Response.json({
      ...page,
      value: page.value.map((row) => behindDrafts.get(row.webresourceid ?? row.formid) ?? row),
    });
  }

  function release(xml) {
    for (const [id, { objecttypecode }] of behindDrafts) {
      if (xml.includes(objecttypecode ? `<entity>${objecttypecode}<` : id)) behindDrafts.delete(id);
    }
  }

  const environment = {
    /** The ids of the rows that have an unpublished change. */
    drafts: () => [...behindDrafts.keys()],
    /** Another maker saves, and does not publish. */
    async saveDraft(entitySet, id, columns) {
      await keepPublished(entitySet, id);
      await environment.send("PATCH", `${entitySet}(${id})`, columns);
    },
    entra,
    open({ metadata = [], ...options } = {}) {
      environment.published = [];
      behindDrafts.clear();
      environment.org = createDataverse({
        url: server.url,
        metadata: [...SYSTEM_TABLES, ...metadata],
        token: (token) => token === "platform" || entra.valid.has(token),
        actions: {
          AddSolutionComponent: addSolutionComponent,
          PublishXml({ parameters, rows }) {
            release(parameters.ParameterXml);
            const isNamed = ({ webresourceid }) => parameters.ParameterXml.includes(`>{${webresourceid}}<`);
            environment.published.push(
              rows("webresource")
                .filter(isNamed)
                .map(({ name }) => name)
                .sort(),
            );
          },
        },
        ...options,
      });
    },
    /** A request of the platform's own, or of another maker. */
    async send(method, path, body) {
      const headers = { Authorization: "Bearer platform", "Content-Type": "application/json" };
      const url = `${server.url}/api/data/v9.2/${path}`;
      const response = await environment.org.fetch(url, { method, headers, body: JSON.stringify(body) });
      if (!response.ok) fail(await response.text());
      return response;
    },
    /** The command's requests other than reads, since the last call. */
    takeWrites: () =>
      environment.org.requests
        .splice(0)
        .filter(({ method, headers }) => method !== "GET" && headers.authorization !== "Bearer platform")
        .map(({ method, url }) => `${method} ${/v9\.2\/(\w+)/.exec(url)[1]}`),
  };

  beforeEach(() => {
    environment.before = undefined;
    environment.open();
    project.variables = {
      FORMWRIGHT_URL: server.url,
      FORMWRIGHT_CLIENT_ID: CLIENT_ID,
      FORMWRIGHT_CLIENT_SECRET: SECRET,
      FORMWRIGHT_AUTHORITY: entra.authority,
    };
  });
  return environment;
}
