import type { Lookup } from "../odata/lookup.js";
import type { Checked, UnlessUntyped } from "../query/argument-types.js";
import type { IsUntyped, TableNamed, TableTypes } from "../schema/table-types.js";
import type { CallOptions, Schema } from "./transport/client-options.js";
import type { Data, TypedId, WriteKind } from "./write/typed-data.js";
import type { ReadRow, TypedQuery } from "./read/typed-query.js";
import type { Client, Count, ListOptions, Query, Returning, Selection, WriteOptions } from "./untyped-client.js";

/** Either kind of client. */
export type AnyClient = Record<keyof Client, unknown>;

/** Either kind, for a function that checks names against `Tables`. An untyped one leaves that at `TableTypes`. */
export interface ClientWith<Tables extends TableTypes> extends AnyClient {
  /** Never there at run time. As a parameter, it lets a client with more tables stand in for one with fewer. */
  readonly "~types"?: (table: Tables) => void;
}

/** The client is typed if all of its tables are generated ones. */
export type ClientFor<Given extends Schema> = {
  [Key in keyof Given]: "~types" extends keyof Given[Key] ? Extract<Given[Key]["~types"], TableTypes> : TableTypes;
}[keyof Given] extends infer Tables extends TableTypes
  ? IsUntyped<Tables> extends true
    ? Client
    : TypedClient<Tables>
  : never;

type Read<Tables extends TableTypes, Name, Options> = UnlessUntyped<
  Options,
  ReadRow<Tables, TableNamed<Tables, Name>, Options>
>;

type Saved<Tables extends TableTypes, Name extends string, Options> = UnlessUntyped<
  Options,
  Options extends { select: object } ? Read<Tables, Name, Options> : Lookup<Name>
>;

type Id<Tables extends TableTypes, Name, Given> = Checked<Given, TypedId<TableNamed<Tables, Name>, Given>>;

type Options<Tables extends TableTypes, Name, Untyped, Given> = TypedQuery<
  Tables,
  TableNamed<Tables, Name>,
  Untyped,
  Given
>;

interface Change<Tables extends TableTypes, Kind extends WriteKind> {
  <
    Name extends Tables["name"],
    const Key,
    const Given extends Data<Tables, TableNamed<Tables, Name>, Kind, Given>,
    const Asked extends Options<Tables, Name, WriteOptions & Returning, Asked>,
  >(
    table: Name,
    id: Id<Tables, Name, Key>,
    data: Given,
    options?: Asked,
  ): Promise<Saved<Tables, Name, Asked>>;
}

/** A client with generated tables, such as `TypedClient<Account | Contact>`. */
export interface TypedClient<in Tables extends TableTypes> extends ClientWith<Tables> {
  /** Resolves to the new row's `Lookup`; with `select`, to the row as it was stored. */
  create<
    Name extends Tables["name"],
    const Given extends Data<Tables, TableNamed<Tables, Name>, "create", Given>,
    const Asked extends Options<Tables, Name, CallOptions & Returning, Asked>,
  >(
    table: Name,
    data: Given,
    options?: Asked,
  ): Promise<Saved<Tables, Name, Asked>>;
  /** Never creates: a row that is not there is a 404. */
  update: Change<Tables, "update">;
  upsert: Change<Tables, "upsert">;
  delete<Name extends Tables["name"], const Key>(
    table: Name,
    id: Id<Tables, Name, Key>,
    options?: WriteOptions,
  ): Promise<void>;
  get<
    Name extends Tables["name"],
    const Key,
    const Asked extends Options<Tables, Name, Selection & CallOptions, Asked>,
  >(
    table: Name,
    id: Id<Tables, Name, Key>,
    options?: Asked,
  ): Promise<Read<Tables, Name, Asked>>;
  /** The rows of every page. If one fails, it rejects. */
  list<Name extends Tables["name"], const Asked extends Options<Tables, Name, ListOptions, Asked>>(
    table: Name,
    options?: Asked,
  ): Promise<Read<Tables, Name, Asked>[]>;
  /** The same rows a page at a time. The next page is asked for when the loop comes back for it. */
  pages<Name extends Tables["name"], const Asked extends Options<Tables, Name, ListOptions, Asked>>(
    table: Name,
    options?: Asked,
  ): AsyncGenerator<Read<Tables, Name, Asked>[], void, undefined>;
  count<
    Name extends Tables["name"],
    const Asked extends Options<Tables, Name, Pick<Query, "where"> & CallOptions, Asked>,
  >(
    table: Name,
    options?: Asked,
  ): Promise<Count>;
}
