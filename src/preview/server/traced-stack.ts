import { originalPosition, type Resource, resourceNameIn, type WebResources } from "../../project/door.js";
import type { TracedStack } from "../protocol.js";

const FRAME = /(https?:\/\/[^\s)]+):(\d+):(\d+)/;
const PAGE_SCRIPT = "/preview/page.js:";
const PACKAGE_FILE = /(^|\/)(node_modules|dist\/runtime)\//;
/** An export stores a script under a name that its author has never seen. */
const IN_EXPORT = /\.zip\/(.*\/)?WebResources\/[^/.]+$/i;

/** A browser applies source maps only in its debugger, so an error's stack still names the bundle's lines. */
export function traceStack(stack: string, resources: WebResources<Resource>): TracedStack {
  const places: string[] = [];
  const traced = (frame: string, url: string, line: string, column: string): string => {
    const resource = URL.canParse(url) && resources.find(resourceNameIn(new URL(url)) ?? "");
    const position = resource && originalPosition(resource, { line: Number(line), column: Number(column) });
    if (!resource || !position) return frame;
    const file = IN_EXPORT.test(position.file) ? resource.name : position.file;
    places.push(`${file}:${position.line}`);
    return `${file}:${position.line}:${position.column}`;
  };
  const lines = stack.split("\n").map((line) => line.replace(FRAME, traced));
  return {
    place: places.find((place) => !PACKAGE_FILE.test(place)) ?? places[0],
    stack: lines.filter((line) => places.length === 0 || !line.includes(PAGE_SCRIPT)).join("\n"),
  };
}
