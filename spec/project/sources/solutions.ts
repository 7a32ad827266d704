import { strToU8, zipSync } from "fflate";
import { loadProject } from "../../../src/project/project.js";
import { readContents } from "../../../src/project/sources/contents.js";
import { useScratchProject } from "../../support/scratch-project.js";

// Made-up solutions, which can be written as an export or as `pac solution unpack` leaves them.

export const guid = (number) => `00000000-0000-4000-8000-${String(number).padStart(12, "0")}`;

const tags = (values = {}) =>
  Object.entries(values)
    .map(([name, value]) => `<${name}>${value}</${name}>`)
    .join("");

/** `texts` is an English text, or texts by language. */
export const labels = (texts, outer = "labels", inner = "label") =>
  `<${outer}>${Object.entries(typeof texts === "string" ? { 1033: texts } : texts)
    .map(([code, text]) => `<${inner} description="${text}" languagecode="${code}" />`)
    .join("")}</${outer}>`;

const localizedNames = (texts) => labels(texts, "LocalizedNames", "LocalizedName");

export const options = (byValue) =>
  `<options>${Object.entries(byValue)
    .map(([value, label]) => `<option value="${value}">${labels(label)}</option>`)
    .join("")}</options>`;

export function column(name, Type, { label = name, ...more } = {}) {
  const facts = tags({ Type, LogicalName: name.toLowerCase(), ValidForCreateApi: 1, ...more });
  return `<attribute PhysicalName="${name}">${facts}${labels(label, "displaynames", "displayname")}</attribute>`;
}

/** The columns that make a table whole. */
export const primaries = (table, name = "fab_Name") => [
  column(`${table}Id`, "primarykey"),
  column(name, "nvarchar", { DisplayMask: "PrimaryName|ValidForForm", MaxLength: 80, Length: 160 }),
  column("CreatedOn", "datetime", { ValidForCreateApi: 0, Format: "datetime", Behavior: 1 }),
];

export function lookup(name, table, columnName, target, navigation?) {
  const role = (type, property) =>
    `<EntityRelationshipRole>${tags({ NavigationPropertyName: property, RelationshipRoleType: type })}</EntityRelationshipRole>`;
  return `<EntityRelationship Name="${name}">${tags({
    ReferencingEntityName: table,
    ReferencedEntityName: target,
    ReferencingAttributeName: columnName,
    CascadeDelete: "Restrict",
    EntityRelationshipRoles: navigation ? role(1, navigation) + role(0, name) : "",
  })}</EntityRelationship>`;
}

const CLASSES = {
  text: "4273EDBD-AC1D-40d3-9FB2-095C621B552D",
  lookup: "270BD3DB-D9AF-4782-9025-509E298DEC0A",
  choice: "3EF39988-22BB-4f0b-BBBE-64B5A3748AEE",
  quickView: "5C5600E0-1D6E-4205-A272-BE80DA87FD42",
  date: "5B773807-9FB2-42db-97C3-7A91EFF8ADFF",
};

export const cell = (name, { kind = "text", marks = "", label = name, parameters = {} } = {}) =>
  `<row><cell id="{${name}}" ${marks}>${labels(label)}<control id="${name}" classid="{${CLASSES[kind]}}" ` +
  `datafieldname="${name}"><parameters>${tags(parameters)}</parameters></control></cell></row>`;

export const tab = (name, cells, { marks = "", label = name } = {}) =>
  `<tab id="{${name}}" name="${name}" ${marks}>${labels(label)}<columns><column><sections>` +
  `<section id="{${name}_s}" name="${name}_section"><rows>${cells.join("\n")}</rows></section></sections></column></columns></tab>`;

export function form(id, name, tabs, { type = "main", onLoad = [] } = {}) {
  const handlers = onLoad.map(
    ([functionName, library]) =>
      `<Handler functionName="${functionName}" libraryName="${library}" passExecutionContext="true" />`,
  );
  const libraries = onLoad.map(([, library]) => `<Library name="${library}" />`);
  const events = onLoad.length
    ? `<formLibraries>${libraries.join("")}</formLibraries><events><event name="onload"><Handlers>${handlers.join("")}</Handlers></event></events>`
    : "";
  const xml = `<forms type="${type}"><systemform><formid>{${guid(id)}}</formid>
<form><tabs>${tabs.join("\n")}</tabs>${events}</form>${localizedNames(name)}</systemform></forms>`;
  return { file: `${type}/{${guid(id)}}.xml`, xml };
}

export function view(id, table, querytype, columns, filter = "") {
  const cells = columns.map((name) => `<cell name="${name}" width="100" />`).join("");
  const xml = `<savedquery>${tags({
    savedqueryid: `{${guid(id)}}`,
    querytype,
    isdefault: 1,
    layoutxml: `<grid><row>${cells}</row></grid>`,
    fetchxml: `<fetch><entity name="${table}">${filter}</entity></fetch>`,
  })}${localizedNames(`View ${id}`)}</savedquery>`;
  return { file: `{${guid(id)}}.xml`, xml };
}

