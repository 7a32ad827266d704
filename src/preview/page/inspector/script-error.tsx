import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { TracedStack } from "../../protocol.js";
import { traceStack } from "../server-calls.js";

/** An error with the file and the line where the user wrote what threw it. */
export function ScriptError({ message, stack }: { message: string; stack: string }): VNode {
  const [traced, setTraced] = useState<TracedStack>({ stack });
  useEffect(() => {
    // A preview that has stopped leaves the stack as the browser gave it.
    traceStack(stack).then(setTraced, () => setTraced({ stack }));
  }, [stack]);
  return (
    <details>
      <summary data-place={traced.place}>{message}</summary>
      <pre>{traced.stack.replaceAll(location.origin, "")}</pre>
    </details>
  );
}
