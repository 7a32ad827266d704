import { loadProject, nearestConfig, type Project } from "../../project/door.js";

/** What the project's config says, if there is a project: a sign-in needs none. */
export function savedEnvironment(location = nearestConfig()): NonNullable<Project["environment"]> {
  return location === undefined ? {} : (loadProject(location).environment ?? {});
}
