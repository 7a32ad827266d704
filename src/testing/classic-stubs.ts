/** Results for a spy that stands in for a function of the classic layer's `CrmWebApiLib`. */
export const CrmWebApiLibStubs = {
  getList: {
    /** What `getList` resolves to: `count` rows, in which each selected column holds its own name. */
    defaultValuesUsingSelect<Entity = Record<string, unknown>>(
      options: { Select?: readonly string[]; IncludeCount?: boolean } | null | undefined,
      count: number = 1,
    ): Promise<{ List: Entity[]; Count: number | undefined }> {
      if (!Number.isInteger(count) || count < 0) throw new Error(`The number of rows must be whole, not ${count}`);
      const row = (): Entity => Object.fromEntries((options?.Select ?? []).map((name) => [name, name])) as Entity;
      return Promise.resolve({
        List: Array.from({ length: count }, row),
        Count: options?.IncludeCount ? count : undefined,
      });
    },
  },
};