function manifest({ name, prefix = "fab", version = "1.0", managed = false, language = 1033, more = "" }) {
  const Publisher = tags({
    UniqueName: `${prefix}publisher`,
    CustomizationPrefix: prefix,
    CustomizationOptionValuePrefix: 12345,
  });
  return `<?xml version="1.0" encoding="utf-8"?>
<ImportExportXml languagecode="${language}"><SolutionManifest>${tags({ UniqueName: name, Version: version, Managed: Number(managed), Publisher })}${more}</SolutionManifest></ImportExportXml>`;
}

function entity(name, { columns = [], facts = {} }, inner = "") {
  const info = `<entity Name="${name}"><attributes>\n${columns.join("\n")}\n</attributes>${tags(facts)}</entity>`;
  return `<Entity><Name LocalizedName="${name.replace(/.*_/, "")}">${name}</Name><EntityInfo>${info}</EntityInfo>${inner}</Entity>`;
}

function description(name, index, { type = 3, needs = [] }, FileName) {
  const libraries = needs.map((library) => `&lt;Library name="${library}"/&gt;`).join("");
  const DependencyXml = `&lt;Dependencies&gt;&lt;Dependency&gt;${libraries}&lt;/Dependency&gt;&lt;/Dependencies&gt;`;
  return `<WebResource>${tags({ WebResourceId: `{${guid(900 + index)}}`, Name: name, WebResourceType: type, DependencyXml, FileName })}</WebResource>`;
}

const choiceXml = ([name, byValue]) => `<optionset Name="${name}">${options(byValue)}</optionset>`;
const joined = (parts = []) => parts.map(({ xml }) => xml).join("\n");

export function exportedFiles({
  tables = {},
  relationships = [],
  choices = {},
  resources = {},
  roles = [],
  workflows = [],
  files = {},
  ...identity
}) {
  const entities = Object.entries(tables).map(([name, table]) =>
    entity(
      name,
      table,
      `${tags({ FormXml: joined(table.forms), SavedQueries: tags({ savedqueries: joined(table.views) }) })}${table.ribbon ?? ""}`,
    ),
  );
  const stored = (name) => `WebResources/${name.replace(/\W/g, "")}ABCD`;
  const listed = Object.entries(resources);
  return {
    "solution.xml": manifest(identity),
    "customizations.xml": `\uFEFF<ImportExportXml>${tags({
      Entities: entities.join("\n"),
      Roles: roles.map((name) => `<Role name="${name}" />`).join(""),
      Workflows: workflows.join("\n"),
      EntityRelationships: relationships.join("\n"),
      optionsets: Object.entries(choices).map(choiceXml).join("\n"),
      WebResources: listed
        .map(([name, resource], index) => description(name, index, resource, `/${stored(name)}`))
        .join("\n"),
    })}</ImportExportXml>`,
    ...Object.fromEntries(listed.filter(([, { text }]) => text).map(([name, { text }]) => [stored(name), text])),
    ...files,
  };
}

export const zipOf = (files) =>
  zipSync(
    Object.fromEntries(
      Object.entries(files).map(([name, content]) => [name, typeof content === "string" ? strToU8(content) : content]),
    ),
  );

export const zipped = (solution) => zipOf(exportedFiles(solution));

export function unpacked(
  folder,
  {
    tables = {},
    relationships = [],
    choices = {},
    resources = {},
    roles = [],
    workflows = [],
    files = {},
    ...identity
  },
) {
  const all = [
    ["Other/Solution.xml", manifest(identity)],
    ["Other/Customizations.xml", "<ImportExportXml><Entities /><WebResources /></ImportExportXml>"],
    ["Other/Relationships/All.xml", tags({ EntityRelationships: relationships.join("\n") })],
    ...Object.entries(tables).flatMap(([name, table]) => [
      [`Entities/${name}/Entity.xml`, entity(name, table)],
      [`Entities/${name}/RibbonDiff.xml`, table.ribbon ?? "<RibbonDiffXml />"],
      ...(table.forms ?? []).map(({ file, xml }) => [`Entities/${name}/FormXml/${file}`, xml]),
      ...(table.views ?? []).map(({ file, xml }) => [
        `Entities/${name}/SavedQueries/${file}`,
        tags({ savedqueries: xml }),
      ]),
    ]),
    ...Object.entries(choices).map((choice) => [`OptionSets/${choice[0]}.xml`, choiceXml(choice)]),
    ...roles.map((name) => [`Roles/${name}.xml`, `<Role name="${name}" />`]),
    ...Object.entries(resources).flatMap(([name, resource], index) => [
      [`WebResources/${name}.data.xml`, description(name, index, resource, "/WebResources/flattened")],
      ...(resource.text ? [[`WebResources/${name}`, resource.text]] : []),
    ]),
    ...workflows.map((xml, index) => [`Workflows/${index}.xaml.data.xml`, xml]),
    ...Object.entries(files),
  ];
  return Object.fromEntries(all.map(([name, text]) => [`${folder}/${name}`, text]));
}

