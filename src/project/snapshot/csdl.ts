import { blamingUser, findAll, flag, readXml, select, type XmlElement } from "../../solution/door.js";
import type { Member, Operation, Operations } from "./operations.js";

/** Tables make up nearly all of a document of tens of megabytes, and their definitions come from elsewhere. */
const TABLES = /<(EntityType|EntityContainer|Annotations)\s[^>]*(?<!\/)>.*?<\/\1>/gs;

function typeName(type: string | undefined): string | undefined {
  return type?.replace("Microsoft.Dynamics.CRM.", "mscrm.");
}

function nameOf({ attributes }: XmlElement): string {
  return attributes.Name ?? "";
}

function readMember(member: XmlElement): Member {
  const isMarkedOptional = select(member, "Annotation").some(({ attributes }) =>
    attributes.Term?.endsWith(".OptionalParameter"),
  );
  const optional = isMarkedOptional || flag(member, "Nullable", true);
  return { name: nameOf(member), type: typeName(member.attributes.Type) ?? "", ...(optional && { optional }) };
}

function readOperation(operation: XmlElement): Operation {
  const parameters = select(operation, "Parameter").map(readMember);
  return {
    name: nameOf(operation),
    kind: operation.name === "Action" ? "action" : "function",
    boundTo: flag(operation, "IsBound", false) ? parameters.shift()?.type : undefined,
    parameters,
    returns: typeName(select(operation, "ReturnType")[0]?.attributes.Type),
  };
}

/** Every action and function in a `$metadata` document, with its complex types and enums. */
export function readCsdl(text: string): Operations {
  const root = blamingUser(() => readXml(text.replace(TABLES, ""), "The $metadata document"));
  return {
    operations: [...findAll(root, "Action"), ...findAll(root, "Function")].map(readOperation),
    complexTypes: findAll(root, "ComplexType").map((type) => ({
      name: nameOf(type),
      baseType: typeName(type.attributes.BaseType),
      properties: [...select(type, "Property"), ...select(type, "NavigationProperty")].map(readMember),
    })),
    enumTypes: findAll(root, "EnumType").map((type) => ({
      name: nameOf(type),
      flags: flag(type, "IsFlags", false) || undefined,
      members: select(type, "Member").map((member, index) => ({
        name: nameOf(member),
        value: Number(member.attributes.Value ?? index),
      })),
    })),
  };
}
