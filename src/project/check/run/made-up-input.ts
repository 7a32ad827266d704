import { idOf } from "../../../solution/door.js";
import { type Column, type Dataverse, internalsOf, type Lookup } from "../../../testing/dataverse/door.js";
import {
  type AttributeState,
  type ControlState,
  type FormValue,
  fromRowValue,
  type ShownDialog,
} from "../../../testing/xrm/door.js";
import { MADE_UP, madeUpValue } from "../../sources/made-up-value.js";
import type { ScriptHints } from "./script-hints.js";

const MOST_OPTIONS = 25;
/** The stored row is the second, which unlike the first has a parent. What is entered must differ from its values. */
const STORED = 1;
const ENTERED = 2;
/** Past every made-up row, so that no alternate key is taken. */
const ENTERED_TEXT = 98;

function canBeTyped(value: string | number, { type, min, max, maxLength }: AttributeState["facts"]): boolean {
  if (typeof value === "string") return (type === "text" || type === "memo") && value.length <= (maxLength ?? Infinity);
  const fitsType = type === "integer" ? Number.isInteger(value) : ["decimal", "double", "money"].includes(type ?? "");
  return fitsType && value >= (min ?? 0) && value <= (max ?? Infinity);
}

/** What the user of a check enters and answers. */
export class MadeUpInput {
  readonly #asked = new Set<string>();

  constructor(
    private readonly org: Dataverse,
    private readonly hints: ScriptHints,
  ) {}

  storedRow(table: string): Lookup | undefined {
    const rows = this.rowsOf(table);
    return rows[STORED] ?? rows[0];
  }

  /** Null if none can be made up. */
  valueFor({ facts }: AttributeState, control?: ControlState, index?: number): FormValue {
    const targets = control?.lookup?.targets ?? facts.targets ?? [];
    const options = control?.options ?? facts.options;
    const column = { label: facts.name, ...facts, targets, options } as Column;
    const isKnown = targets.some((table) => this.rowsOf(table).length > 0);
    const standIn = (entityType: string): Lookup[] => [{ entityType, id: idOf(entityType), name: MADE_UP }];
    const place = index ?? (facts.type === "text" ? ENTERED_TEXT : ENTERED);
    return fromRowValue(facts, madeUpValue(column, place, isKnown ? (table) => this.rowsOf(table) : standIn));
  }

  /** Each option of a choice, each table of a lookup and what scripts compare with: each may have its own branch. */
  valuesFor(attribute: AttributeState, control: ControlState): FormValue[] {
    const { facts, value } = attribute;
    if (facts.type === "boolean") return [!value, Boolean(value)];
    if (facts.type === "choice") return (control.options ?? []).slice(0, MOST_OPTIONS).map((option) => option.value);
    const others = (control.lookup?.targets ?? []).slice(1, 3).flatMap((table) => this.rowsOf(table).slice(0, 1));
    const compared = this.hints.valuesOf(facts.name).filter((item) => canBeTyped(item, facts));
    return [...compared, ...others.map((row) => [row]), this.valueFor(attribute, control)].filter(
      (item) => item !== null,
    );
  }

  /** A question gets yes and no in turn. */
  readonly answer = ({ type, text, options }: ShownDialog): unknown => {
    if (type === "confirm") return !this.#asked.delete(text) && Boolean(this.#asked.add(text));
    if (type === "pickFile") return { name: "made-up.txt", content: MADE_UP, mimeType: "text/plain" };
    const choosesRow = type === "lookupObjects" || (type === "openForm" && options.useQuickCreateForm);
    if (!choosesRow) return undefined;
    const [entityType = ""] = text.split(", ");
    return this.rowsOf(entityType)[0] ?? { entityType, id: idOf(entityType), name: MADE_UP };
  };

  rowsOf(entityType: string): Lookup[] {
    const table = internalsOf(this.org).findTable(entityType);
    if (!table) return [];
    return this.org
      .rows(entityType)
      .slice(0, ENTERED + 1)
      .map((row) => ({
        entityType,
        id: row[table.primaryId] as string,
        name: (row[table.primaryName ?? ""] as string | null) ?? MADE_UP,
      }));
  }
}
