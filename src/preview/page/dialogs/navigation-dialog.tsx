import type { VNode } from "preact";
import type { OpenDialog } from "../dialog-stack.js";
import { PATHS } from "../../protocol.js";
import { addressOf, findForm } from "../route.js";
import { findWebResource } from "../scripts.js";
import type { Session } from "../session.js";
import { DialogFrame } from "./dialog-frame.js";

/** Says where a script wanted to go. The page stays, so that its requests and errors can still be read. */
export function NavigationDialog({ session, dialog }: { session: Session; dialog: OpenDialog }): VNode {
  const { type, text, options, close } = dialog;
  const { fileContent: _content, ...shownOptions } = options;
  const address = destinationOf(session, dialog);
  const buttons = (
    <>
      {address && (
        <a
          class="primary"
          href={address}
          target={address.startsWith("/?") ? undefined : "_blank"}
          rel="noreferrer"
          download={type === "openFile" ? text : undefined}
          onClick={() => close()}
        >
          {type === "openFile" ? "Download" : "Open"}
        </a>
      )}
      <button onClick={() => close()}>Close</button>
    </>
  );
  return (
    <DialogFrame title={`Xrm.Navigation.${type}`} buttons={buttons} onCancel={close}>
      <p>{text}</p>
      {Object.values(shownOptions).some((value) => value !== undefined) && (
        <pre>{JSON.stringify(shownOptions, null, 2)}</pre>
      )}
    </DialogFrame>
  );
}

function destinationOf({ project, form }: Session, { type, text, options }: OpenDialog): string | undefined {
  if (type === "openUrl") return /^https?:\/\//i.test(text) ? text : undefined;
  if (type === "openFile") return `data:application/octet-stream;base64,${String(options.fileContent)}`;

  const {
    entityName: table = "",
    entityId: id,
    formId,
    pageType,
    webresourceName = text,
    data,
  } = options as Record<string, string>;
  if (type === "openWebResource" || pageType === "webresource") {
    const resource = findWebResource(project, webresourceName);
    return resource && PATHS.webResources + resource.name + (data ? `?data=${encodeURIComponent(data)}` : "");
  }
  const named = formId ? findForm(project, { table, form: formId }) : undefined;
  if (pageType !== "entitylist" && findForm(project, { table })) return addressOf({ table, form: named?.key, id });
  return form.backend?.findTable(table) && addressOf({ rows: table });
}
