import type { VNode } from "preact";
import { useLayoutEffect } from "preact/hooks";
import { PATHS } from "../../protocol.js";
import { findWebResource } from "../scripts.js";
import type { Session } from "../session.js";
import { Notice } from "./notice.js";

/** An HTML web resource by itself, with an `Xrm` above it. `address` is its name, and perhaps a query string. */
export function PageView({ session, address }: { session: Session; address: string }): VNode {
  const [name = ""] = address.split("?");
  const resource = findWebResource(session.project, name);
  useLayoutEffect(() => void (document.title = `${name} · Formwright preview`), [name]);
  if (!resource) return <Notice level="ERROR">The project has no web resource {name}.</Notice>;
  return (
    <iframe
      class="card whole-page"
      title={name}
      src={PATHS.webResources + resource.name + address.slice(name.length)}
    />
  );
}
