import { element, type XmlNode } from "../xml/write-xml.js";
import { optionPrefixOf } from "./ids.js";
import type { SolutionToPack } from "./solution.js";

export const WEB_RESOURCE_COMPONENT = 61;
export const SCHEMA_INSTANCE = { "xmlns:xsi": "http://www.w3.org/2001/XMLSchema-instance" };

/** The values of a manifest's `Managed`. From a folder that has "both", pac packs either kind of zip. */
const PACKAGE_TYPES = { unmanaged: 0, managed: 1, both: 2 };

export type PackageType = keyof typeof PACKAGE_TYPES;

const ADDRESS_FIELDS = `AddressTypeCode City County Country Fax FreightTermsCode ImportSequenceNumber Latitude Line1
  Line2 Line3 Longitude Name PostalCode PostOfficeBox PrimaryContactName ShippingMethodCode StateOrProvince Telephone1
  Telephone2 Telephone3 TimeZoneRuleVersionNumber UPSZone UTCOffset UTCConversionTimeZoneCode`.split(/\s+/);

function nil(name: string): XmlNode {
  return element(name, "", { "xsi:nil": "true" });
}

function localised(name: string, description: string | undefined, languagecode: number): XmlNode {
  return element(`${name}s`, description ? [element(name, [], { description, languagecode })] : []);
}

function publisherXml({ publisher, solution: { language } }: SolutionToPack["project"]): XmlNode {
  const addresses = [1, 2].map((number) =>
    element("Address", [element("AddressNumber", number), ...ADDRESS_FIELDS.map(nil)]),
  );
  return element("Publisher", [
    element("UniqueName", publisher.name),
    localised("LocalizedName", publisher.displayName || publisher.name, language),
    element("Descriptions"),
    nil("EMailAddress"),
    nil("SupportingWebsiteUrl"),
    element("CustomizationPrefix", publisher.prefix),
    element("CustomizationOptionValuePrefix", optionPrefixOf(publisher)),
    element("Addresses", addresses),
  ]);
}

export function solutionXml({ project, resources }: SolutionToPack, type: PackageType): XmlNode {
  const { name, displayName, description, version, language, packageVersion } = project.solution;
  const components = resources.map((resource) =>
    element("RootComponent", [], { type: WEB_RESOURCE_COMPONENT, schemaName: resource.name, behavior: 0 }),
  );
  const manifest = element("SolutionManifest", [
    element("UniqueName", name),
    localised("LocalizedName", displayName || name, language),
    localised("Description", description, language),
    element("Version", version),
    element("Managed", PACKAGE_TYPES[type]),
    publisherXml(project),
    element("RootComponents", components),
    element("MissingDependencies"),
  ]);
  return element("ImportExportXml", [manifest], {
    version: `${packageVersion}.0.0`,
    SolutionPackageVersion: packageVersion,
    languagecode: language,
    generatedBy: "CrmLive",
    ...SCHEMA_INSTANCE,
  });
}
