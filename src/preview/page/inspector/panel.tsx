import type { ComponentChildren, VNode } from "preact";

export function Panel({
  title,
  count,
  children,
}: {
  title: string;
  count?: number;
  children: ComponentChildren;
}): VNode {
  return (
    <section class="panel" aria-label={title}>
      <details open>
        <summary>
          {title} {Boolean(count) && <span class="pill">{count}</span>}
        </summary>
        {children}
      </details>
    </section>
  );
}
