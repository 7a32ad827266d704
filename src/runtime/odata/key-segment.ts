/** A key in a URL cannot hold these, even encoded. */
const NOT_IN_A_KEY = /[/<>*%&:\\?+#]|[^ -\uffff]/;
const LONGEST_SEGMENT = 260;

/** Whether a URL can carry an alternate key with these literals. `segment` is what it would come to, encoded. */
export function fitsInUrl(literals: readonly string[], segment: string): boolean {
  return segment.length <= LONGEST_SEGMENT && !literals.some((literal) => NOT_IN_A_KEY.test(literal));
}
