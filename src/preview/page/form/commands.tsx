import type { VNode } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import {
  type Button,
  buttonsAt,
  failingRules,
  type GridState,
  messageOf,
  runButton,
} from "../../../testing/xrm/door.js";
import type { Session } from "../session.js";
import { Icon } from "../shell/icon.js";

/** The ribbon's buttons for the form or a grid. As on the platform, one whose rules fail is hidden. */
export function Commands({ session, grid }: { session: Session; grid?: GridState }): VNode {
  const { form, ribbons, ready } = session;
  const buttons = ready ? buttonsAt({ form, grid }, ribbons) : [];
  return (
    <>
      {buttons.map((button) => (
        <Command key={button.id} session={session} grid={grid} button={button} />
      ))}
    </>
  );
}

function Command({ session, grid, button }: { session: Session; grid?: GridState; button: Button }): VNode | null {
  const { form, hiddenCommands } = session;
  const [isShown, setIsShown] = useState(false);

  // The platform asks again after a save, a refresh, a new selection or refreshRibbon, and not when a value changes.
  useLayoutEffect(() => {
    let isCurrent = true;
    const key = grid?.subgrid ? `${button.label} (${grid.subgrid.name})` : button.label;
    void failingRules({ form, grid }, button)
      .then((rules) => rules.join(", "), messageOf)
      .then((reason) => {
        if (!isCurrent) return;
        if (reason) hiddenCommands.set(key, reason);
        else hiddenCommands.delete(key);
        setIsShown(!reason);
        form.changed();
      });
    return () => void (isCurrent = false);
  }, [form.row, form.ribbonRefreshes, grid?.selected]);

  if (!isShown) return null;
  return (
    <button onClick={() => runButton({ form, grid }, button).catch(form.report)}>
      <Icon name="command" /> {button.label}
    </button>
  );
}
