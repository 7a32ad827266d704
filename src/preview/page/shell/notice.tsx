import type { ComponentChildren, VNode } from "preact";
import type { FormNotification } from "../../../testing/xrm/door.js";
import { Icon } from "./icon.js";

export function Notice({ level, children }: { level: FormNotification["level"]; children: ComponentChildren }): VNode {
  const isUrgent = level === "ERROR" || level === "WARNING";
  return (
    <div class={`notice ${level.toLowerCase()}`} role={isUrgent ? "alert" : "status"}>
      <Icon name={isUrgent ? "warning" : "info"} />
      <div>{children}</div>
    </div>
  );
}
