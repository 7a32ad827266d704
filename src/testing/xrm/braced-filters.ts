import type { FormBackend } from "./backend.js";

const FILTER = /(\$|%24)filter=[^&]*/gi;
/** What a column of ids is compared with, in quotes or not. */
const BRACED_ID = /(?<=(?:id|_value)(?: |%20|\+)(?:eq|ne)(?: |%20|\+)+(?:'|%27)?)(?:\{|%7B)([\da-f-]{36})(?:\}|%7D)/gi;
const WARNING = "An id in braces in a $filter is not OData, though the service seems to take it. Remove the braces.";

/** Scripts that are in daily use put a form's id in a filter as it is. The organisation, being strict, refuses that. */
export function takingBracedIds(backend: FormBackend, warn: (message: string) => void): FormBackend {
  const { fetch, sendNow } = backend;
  const mend = (url: string): string => {
    const mended = url.replace(FILTER, (filter) => filter.replace(BRACED_ID, "$1"));
    if (mended !== url) warn(WARNING);
    return mended;
  };
  return {
    ...backend,
    fetch: (input, init) => fetch(typeof input === "string" ? mend(input) : input, init),
    sendNow: sendNow && ((request) => sendNow({ ...request, url: mend(request.url) })),
  };
}
