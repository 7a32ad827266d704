/** The items that meet each preference in turn. One that none of them meets is passed over. */
export function narrowed<Item>(items: Item[], preferences: ((item: Item) => boolean)[]): Item[] {
  return preferences.reduce((left, isBetter) => (left.some(isBetter) ? left.filter(isBetter) : left), items);
}
