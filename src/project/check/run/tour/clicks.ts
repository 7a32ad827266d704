import type { Lookup } from "../../../../testing/dataverse/door.js";
import { applyNotification, clickTag } from "../../../../testing/xrm/door.js";
import type { Visit } from "../visit.js";
import type { ColumnSteps } from "./columns.js";

/** Clicks the row in each lookup whose clicks a script handles. */
export async function clickTags(visit: Visit, columns: ColumnSteps): Promise<void> {
  const { form } = visit;
  for (const control of form.controls.values()) {
    const { attribute, lookup, shown, name } = control;
    if (!attribute || !lookup?.onTagClick.size || !shown) continue;
    await columns.fill(attribute);
    const [row] = (attribute.value ?? []) as Lookup[];
    if (row) await visit.step(`clicking the row in ${name}`, () => clickTag(form, control, row));
  }
}

export async function applyNotifications(visit: Visit): Promise<void> {
  const { form } = visit;
  for (const { shownNotification: notification, shown, name } of form.controls.values()) {
    if (!shown || !notification?.actions?.length) continue;
    await visit.step(`applying the notification of ${name}`, () => applyNotification(form, notification));
  }
}
