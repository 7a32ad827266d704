import { element, type XmlNode } from "../xml/write-xml.js";
import { WEB_RESOURCE_TYPES } from "./web-resource-types.js";
import { dependencyXml } from "./dependency-xml.js";
import { resourceId } from "./ids.js";
import { SCHEMA_INSTANCE } from "./solution-xml.js";
import type { WebResource } from "./solution.js";

const MAX_PART_NAME = 50;
const MAX_DISPLAY_NAME = 200;

const EMPTY_SECTIONS = [
  "Entities",
  "Roles",
  "Workflows",
  "FieldSecurityProfiles",
  "Templates",
  "EntityMaps",
  "EntityRelationships",
  "OrganizationSettings",
  "optionsets",
];

/** Where an export keeps a web resource's content: no folders and no extension. */
export function partName(resource: WebResource): string {
  const letters = resource.name.replace(/[/.]/g, "").slice(0, MAX_PART_NAME);
  return `WebResources/${letters}${resourceId(resource).toUpperCase()}`;
}

export function displayNameOf({ displayName, name }: WebResource): string {
  return displayName || name.slice(-MAX_DISPLAY_NAME);
}

function optional(name: string, value: string | number | undefined): XmlNode | undefined {
  return value ? element(name, value) : undefined;
}

export function webResourceXml(resource: WebResource): XmlNode {
  return element("WebResource", [
    element("WebResourceId", `{${resourceId(resource)}}`),
    element("Name", resource.name),
    element("DisplayName", displayNameOf(resource)),
    optional("Description", resource.description),
    optional("LanguageCode", resource.language),
    element("WebResourceType", WEB_RESOURCE_TYPES[resource.type]),
    element("IntroducedVersion", "1.0.0.0"),
    element("IsEnabledForMobileClient", resource.offline ? 1 : 0),
    element("IsAvailableForMobileOffline", resource.offline ? 1 : 0),
    optional("DependencyXml", dependencyXml(resource)),
    element("IsCustomizable", 1),
    element("CanBeDeleted", 1),
    element("IsHidden", 0),
    element("FileName", `/${partName(resource)}`),
  ]);
}

export function customizationsXml(resources: WebResource[], language: number): XmlNode {
  const sections = [
    ...EMPTY_SECTIONS.map((name) => element(name)),
    element("WebResources", resources.map(webResourceXml)),
    element("CustomControls"),
    element("EntityDataProviders"),
    element("Languages", [element("Language", language)]),
  ];
  return element("ImportExportXml", sections, SCHEMA_INSTANCE);
}
