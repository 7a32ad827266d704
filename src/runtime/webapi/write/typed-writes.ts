import type { Lookup } from "../../odata/lookup.js";
import type { At, Checked, IsNever } from "../../query/argument-types.js";
import type { IsUntyped, TableNamed, TableTypes } from "../../schema/table-types.js";
import type { Data, ExistingRow, IdIn, WriteKind } from "./typed-data.js";
import type { LinkOperation, Operation, RowReference } from "../untyped-client.js";

/** A row of one of the client's tables. */
export type OwnRow<Tables extends TableTypes, Given> =
  IsUntyped<Tables> extends true ? RowReference : Checked<Given, ExistingRow<Tables, Tables["name"], Given>>;

type TableOfRow<Tables extends TableTypes, Given> = TableNamed<Tables, At<Given, "entityType">>;

type CollectionIn<Of extends TableTypes> = Of extends unknown ? keyof Of["collections"] : never;

export type CollectionName<Tables extends TableTypes, Owner> =
  IsUntyped<Tables> extends true ? string : CollectionIn<TableOfRow<Tables, Owner>>;

type Member<Tables extends TableTypes, Of extends TableTypes, Name, Given> = ExistingRow<
  Tables,
  At<Of["collections"], Name> & string,
  Given
>;

/** A row that the collection `Name` of `Owner` can hold. */
export type MemberRow<Tables extends TableTypes, Owner, Name, Given> =
  IsUntyped<Tables> extends true
    ? RowReference
    : Checked<Given, Member<Tables, TableOfRow<Tables, Owner>, Name, Given>>;

export type FileName<Tables extends TableTypes, Owner> =
  IsUntyped<Tables> extends true
    ? string
    : IsNever<TableOfRow<Tables, Owner>["files"]> extends true
      ? "this table has no file or image column"
      : TableOfRow<Tables, Owner>["files"];

type ExpectedWrite<Tables extends TableTypes, Given> = Given extends { type: infer Type; table: infer Name }
  ? Type extends "create"
    ? { type: Type; table: Name; data: Data<Tables, TableNamed<Tables, Name>, Type, At<Given, "data">> }
    : { type: Type; table: Name; id: IdIn<Tables, Name, At<Given, "id">>; etag?: string } & (Type extends WriteKind
        ? { data: Data<Tables, TableNamed<Tables, Name>, Type, At<Given, "data">> }
        : Type extends LinkOperation["type"]
          ? {
              collection: CollectionIn<TableNamed<Tables, Name>>;
              related: Member<Tables, TableNamed<Tables, Name>, At<Given, "collection">, At<Given, "related">>;
            }
          : unknown)
  : never;

/** One write of a `transaction` or a `bulk`, before its data is looked at. */
export type WriteTo<Tables extends TableTypes> = Operation & { table: Tables["name"] };

export type TypedWrite<Tables extends TableTypes, Given> =
  IsUntyped<Tables> extends true ? Given : Checked<Given, ExpectedWrite<Tables, Given>>;

interface Change<Tables extends TableTypes, Kind extends WriteKind> {
  <Name extends Tables["name"], const Key, const Given extends Data<Tables, TableNamed<Tables, Name>, Kind, Given>>(
    table: Name,
    id: Checked<Key, IdIn<Tables, Name, Key>>,
    data: Given,
    options?: { etag?: string },
  ): void;
}

interface Link<Tables extends TableTypes> {
  <const Owner, Name extends CollectionName<Tables, Owner>, const Related>(
    row: OwnRow<Tables, Owner>,
    collection: Name,
    related: MemberRow<Tables, Owner, Name, Related>,
  ): void;
}

/** The `ChangeSet` of a client with generated tables. */
export interface TypedChangeSet<Tables extends TableTypes> {
  /** The result stands for the new row in later writes of this change set, and nowhere else. */
  create<Name extends Tables["name"], const Given extends Data<Tables, TableNamed<Tables, Name>, "create", Given>>(
    table: Name,
    data: Given,
  ): Lookup<Name>;
  update: Change<Tables, "update">;
  upsert: Change<Tables, "upsert">;
  delete<Name extends Tables["name"], const Key>(
    table: Name,
    id: Checked<Key, IdIn<Tables, Name, Key>>,
    options?: { etag?: string },
  ): void;
  associate: Link<Tables>;
  disassociate: Link<Tables>;
}
