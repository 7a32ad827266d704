import { toGuid } from "../odata/guid.js";
import { checkOptions } from "../webapi/check-options.js";

export interface ExpandOptions {
  Property: string;
  Select?: readonly string[];
  Filter?: string;
  OrderBy?: readonly string[];
  Top?: number;
}

export interface QueryOptions<Entity = Record<string, unknown>> extends Omit<ExpandOptions, "Property"> {
  /** Dataverse refuses `$skip`. */
  Skip?: number;
  Expand?: readonly ExpandOptions[];
  IncludeCount?: boolean;
  FormattedValues?: boolean;
  IncludeAnnotations?: boolean;
  /** Not URL-encoded. */
  FetchXml?: string;
  /** The id of a system view. */
  SystemQuery?: string;
  /** The id of a personal view. */
  UserQuery?: string;
  /** Gets each row, in place of `List`. */
  RecordAction?: (row: Entity) => void;
  /** Gets each page, in place of `List`. */
  PageAction?: (rows: Entity[]) => void;
}

type WireOptions = Omit<QueryOptions, "RecordAction" | "PageAction">;

const COMMON_OPTIONS = ["Select", "Filter", "OrderBy", "Top"];
const OTHER_OPTIONS =
  "Skip Expand IncludeCount FormattedValues IncludeAnnotations FetchXml SystemQuery UserQuery RecordAction PageAction";
const EXAMPLE = `. A query looks like { Select: ["name"], Filter: "name eq 'Kite'" }`;

export function checkQueryOptions(options: WireOptions): void {
  checkOptions(options, [...COMMON_OPTIONS, ...OTHER_OPTIONS.split(" ")], EXAMPLE);
  for (const item of options.Expand ?? []) checkOptions(item, ["Property", ...COMMON_OPTIONS], EXAMPLE);
  for (const [name, value] of Object.entries(options) as [string, unknown][]) {
    const isGiven = Array.isArray(value) ? value.length > 0 : Boolean(value);
    if (isGiven && options.FetchXml && /^(Filter|OrderBy|Top|Skip|Expand)$/.test(name)) {
      throw new Error(`${name} does not apply to FetchXml. Put it in the XML`);
    }
    if (isGiven && !Array.isArray(value) && /^(Select|OrderBy)$/.test(name)) throw new Error(`${name} takes an array`);
  }
}

export function withQuery(path: string, options: WireOptions): string {
  const { Expand, SystemQuery, UserQuery } = options;
  const expand = Expand?.map((item) => {
    const inner = write(common(item)).join(";");
    return inner ? `${item.Property}(${inner})` : item.Property;
  });
  const parts = write({
    ...common(options),
    $skip: positive(options.Skip),
    $count: options.IncludeCount && "true",
    $expand: expand?.join(),
    savedQuery: SystemQuery && toGuid(SystemQuery, "SystemQuery"),
    userQuery: UserQuery && toGuid(UserQuery, "UserQuery"),
  });
  return parts.length ? `${path}${path.includes("?") ? "&" : "?"}${parts.join("&")}` : path;
}

export function annotationHeaders(options: WireOptions): Record<string, string> {
  const paging = "Microsoft.Dynamics.CRM.morerecords,Microsoft.Dynamics.CRM.fetchxmlpagingcookie";
  const wanted = [options.FormattedValues && "OData.Community.Display.V1.FormattedValue", options.FetchXml && paging];
  const names = options.IncludeAnnotations ? "*" : wanted.filter(Boolean).join();
  return names ? { Prefer: `odata.include-annotations="${names}"` } : {};
}

type Parts = Record<string, string | false | undefined>;

function common({ Select, Filter, OrderBy, Top }: Omit<ExpandOptions, "Property">): Parts {
  return {
    $select: Select?.map(encodeURIComponent).join(),
    $filter: Filter && encodeURIComponent(Filter),
    $orderby: OrderBy?.map(encodeURIComponent).join(),
    $top: positive(Top),
  };
}

function positive(count = 0): string | false {
  return count > 0 && String(count);
}

function write(parts: Parts): string[] {
  return Object.entries(parts).flatMap(([name, value]) => (value ? `${name}=${value}` : []));
}
