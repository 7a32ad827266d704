import { runInThisContext } from "node:vm";
import { readBytes } from "../files/read.js";
import { packageFile } from "../package-files.js";
import { type Library, LIBRARY_GLOBAL } from "../config/library.js";
import type { WebResourceFile } from "../config/listed-files.js";
import { pathFrom } from "../files/paths.js";
import type { Project } from "../project.js";
import { UserError, type WebResource } from "../../solution/door.js";
import { type Origin, type SourceMap } from "./source-map.js";

/** The default of the organisation's `maxuploadfilesize`. */
const MAX_BYTES = 5 * 1024 * 1024;

/** A web resource with its content. */
export interface Resource extends WebResource, Origin {
  /** What is uploaded. A script is minified, unless the build was told not to. */
  content: Buffer;
  /** A built script before minifying. */
  readable?: Buffer;
  readableMap?: SourceMap;
  /**
   * The full dotted names of a built script's functions. Unknown for a file that is copied as it is, and for an entry
   * that sets its global by itself. Without the type check, they are those that its syntax shows.
   */
  functions?: string[];
  /** Set when another solution brings it: it is checked and previewed, but neither packed nor deployed. */
  external?: boolean;
  /**
   * Set when it has taken settings from a source's web resource: those that the config itself states. A source can be
   * out of date, so only these are written over a web resource that exists.
   */
  stated?: Pick<WebResource, "id" | "displayName" | "description" | "language" | "offline" | "dependencies">;
}

export function checkSize({ name, content }: Resource): void {
  if (content.length <= MAX_BYTES) return;
  const size = content.length.toLocaleString("en");
  throw new UserError(`${name} has ${size} bytes, and a web resource can hold 5 MB. Shrink it or split it.`);
}

export function fileResource({ file, ...resource }: WebResourceFile, { folder }: Project): Resource {
  return { ...resource, content: readBytes(file), sourceFile: pathFrom(folder, file) };
}

export function libraryResource({ name, included }: Library, minify: boolean): Resource {
  const readable = readBytes(packageFile("dist/webresources/formwright.js"));
  // The script attaches its global to `this`, which is the window in a form.
  const window: Record<string, object> = {};
  (runInThisContext(`(function () {${readable.toString()}\n})`) as () => void).call(window);
  return {
    name,
    type: "js",
    displayName: LIBRARY_GLOBAL,
    dependencies: [],
    content: minify ? readBytes(packageFile("dist/webresources/formwright.min.js")) : readable,
    readable,
    functions: Object.keys(window[LIBRARY_GLOBAL] ?? {}).map((member) => `${LIBRARY_GLOBAL}.${member}`),
    external: !included,
    // Its handlers for the form designer read through `Xrm.WebApi`, so they work there.
    offline: true,
  };
}

/** The platform loads a dependency that has a language only for the users of that language. */
export function withDependencyLanguages(resources: Resource[]): Resource[] {
  const languages = new Map(resources.map(({ name, language }) => [name.toLowerCase(), language]));
  return resources.map((resource) => ({
    ...resource,
    dependencyLanguages: new Map(resource.dependencies.map((name) => [name, languages.get(name.toLowerCase())])),
  }));
}
