/** As it was sent, if it is not well encoded. */
export function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

export function indentedJson(text: string): string {
  try {
    return JSON.stringify(JSON.parse(text), null, 2);
  } catch {
    return text;
  }
}

/** One element a line. Text that is not XML comes out with all its characters. */
export function indentedXml(xml: string): string {
  let depth = 0;
  const lines = xml.trim().split(/(?<=>)\s*(?=<)/);
  return lines
    .map((line) => {
      if (line.startsWith("</")) depth = Math.max(depth - 1, 0);
      const indent = "  ".repeat(depth);
      if (!line.includes("</") && !line.endsWith("/>")) depth++;
      return indent + line;
    })
    .join("\n");
}
