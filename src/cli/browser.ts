import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";

/** A launcher that finds no browser ends at once. One that does may last as long as the browser. */
const LAUNCH_MILLISECONDS = 2000;

/** Whether a browser that opens here is in front of the user, and can reach this machine's loopback. */
export function isDesktop(platform: string, variables: Record<string, string | undefined>): boolean {
  if (variables.SSH_CONNECTION || variables.SSH_TTY || variables.CODESPACES) return false;
  const hasDisplay = Boolean(variables.DISPLAY || variables.WAYLAND_DISPLAY || variables.WSL_DISTRO_NAME);
  return platform === "win32" || platform === "darwin" || hasDisplay;
}

/** Rejects if no browser opens. */
export async function openBrowser(url: string): Promise<void> {
  const { default: open } = await import("open");
  const launcher = await open(url);
  const [code] = await Promise.race([once(launcher, "exit"), sleep(LAUNCH_MILLISECONDS, [0])]);
  if (code) throw new Error(`its launcher ended with code ${code}`);
}
