import { badRequest, ServiceError, unknownSegment } from "../errors.js";
import { lacking } from "../diagnosis.js";
import type { Call } from "../http/call.js";
import { emptyReply, jsonReply, type Reply } from "../http/build-reply.js";
import { ATTRIBUTE, ATTRIBUTE_SUBTYPES, ENTITY, type MetadataType } from "../metadata/metadata-types.js";
import { parseArguments } from "../odata/expression.js";
import { compileMetadataQuery } from "../odata/metadata-query.js";
import { NAMESPACE } from "../odata/query-function.js";
import type { Json } from "../odata/render-value.js";
import { isObject } from "../store/values.js";

/** How far a path has led. */
interface Place {
  readonly type: MetadataType;
  readonly value: Json[] | Json | undefined;
}

/** `EntityDefinitions`, and every path below it. */
export function readDefinitions(call: Call): Reply {
  let place: Place = { type: ENTITY, value: call.org.catalog.describe() };
  for (const [index, { name, args }] of call.segments.entries()) {
    const { type, value } = place;
    if (isObject(value) && index === call.segments.length - 1 && type.properties.includes(name))
      return reply(call, { value: value[name] ?? null });
    if (index > 0) place = name.startsWith(NAMESPACE) ? cast(place, name) : follow(place, name);
    if (args) place = pick(place, args);
  }
  const { type, value } = place;
  const query = compileMetadataQuery(type, call.query, call.query);
  if (Array.isArray(value)) return reply(call, { value: value.filter(query.matches).map(query.render) });
  return value ? reply(call, query.render(value), "/$entity") : emptyReply();
}

function reply(call: Call, json: Json, suffix = ""): Reply {
  const path = call.segments.map(({ name, args }, index) =>
    args && index < call.segments.length - 1 ? `${name}(${args})` : name,
  );
  const selection = call.query.has("$select") ? `(${call.query.get("$select")})` : "";
  return jsonReply({ "@odata.context": `${call.root}/$metadata#${path.join("/")}${selection}${suffix}`, ...json });
}

function follow({ type, value }: Place, name: string): Place {
  const target = Object.hasOwn(type.navigations, name) ? type.navigations[name] : undefined;
  if (!target || !isObject(value)) throw unknownSegment(name);
  return { type: target, value: (value[name] ?? undefined) as Place["value"] };
}

function cast({ type, value }: Place, name: string): Place {
  const subtype = ATTRIBUTE_SUBTYPES.get(name.slice(NAMESPACE.length));
  if (type !== ATTRIBUTE || !subtype) throw unknownSegment(name);
  // The type is in `$metadata`, yet each kind of choice has to be asked for by its own.
  if (subtype.name === "EnumAttributeMetadata") {
    throw new ServiceError(500, "0x8006088a", `Unexpected attribute type '${name}'. Cast to a type that inherits it.`);
  }
  const fits = (item: Json): boolean => item["@odata.type"] === `#${name}`;
  if (Array.isArray(value)) return { type: subtype, value: value.filter(fits) };
  if (!value || !fits(value)) throw badRequest(`The attribute is not of the type '${name}'.`);
  return { type: subtype, value };
}

function pick({ type, value: items }: Place, args: string): Place {
  const [key, extra] = parseArguments(args);
  const property = key?.name ?? "MetadataId";
  const alternate = type.properties.includes("LogicalName") ? "LogicalName" : "SchemaName";
  if (
    !Array.isArray(items) ||
    extra ||
    key?.value.kind !== "literal" ||
    ![alternate, "MetadataId"].includes(property)
  ) {
    throw badRequest(`The key in the request URI is not valid for resource '${NAMESPACE}${type.name}'.`);
  }
  const wanted = property === "MetadataId" ? key.value.text.toLowerCase() : key.value.text;
  const value = items.find((item) => item[property] === wanted);
  if (value) return { type, value };
  const error = new ServiceError(404, "0x80060888", `${type.name} With Id = ${property}='${wanted}' does not exist.`);
  const what = type === ENTITY ? "table" : type.properties.includes("AttributeType") ? "column" : "relationship";
  throw lacking(error, { what, name: wanted });
}
