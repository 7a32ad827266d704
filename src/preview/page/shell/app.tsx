import { addressOf } from "../route.js";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Page } from "../page-state.js";
import { Dialogs, isBlocked } from "../dialogs/dialogs.js";
import { FormView } from "../form/form-view.js";
import { Inspector } from "../inspector/inspector.js";
import { Notice } from "./notice.js";
import { PageView } from "./page-view.js";
import { RowsView } from "../rows/rows-view.js";
import { SiteMap } from "./site-map.js";

export function App({ page }: { page: Page }): VNode {
  const [showsInspector, setShowsInspector] = useState(true);
  const { project, session, failure, connected } = page;
  const isBlockedByDialog = session !== undefined && isBlocked(session);
  return (
    <div class="app">
      <header class="top-bar">
        <strong>Formwright</strong>
        <span>{project?.name}</span>
        <span class="simulation">Simulation: no Dataverse environment is connected</span>
        <button aria-expanded={showsInspector} onClick={() => setShowsInspector(!showsInspector)}>
          Inspector
        </button>
      </header>
      {project && <SiteMap page={page} project={project} />}
      <div class="stage">
        {!connected && <Notice level="WARNING">The preview has stopped. This page reloads when it is back.</Notice>}
        <BuildErrors page={page} />
        <main inert={isBlockedByDialog} aria-busy={project !== undefined && failure === undefined && !session?.ready}>
          <Failure page={page} />
          {session?.mainGrid && <RowsView page={page} session={session} grid={session.mainGrid} />}
          {session?.listed && <FormView session={session} />}
          {session && "page" in session.route && <PageView session={session} address={session.route.page} />}
        </main>
        {session && <Dialogs session={session} />}
      </div>
      {showsInspector && <Inspector page={page} />}
    </div>
  );
}

function Failure({ page: { failure, route } }: { page: Page }): VNode | null {
  if (failure === undefined) return null;
  const savedRow = route && "id" in route && route.id ? route : undefined;
  return (
    <Notice level="ERROR">
      {failure}
      {savedRow && (
        <p>
          A change to the metadata or the sample rows resets the stored rows.{" "}
          <a href={addressOf({ ...savedRow, id: undefined })}>Open a new row</a>
        </p>
      )}
    </Notice>
  );
}

function BuildErrors({ page: { status, project } }: { page: Page }): VNode | null {
  if (status.errors.length === 0) return null;
  return (
    <section class="build-errors" role="alert" aria-label="Build errors">
      <h2>{status.isLate ? "The type check failed" : "The build failed"}</h2>
      <pre>{status.errors.join("\n\n")}</pre>
      <p>
        {project &&
          (status.isLate ? "The scripts run in spite of it. " : "The last build that succeeded is still running. ")}
        Save a file to build again.
      </p>
    </section>
  );
}