export const DEPOT_FORM = form(
  1,
  { 1033: "Summary", 1036: "Résumé" },
  [
    tab("general", [cell("fab_name", { label: { 1033: "Name", 1036: "Nom" } }), cell("fab_kind", { kind: "choice" })]),
    tab("place", [
      cell("fab_regionid", { kind: "lookup", parameters: { DefaultViewId: `{${guid(11).toUpperCase()}}` } }),
    ]),
  ],
  { onLoad: [["Fab.Depot.onLoad", "fab_/depot.js"]] },
);

export const DEPOTS = {
  name: "Depots",
  tables: {
    fab_Depot: {
      facts: {
        EntitySetName: "fab_depotset",
        OwnershipTypeMask: "OrgOwned",
        EntityKeys: `<EntityKey>${tags({ LogicalName: "fab_kindkey", EntityKeyAttributes: tags({ AttributeName: "fab_kind" }) })}</EntityKey>`,
      },
      columns: [
        ...primaries("fab_Depot"),
        column("fab_Kind", "picklist", {
          RequiredLevel: "required",
          AppDefaultValue: 2,
          optionset: options({ 1: { 1033: "Cold store", 1036: "Chambre froide" }, 2: "Yard" }),
        }),
        column("fab_Days", "multiselectpicklist", { OptionSetName: "fab_day" }),
        column("fab_Grade", "picklist", { OptionSetName: "fab_elsewhere" }),
        column("fab_Opened", "datetime", { Format: "date", Behavior: 1 }),
        column("fab_Closed", "datetime", { Format: "date", Behavior: 2 }),
        column("fab_Bays", "int", { MinValue: 10, MaxValue: 11 }),
        column("fab_RegionId", "lookup"),
        column("fab_Client", "customer"),
        column("CreatedOnBehalfBy", "lookup", { ValidForCreateApi: 0 }),
        column("statecode", "state", {
          optionset: `<states><state value="0" defaultstatus="7">${labels("Open")}</state></states>`,
        }),
        column("statuscode", "status", {
          optionset: `<statuses><status value="7" state="0">${labels("New")}</status></statuses>`,
        }),
      ],
      forms: [DEPOT_FORM, form(2, "Summary", [tab("general", [cell("fab_name")])], { type: "quickCreate" })],
      ribbon:
        '<RibbonDiffXml><CommandDefinitions><CommandDefinition Id="fab.Close" /></CommandDefinitions></RibbonDiffXml>',
    },
    fab_Region: {
      facts: { EntitySetName: "fab_regions" },
      columns: [...primaries("fab_Region", "fab_Title"), column("fab_Size", "int")],
      views: [
        view(
          11,
          "fab_region",
          64,
          ["fab_title"],
          '<filter><condition attribute="fab_size" operator="eq" value="40" /></filter>',
        ),
        view(
          12,
          "fab_region",
          4,
          ["fab_title"],
          '<filter isquickfindfields="1" type="or"><condition attribute="fab_title" operator="like" value="{0}" /></filter>',
        ),
      ],
      forms: [form(3, "Region", [tab("general", [cell("fab_title")])])],
    },
  },
  relationships: [
    lookup("fab_region_depots", "fab_Depot", "fab_RegionId", "fab_Region", "fab_TheRegion"),
    lookup("fab_account_depots", "fab_Depot", "fab_Client", "Account", "fab_Client_account"),
    lookup("fab_contact_depots", "fab_Depot", "fab_Client", "Contact", "fab_Client_contact"),
  ],
  choices: { fab_day: { 1: "Monday", 2: "Tuesday" } },
  roles: ["Depot Manager"],
  resources: {
    "fab_/depot.js": {
      text: 'var Fab = { Depot: { onLoad: function (c) { c.getFormContext().getAttribute("fab_name").setValue("old"); } } };',
      needs: ["fab_/texts.1033.resx"],
    },
    "fab_/texts.1033.resx": { type: 12, text: "<root />" },
    "fab_/built-elsewhere": {},
  },
};

/** A scratch project that can be given sources and asked what it reads from them. */
export function useSources() {
  const project = useScratchProject();
  return Object.assign(project, {
    read(files, config = {}) {
      project.configure({ sources: ["crm"], ...config }, files);
      const contents = readContents(loadProject());
      const table = (name) => contents.metadata.find(({ LogicalName }) => LogicalName === name);
      const attribute = (name, column) => table(name).Attributes.find(({ LogicalName }) => LogicalName === column);
      const navigations = (name, column) =>
        table(name)
          .ManyToOneRelationships.filter(({ ReferencingAttribute }) => ReferencingAttribute === column)
          .map((relationship) => relationship.ReferencingEntityNavigationPropertyName);
      return {
        ...contents,
        table,
        attribute,
        navigations,
        messages: contents.problems.map(({ message }) => message.replaceAll("\\", "/")),
      };
    },
  });
}
