const BLOCK_SIZE = 512;

/** Sorted items in blocks, so that adding or removing one does not move all the others. */
export class SortedList<Item> {
  readonly #blocks: Item[][] = [];
  #size: number;

  /** Items that compare equal keep the order in which they came. */
  constructor(
    items: Item[],
    private readonly compare: (left: Item, right: Item) => number,
  ) {
    items.sort(compare);
    for (let at = 0; at < items.length; at += BLOCK_SIZE) this.#blocks.push(items.slice(at, at + BLOCK_SIZE));
    this.#size = items.length;
  }

  get size(): number {
    return this.#size;
  }

  add(item: Item): void {
    const isBefore = (other: Item): boolean => this.compare(other, item) <= 0;
    const at = Math.max(0, Math.min(this.#blockAt(isBefore), this.#blocks.length - 1));
    const block = (this.#blocks[at] ??= []);
    block.splice(countWhile(block, isBefore), 0, item);
    if (block.length > 2 * BLOCK_SIZE) this.#blocks.splice(at + 1, 0, block.splice(BLOCK_SIZE));
    this.#size++;
  }

  /** Removes the first item that compares equal to this one, which must be there. */
  remove(item: Item): void {
    const isBefore = (other: Item): boolean => this.compare(other, item) < 0;
    const at = this.#blockAt(isBefore);
    const block = this.#blocks[at] ?? [];
    block.splice(countWhile(block, isBefore), 1);
    if (block.length === 0) this.#blocks.splice(at, 1);
    this.#size--;
  }

  /** The number of items at the start that pass the test. */
  count(isBefore: (item: Item) => boolean): number {
    const at = this.#blockAt(isBefore);
    const whole = this.#blocks.slice(0, at).reduce((sum, block) => sum + block.length, 0);
    return whole + countWhile(this.#blocks[at] ?? [], isBefore);
  }

  slice(start: number, count: number): Item[] {
    const items: Item[] = [];
    let skip = start;
    for (const block of this.#blocks) {
      if (items.length >= count) break;
      if (skip < block.length) items.push(...block.slice(skip, skip + count - items.length));
      skip = Math.max(0, skip - block.length);
    }
    return items;
  }

  /** The first block whose last item fails the test. */
  #blockAt(isBefore: (item: Item) => boolean): number {
    return countWhile(this.#blocks, (block) => isBefore(block.at(-1) as Item));
  }
}

/** A binary search: the items that pass must all come first. */
function countWhile<Item>(items: readonly Item[], passes: (item: Item) => boolean): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (passes(items[middle] as Item)) low = middle + 1;
    else high = middle;
  }
  return low;
}
