import type { checkProject } from "./check-project.js";

/** It brings the bundler's parser, which other commands should not wait for. */
export async function loadCheck(): Promise<typeof checkProject> {
  return (await import("./check-project.js")).checkProject;
}
