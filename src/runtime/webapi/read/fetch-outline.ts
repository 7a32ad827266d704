export interface Tag {
  /** With a slash before it for an end tag. */
  readonly name: string;
  readonly attributes: Record<string, string | undefined>;
  readonly isEmpty: boolean;
  readonly text: string;
  readonly index: number;
}

/** The tags of a FetchXML query, which is all that is needed of it. Node has no `DOMParser`. */
function readTags(xml: string): Tag[] {
  const tags = xml.matchAll(/<!--[^]*?-->|<(\/?[\w-]+)((?:"[^"]*"|'[^']*'|[^"'<>])*)>/g);
  return [...tags].map(({ 0: text, 1: name = "", 2: rest = "", index }) => {
    const attributes = [...rest.matchAll(/([\w-]+)\s*=\s*(["'])([^]*?)\2/g)].map((match) => [match[1], match[3]]);
    return { name, attributes: Object.fromEntries(attributes), isEmpty: rest.endsWith("/"), text, index };
  });
}

/** The `<entity>` or a `<link-entity>`. */
export interface Entity {
  readonly tag: Tag;
  readonly table: string;
  /** Whether its rows are part of the result, and not only a test of it. */
  readonly isJoined: boolean;
  /** Its `<attribute>` and `<all-attributes>` tags. */
  readonly outputs: Tag[];
  readonly orders: Tag[];
  /** Absent if it has no content. */
  endTag?: Tag;
}

export interface Outline {
  readonly fetch: Tag | undefined;
  /** In the order of the text, so the `<entity>` is first. */
  readonly entities: Entity[];
}

export function readOutline(xml: string): Outline {
  if (typeof xml !== "string") throw new Error("FetchXML must be text");
  const tags = readTags(xml);
  const entities: Entity[] = [];
  const open: Entity[] = [];
  for (const tag of tags) {
    const current = open.at(-1);
    const { name: table, "link-type": type = "" } = tag.attributes;
    if (/^(link-)?entity$/.test(tag.name) && table) {
      const isJoined = (current?.isJoined ?? true) && !/^(exists|in|(not )?(any|all))$/.test(type);
      const entity = { tag, table, isJoined, outputs: [], orders: [] };
      entities.push(entity);
      if (!tag.isEmpty) open.push(entity);
    } else if (current && /^\/(link-)?entity$/.test(tag.name)) {
      current.endTag = tag;
      open.pop();
    } else if (/^(attribute|all-attributes)$/.test(tag.name)) current?.outputs.push(tag);
    else if (tag.name === "order") current?.orders.push(tag);
  }
  return { fetch: tags.find(({ name }) => name === "fetch"), entities };
}

export function isSet(flag: string | undefined): boolean {
  return /^(true|1)$/i.test(flag ?? "");
}
