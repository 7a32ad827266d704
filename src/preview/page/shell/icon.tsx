import type { VNode } from "preact";

const CIRCLE = "M8 1.75a6.25 6.25 0 1 0 0 12.5 6.25 6.25 0 0 0 0-12.5";

const PATHS = {
  add: "M8 2.5v11M2.5 8h11",
  clear: "M4 4l8 8M12 4l-8 8",
  command: "M9 1.5 3.5 9H8l-1 5.5L12.5 7H8z",
  info: `${CIRCLE}M8 7.5V11M8 5v.1`,
  lock: "M3.5 7.5h9v6h-9zM5.5 7.5V5a2.5 2.5 0 0 1 5 0v2.5",
  open: "M6.5 3.5h-4v10h10v-4M9 2.5h4.5V7M13.5 2.5l-6 6",
  refresh: "M13.5 8a5.5 5.5 0 1 1-1.9-4.2M12 1.5v3H9",
  save: "M2.5 2.5h9l2 2v9h-11zM5 2.5v3h5v-3M5 13.5V9h6v4.5",
  search: "M7 2.5a4.5 4.5 0 1 0 0 9 4.5 4.5 0 0 0 0-9M10.3 10.3l3.2 3.2",
  warning: `${CIRCLE}M8 4.75V8.5M8 11v.1`,
};

export function Icon({ name }: { name: keyof typeof PATHS }): VNode {
  return (
    <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
