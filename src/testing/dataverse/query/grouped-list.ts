import type { Value } from "../store/values.js";
import { checkAggregated, groupKey, Summary } from "./aggregate.js";
import type { Scope } from "./field.js";
import { comparePositions, type Position, positionOf, type SortKey } from "./order.js";
import { SortedList } from "./sorted-list.js";
import type { Measure } from "./totals.js";

/** How a query makes one result of several rows. */
export interface Grouping {
  /** Rows are in one group when they agree in those whose method is "group". */
  readonly measures: readonly Measure[];
  /** Whether a group's result is its measures, or else its first row. */
  readonly isAggregate: boolean;
  /** The order of the results. Where it leaves a tie, they go as their first rows do. */
  readonly keys: readonly SortKey[];
}

export interface Member {
  readonly scope: Scope;
  /** What each measure's field read as. */
  readonly values: readonly (Value | undefined)[];
}

interface Group<Item> {
  readonly members: SortedList<Item>;
  readonly summary: Summary | undefined;
  result?: Result<Item>;
}

interface Result<Item> {
  readonly scope: Scope;
  readonly position: Position;
  readonly first: Item | undefined;
}

/** Takes rows, and lists the results of their groups in order. A row that comes or goes moves only its own group. */
export class GroupedList<Item extends Member> {
  readonly #groups = new Map<string, Group<Item>>();
  readonly #changed = new Map<string, Group<Item>>();
  readonly #results: SortedList<Result<Item>>;
  /** An aggregate without groups has its one result also for no rows. */
  readonly #isWhole: boolean;
  #members = 0;

  /** `compare` must tell any two rows apart. */
  constructor(
    items: readonly Item[],
    private readonly compare: (left: Item, right: Item) => number,
    private readonly grouping: Grouping,
  ) {
    this.#results = new SortedList<Result<Item>>(
      [],
      (left, right) =>
        comparePositions(grouping.keys, left.position, right.position) ||
        (left.first && right.first ? compare(left.first, right.first) : 0),
    );
    this.#isWhole = grouping.isAggregate && grouping.measures.every(({ method }) => method !== "group");
    if (this.#isWhole) this.#touch([]);
    for (const item of items) this.add(item);
  }

  get size(): number {
    return this.#settle().size;
  }

  slice(start: number, count: number): { readonly scope: Scope }[] {
    return this.#settle().slice(start, count);
  }

  add(item: Item): void {
    const { members, summary } = this.#touch(item.values);
    members.add(item);
    summary?.change(item.values, 1);
    this.#members++;
  }

  remove(item: Item): void {
    const { members, summary } = this.#touch(item.values);
    members.remove(item);
    summary?.change(item.values, -1);
    this.#members--;
  }

  /** The group for these values, taken out of the results until they are next read. */
  #touch(values: Member["values"]): Group<Item> {
    const { measures, isAggregate } = this.grouping;
    const key = groupKey(values.filter((_, index) => measures[index]?.method === "group"));
    const group: Group<Item> = this.#groups.get(key) ?? {
      members: new SortedList([], this.compare),
      summary: isAggregate ? new Summary(measures) : undefined,
    };
    if (group.result) this.#results.remove(group.result);
    group.result = undefined;
    this.#groups.set(key, group);
    this.#changed.set(key, group);
    return group;
  }

  #settle(): SortedList<Result<Item>> {
    if (this.grouping.isAggregate) checkAggregated(this.#members);
    for (const [key, group] of this.#changed) {
      const [first] = group.members.slice(0, 1);
      const scope = (first || this.#isWhole) && (group.summary?.result(first?.values) ?? first?.scope);
      if (scope) this.#results.add((group.result = { scope, position: positionOf(this.grouping.keys, scope), first }));
      else this.#groups.delete(key);
    }
    this.#changed.clear();
    return this.#results;
  }
}
