/** A web resource's own name. A ribbon puts `$webresource:` before it, and so do some forms and dependency lists. */
export function libraryName(written = ""): string {
  return written.replace(/^\$webresource:/i, "");
}
