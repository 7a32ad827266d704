import type { VNode } from "preact";
import { useLayoutEffect } from "preact/hooks";
import type { ControlState } from "../../../testing/xrm/door.js";
import { PATHS, type ProjectView } from "../../protocol.js";
import { findWebResource } from "../scripts.js";
import type { Session } from "../session.js";

const WEB_RESOURCE_PATH = /\/WebResources\/(.+)$/i;

interface FrameProps {
  session: Session;
  control: ControlState;
  /** What `getSrc()` gives. */
  src: string;
}

/** A web resource's or an iframe's control. Only the project's own pages are shown, so the preview calls no other site. */
export function Frame({ session, control, src }: FrameProps): VNode {
  const { frames, project } = session;
  const { label, name } = control;
  const address = ownAddress(project, src);
  useLayoutEffect(() => () => frames.removed(control), [address]);

  if (address === undefined) {
    const shownSrc = src.replace(location.origin + PATHS.webResources, "");
    return (
      <div class="stand-in" data-control={name}>
        {label || name} <small>{shownSrc ? `${shownSrc} is not in this project` : "Frame without an address"}</small>
      </div>
    );
  }
  return (
    <iframe
      key={address}
      class="embedded"
      title={label || name}
      src={address}
      data-control={name}
      onLoad={({ currentTarget }) => frames.loaded(control, src, currentTarget.contentWindow!)}
    />
  );
}

function ownAddress(project: ProjectView, src: string): string | undefined {
  const url = URL.canParse(src, location.href) ? new URL(src, location.href) : undefined;
  if (url?.origin !== location.origin) return undefined;
  const resource = findWebResource(project, WEB_RESOURCE_PATH.exec(url.pathname)?.[1] ?? "");
  return resource && PATHS.webResources + resource.name + url.search + url.hash;
}
